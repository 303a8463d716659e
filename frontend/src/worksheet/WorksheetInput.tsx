import { Pencil, Plus, Trash2 } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import type { Block } from "../catalogue/index.ts";
import { isBlank, type Values } from "../catalogue/values.ts";
import {
  ASSIGNMENTS,
  type Assignment,
  RESOURCES,
  tableOf,
  type Worksheet,
  worksheetOf,
} from "../catalogue/worksheet.ts";
import { focusCell, inputId, useEditing } from "../editor/context.ts";
import { Fields } from "../editor/Fields.tsx";
import { Labelled } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import { tell } from "../shell/Toast.tsx";
import { addRow, moveRow, removeRows } from "../store/rows.ts";
import { FIGURE_NAMES, WorksheetView } from "./WorksheetView.tsx";

const pathOf = (table: string, row: Values | undefined) => `${table}/${row?.id}`;

const titleOf = ({ row }: Assignment): string =>
  row
    ? [row.branch, row.division].filter(Boolean).join(", ") || "Unnamed assignment"
    : "No assignment named";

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
                  {titleOf(each)} <small>{String(each.row.work ?? "").slice(0, 120)}</small>
                </span>
                <Pencil />
              </button>
            ) : (
              titleOf(each)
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

/** The first figure typed in a cell makes its row. */
function FigureInput({
  rowFor,
  sheet,
  assignment,
  kind,
  figure,
}: {
  rowFor(assignment: Assignment, kind: string): Promise<string>;
  sheet: Worksheet;
  assignment: Assignment;
  kind: string;
  figure: "required" | "have";
}) {
  const { form } = useEditing();
  const rows = sheet.ofKind(assignment.resources, kind);
  const [early, setEarly] = useState<string>();
  async function type(text: string, row: Values | undefined): Promise<void> {
    const value = /^(0|[1-9]\d{0,8})$/.test(text.trim()) ? Number(text) : text;
    if (row) {
      setEarly(undefined);
      return form.set({ [`${pathOf(RESOURCES, row)}/${figure}`]: value });
    }
    setEarly(text);
    void form.set({ [`${await rowFor(assignment, kind)}/${figure}`]: value });
    setEarly((shown) => (shown === text ? undefined : shown));
  }
  // Two rows for one cell, as when two devices filled it, each keep an input.
  return (
    <>
      {(rows.length ? rows : [undefined]).map((row, index) => (
        <input
          key={index}
          inputMode="numeric"
          autocomplete="off"
          aria-label={`${titleOf(assignment)}: ${kind}, ${FIGURE_NAMES[figure]}`}
          aria-invalid={!isBlank(row?.[figure]) && typeof row?.[figure] !== "number"}
          value={early ?? String(row?.[figure] ?? "")}
          onInput={(event) => type(event.currentTarget.value, row)}
        />
      ))}
    </>
  );
}

function AssignmentSheet({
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

function KindSheet({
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
