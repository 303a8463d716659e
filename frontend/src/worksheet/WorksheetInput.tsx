import { Pencil, Plus } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import type { Block } from "../catalogue/index.ts";
import { ASSIGNMENTS, type Assignment, RESOURCES, worksheetOf } from "../catalogue/worksheet.ts";
import { focusCell, inputId, useEditing } from "../editor/context.ts";
import { tell } from "../shell/Toast.tsx";
import { addRow, removeRows } from "../store/rows.ts";
import { AssignmentSheet } from "./AssignmentSheet.tsx";
import { FigureInput } from "./FigureInput.tsx";
import { KindSheet } from "./KindSheet.tsx";
import { assignmentName, pathOf } from "./names.ts";
import { WorksheetView } from "./WorksheetView.tsx";

export function WorksheetInput({ block }: { block: Block }) {
  const editing = useEditing();
  const { form } = editing;
  const sheet = worksheetOf(block, form.watch(block.fields));
  // The columns as they stand on screen. One that has no figure yet exists only here.
  const [columns, setColumns] = useState(sheet.kinds);
  const [opened, setOpened] = useState<{ assignment?: string; kind?: string }>();
  const making = useRef(new Map<string, Promise<string>>());
  // Once a row is drawn, its inputs know it themselves.
  for (const { line, kind } of sheet.resources) making.current.delete(JSON.stringify([line, kind]));
  const isListed = (kinds: string[], kind: string) =>
    sheet.ofKind(
      kinds.map((each) => ({ kind: each })),
      kind,
    ).length > 0;
  const kinds = [...columns, ...sheet.kinds.filter((kind) => !isListed(columns, kind))];

  async function addAssignment(copied?: Assignment): Promise<void> {
    const path = await addRow(form, ASSIGNMENTS, { ...copied?.row, line: null });
    const used = [...sheet.assignments.map(({ row }) => row), ...sheet.resources].map(
      (row) => row?.line,
    );
    // The row's id, which no other device gives out; a form copied from another may have used it.
    let line = path.slice(ASSIGNMENTS.length + 1);
    while (used.includes(line)) line += "a";
    void form.set({ [`${path}/line`]: line });
    for (const resource of copied?.resources ?? [])
      await addRow(form, RESOURCES, { ...resource, line });
    setOpened({ assignment: path });
    focusCell(editing, `${path}/division`);
  }
  /** Giving out a row's id takes a moment, in which more keys may come for the same cell. */
  function rowFor({ row }: Assignment, kind: string): Promise<string> {
    const key = JSON.stringify([row?.line, kind]);
    const path = making.current.get(key) ?? addRow(form, RESOURCES, { line: row?.line, kind });
    making.current.set(key, path);
    return path;
  }
  function nameKind(old: string | undefined, name: string | null): void {
    const paths =
      old === undefined
        ? []
        : sheet.ofKind(sheet.resources, old).map((row) => pathOf(RESOURCES, row));
    if (name === null) tell(`${old} removed.`, removeRows(form, paths));
    else void form.set(Object.fromEntries(paths.map((path) => [`${path}/kind`, name])));
    const renamed =
      old === undefined ? [...kinds, name] : kinds.map((kind) => (kind === old ? name : kind));
    setColumns(renamed.filter((kind) => kind !== null));
  }

  const assignment = sheet.assignments.find(
    ({ row }) => row && pathOf(ASSIGNMENTS, row) === opened?.assignment,
  );
  const close = () => setOpened(undefined);
  return (
    <div class="stack">
      {(sheet.assignments.length > 0 || kinds.length > 0) && (
        <WorksheetView
          sheet={sheet}
          kinds={kinds}
          heading={(each) =>
            each.row ? (
              <button
                type="button"
                class="heading"
                onClick={() => setOpened({ assignment: pathOf(ASSIGNMENTS, each.row) })}
              >
                <span>
                  {assignmentName(each)} <small>{String(each.row.work ?? "").slice(0, 120)}</small>
                </span>
                <Pencil />
              </button>
            ) : (
              assignmentName(each)
            )
          }
          kindHeading={(kind) => (
            <button type="button" class="heading" onClick={() => setOpened({ kind })}>
              {kind || "Unnamed"}
            </button>
          )}
          cell={(each, kind, figure) =>
            figure === "need" ? null : (
              <FigureInput
                rowFor={rowFor}
                sheet={sheet}
                assignment={each}
                kind={kind}
                figure={figure}
              />
            )
          }
        />
      )}
      <div class="buttons">
        <button type="button" id={inputId(ASSIGNMENTS)} onClick={() => addAssignment()}>
          <Plus /> Add assignment
        </button>
        <button type="button" id={inputId(RESOURCES)} onClick={() => setOpened({})}>
          <Plus /> Add kind of resource
        </button>
      </div>
      {assignment && (
        <AssignmentSheet
          key={opened?.assignment}
          block={block}
          assignment={assignment}
          place={sheet.assignments.indexOf(assignment)}
          onDuplicate={() => addAssignment(assignment)}
          onClose={close}
        />
      )}
      {opened && !opened.assignment && (
        <KindSheet
          kind={opened.kind}
          isTaken={(name) =>
            isListed(
              kinds.filter((kind) => kind !== opened.kind),
              name,
            )
          }
          onName={(name) => {
            nameKind(opened.kind, name);
            close();
          }}
          onClose={close}
        />
      )}
    </div>
  );
}
