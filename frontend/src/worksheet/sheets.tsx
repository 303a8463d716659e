import { Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Block } from "../catalogue/index.ts";
import { isBlank } from "../catalogue/values.ts";
import { ASSIGNMENTS, type Assignment, RESOURCES, tableOf } from "../catalogue/worksheet.ts";
import { useEditing } from "../editor/context.ts";
import { Fields } from "../editor/Fields.tsx";
import { Labelled } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import { tell } from "../shell/Toast.tsx";
import { moveRow, removeRows } from "../store/rows.ts";
import { pathOf } from "./names.ts";

export function AssignmentSheet({
  block,
  assignment,
  place,
  onDuplicate,
  onClose,
}: {
  block: Block;
  assignment: Assignment;
  place: number;
  onDuplicate(): void;
  onClose(): void;
}) {
  const { form } = useEditing();
  const [path, id] = [pathOf(ASSIGNMENTS, assignment.row), String(assignment.row?.id)];
  const columns = tableOf(block, ASSIGNMENTS).columns?.filter(({ key }) => key !== "line") ?? [];
  function remove(): void {
    tell(
      "Assignment removed.",
      removeRows(form, [path, ...assignment.resources.map((row) => pathOf(RESOURCES, row))]),
    );
    onClose();
  }
  return (
    <Sheet title={`Assignment ${place + 1}`} onClose={onClose}>
      <Fields fields={columns} neighbours={columns} within={`${path}/`} />
      <div class="buttons">
        <button
          type="button"
          class="quiet"
          disabled={place === 0}
          onClick={() => moveRow(form, ASSIGNMENTS, id, place - 1)}
        >
          Move up
        </button>
        <button
          type="button"
          class="quiet"
          onClick={() => moveRow(form, ASSIGNMENTS, id, place + 1)}
        >
          Move down
        </button>
        <button type="button" class="quiet" onClick={onDuplicate}>
          Duplicate
        </button>
        <button type="button" class="quiet" onClick={remove}>
          <Trash2 /> Remove
        </button>
      </div>
      <form method="dialog" class="sheet-foot buttons">
        <button type="submit" class="primary">
          Done
        </button>
      </form>
    </Sheet>
  );
}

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
