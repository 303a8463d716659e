import { Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { isBlank } from "../catalogue/values.ts";
import { Labelled } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";

export function KindSheet({
  kind,
  isTaken,
  onName,
  onClose,
}: {
  kind?: string;
  isTaken(name: string): boolean;
  onName(name: string | null): void;
  onClose(): void;
}) {
  const [name, setName] = useState(kind ?? "");
  const isSound = !isBlank(name) && !isTaken(name);
  function submit(event: Event): void {
    event.preventDefault();
    if (isSound) onName(name.trim());
  }
  return (
    <Sheet
      title={kind === undefined ? "Add a kind of resource" : "Rename a kind of resource"}
      onClose={onClose}
    >
      <form class="stack" onSubmit={submit}>
        <Labelled
          label="Kind of resource"
          hint={
            isTaken(name)
              ? "The worksheet already has that one."
              : "Such as Engine, Boat or Hand crew."
          }
        >
          {(id) => (
            <input
              id={id}
              autofocus
              autocomplete="off"
              value={name}
              onInput={(event) => setName(event.currentTarget.value)}
            />
          )}
        </Labelled>
        <div class="sheet-foot buttons">
          <button type="submit" class="primary" disabled={!isSound}>
            Done
          </button>
          {kind !== undefined && (
            <button type="button" class="quiet" onClick={() => onName(null)}>
              <Trash2 /> Remove it and its figures
            </button>
          )}
        </div>
      </form>
    </Sheet>
  );
}
