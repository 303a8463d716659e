import { CheckCheck } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { find } from "../relay/finding.ts";
import { useLive } from "../shell/live.ts";
import { Labelled } from "../shell/parts.tsx";
import { tellFailure } from "../shell/Toast.tsx";
import type { HeldForm } from "../store/forms.ts";
import { sendingsWith } from "../store/sendings.ts";
import { MeaningView } from "./MeaningView.tsx";
import { type Meaning, meaningOf, takeSignal } from "./signals.ts";

const SHORTEST = "QXR 7K3MQ 1".length;

/** Where the sender pastes what comes back. */
export function Answer({
  held: { id: formId, incidentId },
  digest,
}: {
  held: HeldForm;
  digest: string;
}) {
  const [meanings, setMeanings] = useState<Meaning[]>([]);
  const [isUnread, setUnread] = useState(false);
  const place = useRef<HTMLDivElement>(null);
  const taken = useRef(new Set<string>());
  const isAcknowledged = useLive(
    async () =>
      (await sendingsWith({ digest })).some(
        (each) => each.formId === formId && each.isAcknowledged,
      ),
    digest,
  );
  useEffect(
    () => void (meanings.length && place.current?.scrollIntoView({ block: "center" })),
    [meanings],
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
    setUnread(!found.length && text.trim().length >= SHORTEST);
  }
  return (
    <div ref={place} class="stack answer">
      <Labelled label="Their answer" hint="Paste what comes back. It begins with QX.">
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
      {isAcknowledged && (
        <p class="done">
          <CheckCheck /> Acknowledged
        </p>
      )}
      {isUnread && (
        <p role="status">That holds no receipt or request. Check it, or ask for it again.</p>
      )}
      {meanings.map((meaning, index) => (
        <MeaningView key={index} meaning={meaning} incidentId={incidentId} />
      ))}
    </div>
  );
}
