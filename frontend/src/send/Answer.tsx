import { CheckCheck } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { find } from "../relay/finding.ts";
import { useLive } from "../shell/live.ts";
import { Labelled } from "../shell/parts.tsx";
import { tellFailure } from "../shell/Toast.tsx";
import type { HeldForm } from "../store/forms.ts";
import { sendingsWith } from "../store/sendings.ts";
import { MeaningView } from "./MeaningView.tsx";
import { type Meaning, meaningOf, takeSignal } from "./signals.ts";

/** Where the sender pastes what comes back. */
export function Answer({
  held: { id: formId, incidentId },
  digest,
}: {
  held: HeldForm;
  digest: string;
}) {
  const [meanings, setMeanings] = useState<Meaning[]>([]);
  const taken = useRef(new Set<string>());
  const isAcknowledged = useLive(
    async () =>
      (await sendingsWith({ digest })).some(
        (each) => each.formId === formId && each.isAcknowledged,
      ),
    digest,
  );
  async function read(text: string): Promise<void> {
    const found: Meaning[] = [];
    for (const { signal, start, end } of find(text)) {
      if (!signal) continue;
      found.push(await meaningOf(signal, incidentId));
      const key = signal.kind + signal.subject;
      if (found.at(-1)?.formId && !taken.current.has(key) && taken.current.add(key))
        await takeSignal(signal, incidentId, text.slice(start, end));
    }
    setMeanings(found);
  }
  return (
    <div class="stack">
      {isAcknowledged && (
        <p class="done">
          <CheckCheck /> Acknowledged
        </p>
      )}
      <Labelled label="Their answer" hint="Paste a receipt (QXA…) or a request (QXR…, QXW…).">
        {(id) => (
          <input
            id={id}
            class="code"
            autocomplete="off"
            autocapitalize="characters"
            onInput={(event) => read(event.currentTarget.value).catch(tellFailure)}
          />
        )}
      </Labelled>
      {meanings.map((meaning, index) => (
        <MeaningView key={index} meaning={meaning} incidentId={incidentId} />
      ))}
    </div>
  );
}
