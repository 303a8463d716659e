import { RadioTower, Send } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { overLimit, type Problem, problems } from "../catalogue/validation.ts";
import { focusCell, useEditing } from "../editor/context.ts";
import { cameFrom, go } from "../shell/route.ts";
import { Sheet } from "../shell/Sheet.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { HeldForm } from "../store/forms.ts";
import { incidentWithId } from "../store/incidents.ts";
import { flush } from "../store/keystrokes.ts";
import { prepare, send } from "../store/outbox.ts";
import { connection } from "../sync/engine.ts";
import { leaveField } from "./leaving.ts";
import { SendSheet } from "./SendSheet.tsx";

/** The two ways out of the editor, always in reach. */
export function SendBar({ children }: { children?: ComponentChildren }) {
  const editing = useEditing();
  const { form, incident, definition } = editing;
  const [stringOf, setStringOf] = useState<HeldForm>();
  // Until the device joins, nothing syncs: the string is the only way out.
  const isJoined = incidentWithId(incident.id)?.link === "joined";
  const [doubts, setDoubts] = useState<Problem[]>();

  async function settled(): Promise<HeldForm> {
    leaveField();
    await flush();
    await form.reload();
    return form.snapshot();
  }
  async function sendNow(): Promise<void> {
    await send(prepare(await settled()));
    if (!isJoined) {
      setDoubts(undefined);
      setStringOf(await settled());
      return;
    }
    go(cameFrom());
    tell(
      connection.peek() === "online"
        ? "Sending it to the server now."
        : "Not delivered yet: it syncs when the server answers. If it cannot wait, send its string by radio.",
    );
  }
  async function check(): Promise<void> {
    await settled();
    const values = form.values();
    const tooLarge = overLimit(values);
    if (tooLarge) return tell(`${tooLarge} Move some of it to a new form.`);
    const found = problems(definition, values).filter(
      ({ kind }) => kind === "missing" || kind === "misfit",
    );
    if (found.length) setDoubts(found);
    else await sendNow();
  }
  function mend(path: string): void {
    setDoubts(undefined);
    focusCell(editing, path);
  }

  return (
    <>
      <div class="action-bar">
        {children}
        <button
          type="button"
          class={isJoined ? undefined : "primary"}
          onClick={() => settled().then(setStringOf)}
        >
          <RadioTower /> Radio string
        </button>
        <button
          type="button"
          class={isJoined ? "primary" : undefined}
          disabled={!form.hasDraft.value}
          onClick={() => check().catch(tellFailure)}
        >
          <Send /> {form.hasDraft.value ? "Send" : "No changes"}
        </button>
      </div>
      {stringOf && (
        <SendSheet held={stringOf} mode={incident.mode} onClose={() => setStringOf(undefined)}>
          {!isJoined && <p>This device has not joined, so this is the only way out for now.</p>}
        </SendSheet>
      )}
      {doubts && (
        <Sheet title="Before you send" onClose={() => setDoubts(undefined)}>
          <ul class="list">
            {doubts.slice(0, 50).map(({ path, message }) => (
              <li key={path}>
                <button type="button" class="line link" onClick={() => mend(path)}>
                  {message}
                </button>
              </li>
            ))}
          </ul>
          <div class="sheet-foot buttons">
            <button type="button" class="primary" onClick={() => sendNow().catch(tellFailure)}>
              Send anyway
            </button>
            <button type="button" onClick={() => mend(doubts[0]?.path ?? "")}>
              Go back and fill in
            </button>
          </div>
        </Sheet>
      )}
    </>
  );
}
