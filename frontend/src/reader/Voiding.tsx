import { useState } from "preact/hooks";
import { VOID } from "../catalogue/index.ts";
import { Labelled } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import { tellFailure } from "../shell/Toast.tsx";
import type { HeldForm } from "../store/forms.ts";
import { sendChanges } from "../store/outbox.ts";
import { OthersWork } from "./OthersWork.tsx";

export function Voiding({ held, onClose }: { held: HeldForm; onClose(): void }) {
  const [reason, setReason] = useState("");
  function submit(event: Event): void {
    event.preventDefault();
    sendChanges(held.id, { [VOID.key]: reason.trim() || "No reason given." }).then(
      onClose,
      tellFailure,
    );
  }
  return (
    <Sheet title={`Void this ${held.form}`} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        <OthersWork held={held} />
        <Labelled
          label={VOID.label}
          hint="The form stays in the record, struck out, and can be reinstated."
        >
          {(id) => (
            <input
              id={id}
              value={reason}
              onInput={(event) => setReason(event.currentTarget.value)}
            />
          )}
        </Labelled>
        <div class="sheet-foot buttons">
          <button type="submit" class="primary">
            Void the form
          </button>
        </div>
      </form>
    </Sheet>
  );
}
