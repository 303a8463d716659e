/** A row of a table: a line that sums it up, or its fields and what can be done with it. */

import { useComputed } from "@preact/signals";
import { ArrowDown, ArrowUp, ChevronDown, ChevronRight, CopyPlus, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { capitalised, count, display } from "../catalogue/display.ts";
import type { Field } from "../catalogue/index.ts";
import { isBlank, KEPT } from "../catalogue/values.ts";
import { prefilled } from "../forms/prefill.ts";
import { tell } from "../shell/Toast.tsx";
import type { OpenForm } from "../store/open-form.ts";
import { addRow, moveRow, removeRows } from "../store/rows.ts";
import { Apart } from "./Apart.tsx";
import { focusCell, inputId, useEditing } from "./context.ts";
import { Fields } from "./Fields.tsx";

/** A table with more columns than this is seldom filled right across. */
const WIDE = 12;
/** How many of the rows above show which columns are in use. */
const LOOKED_AT = 30;
const KEPT_COLUMN: Field = { key: KEPT, label: "Kept from a file", type: "text" };

interface RowProps {
  table: Field;
  tablePath: string;
  id: string;
  index: number;
  isLast: boolean;
  isRoomy: boolean;
}

const nameOf = ({ table, index }: RowProps) =>
  `${capitalised(table.row_name ?? "row")} ${index + 1}`;

/** As it reads a signal, it is drawn again only when that or its props change. */
export function Row(props: RowProps) {
  const { focus } = useEditing();
  const hasFocus = useComputed(() => focus.value.startsWith(`${props.tablePath}/${props.id}/`));
  return props.isRoomy || hasFocus.value ? <OpenRow {...props} /> : <ClosedRow {...props} />;
}

function ClosedRow(props: RowProps) {
  const editing = useEditing();
  const [path, columns] = [`${props.tablePath}/${props.id}`, props.table.columns ?? []];
  const words = columns.map((column) =>
    display(column, editing.form.cell(`${path}/${column.key}`).value),
  );
  return (
    <button
      type="button"
      class="closed-row"
      id={inputId(path)}
      onClick={() => focusCell(editing, `${path}/`)}
    >
      <span class="unseen">{props.table.row_name} </span>
      <strong>{props.index + 1}</strong>
      <span>{words.filter(Boolean).join(" · ").slice(0, 200) || "Empty"}</span>
      <ChevronRight />
    </button>
  );
}

/** In a new row of a wide table, the columns that the rows above have done without. */
function unusedColumns(form: OpenForm, { table, tablePath, index, isLast }: RowProps): Field[] {
  const columns = table.columns ?? [];
  if (!isLast || !index || columns.length <= WIDE) return [];
  const ids = form
    .rows(tablePath)
    .peek()
    .slice(-1 - LOOKED_AT);
  const isEmpty = (id: string | undefined, { key }: Field) =>
    isBlank(form.cell(`${tablePath}/${id}/${key}`).peek());
  if (!columns.every((column) => column.fill || isEmpty(ids.at(-1), column))) return [];
  return columns.filter(
    (column) =>
      !(column.required || column.columns || column.total) &&
      ids.every((id) => isEmpty(id, column)),
  );
}

function OpenRow(props: RowProps) {
  const { table, tablePath, id, index, isLast } = props;
  const editing = useEditing();
  const { form, focus, incident, definition } = editing;
  const [path, name] = [`${tablePath}/${id}`, nameOf(props)];
  // Once, so that typing in it redraws no other cell, and emptying it does not take it away.
  const [columns] = useState(() =>
    form.cell(`${path}/${KEPT}`).peek()
      ? [...(table.columns ?? []), KEPT_COLUMN]
      : (table.columns ?? []),
  );
  const [folded, setFolded] = useState(() => unusedColumns(form, props));
  function unfold(): void {
    setFolded([]);
    focusCell(editing, `${path}/${folded[0]?.key}`);
  }
  async function duplicate(): Promise<void> {
    // In a log the copy is a new event, so it takes the present time.
    const stamped = table.key === definition.log ? columns.filter(({ fill }) => fill) : [];
    const copied = columns.filter((each) => each.type !== "signature" && !stamped.includes(each));
    const row = {
      ...form.watch(copied, `${path}/`),
      ...prefilled(stamped, incident, form.cell("date").peek()),
    };
    focusCell(editing, `${await addRow(form, tablePath, row, index + 1)}/${copied[0]?.key}`);
  }
  function move(place: number, { currentTarget }: Event): void {
    void moveRow(form, tablePath, id, place);
    // Moving an element takes the focus from it.
    setTimeout(() => (currentTarget as HTMLElement).focus());
  }
  function remove(): void {
    tell(`${name} removed.`, removeRows(form, [path]));
    document.getElementById(inputId(tablePath))?.focus({ preventScroll: true });
  }
  const actions = [
    { verb: "Move up", Icon: ArrowUp, isOff: !index, act: (tap: Event) => move(index - 1, tap) },
    {
      verb: "Move down",
      Icon: ArrowDown,
      isOff: isLast,
      act: (tap: Event) => move(index + 1, tap),
    },
    { verb: "Duplicate", Icon: CopyPlus, act: duplicate },
    { verb: "Remove", Icon: Trash2, act: remove },
  ];
  function keepOpen(): void {
    if (!focus.peek().startsWith(`${path}/`)) focus.value = `${path}/`;
  }
  return (
    <fieldset class="row" id={inputId(`${path}/`)} aria-label={name} onInput={keepOpen}>
      <div class="row-head">
        <strong>{name}</strong>
        {actions.map(({ verb, Icon, isOff, act }) => (
          <button
            key={verb}
            type="button"
            class="quiet"
            title={verb}
            aria-label={`${verb} ${name.toLowerCase()}`}
            aria-disabled={isOff}
            onClick={isOff ? undefined : act}
          >
            <Icon />
          </button>
        ))}
      </div>
      <Apart>
        <Fields
          fields={columns.filter((column) => !folded.includes(column))}
          neighbours={columns}
          within={`${path}/`}
        />
      </Apart>
      {folded.length > 0 && (
        <button type="button" class="quiet unfold" onClick={unfold}>
          <ChevronDown />
          <span>
            {count(folded.length, "more column")}
            <small>{folded.map(({ label }) => label).join(" · ")}</small>
          </span>
        </button>
      )}
    </fieldset>
  );
}
