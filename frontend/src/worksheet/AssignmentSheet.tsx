import { Trash2 } from "lucide-preact";
import type { Block } from "../catalogue/index.ts";
import { ASSIGNMENTS, type Assignment, RESOURCES, tableOf } from "../catalogue/worksheet.ts";
import { useEditing } from "../editor/context.ts";
import { Fields } from "../editor/Fields.tsx";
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
