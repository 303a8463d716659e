/** Rows to add, reorder, duplicate and remove. A long table shows a line for each, and one open. */

import { useComputed } from "@preact/signals";
import {
  ArrowDown,
  ArrowUp,
  ChevronRight,
  ClipboardPaste,
  CopyPlus,
  Plus,
  Trash2,
} from "lucide-preact";
import { useState } from "preact/hooks";
import { capitalised, display } from "../catalogue/display.ts";
import type { Field } from "../catalogue/index.ts";
import * as limits from "../catalogue/limits.ts";
import { TOO_MANY_ROWS } from "../catalogue/validation.ts";
import { unknownKey } from "../catalogue/values.ts";
import { prefilled } from "../forms/prefill.ts";
import type { Paste } from "../sheets/PasteRows.tsx";
import { lazy } from "../shell/lazy.tsx";
import { tell } from "../shell/Toast.tsx";
import { addRow, moveRow, removeRows } from "../store/rows.ts";
import { Apart } from "./Apart.tsx";
import { type Editing, focusCell, inputId, useEditing } from "./context.ts";
import { type FieldProps, Fields } from "./Fields.tsx";

/** Up to this many inputs, every row of a table is open. */
const ROOMY = 30;
/** Rows are drawn in runs, so that the browser lays out only those near the screen. */
const RUN = 25;
/** Where a row keeps what a spreadsheet had and the table has no column for. */
const KEPT: Field = { key: unknownKey(899), label: "Kept from a file", type: "text" };

const PasteRows = lazy(async () => (await import("../sheets/PasteRows.tsx")).PasteRows);

/** Several cells pasted into one of this table's own, and not into a table within it. */
function blockIn(event: ClipboardEvent, path: string): Paste | undefined {
  const [input, prefix] = [event.target as HTMLInputElement, inputId(`${path}/`)];
  const [rowId, startKey, deeper] = input.id.slice(prefix.length).split("/");
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const mayBeText = input.tagName === "TEXTAREA";
  const isBlock = text.trim().includes("\t") || (!mayBeText && text.trim().includes("\n"));
  if (!isBlock || deeper || !input.id.startsWith(prefix)) return;
  event.preventDefault();
  const [start, end] = [input.selectionStart ?? 0, input.selectionEnd ?? 0];
  function asText(): void {
    input.setRangeText(mayBeText ? text : text.trim().replace(/\s+/g, " "), start, end, "end");
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }
  return { text, rowId, startKey, mayBeText, asText };
}

/** A new row, stamped, with the cursor in the first thing left to type. */
export async function addStampedRow(editing: Editing, table: Field, within = ""): Promise<void> {
  const { form, incident } = editing;
  const [path, columns] = [within + table.key, table.columns ?? []];
  if (form.rows(path).peek().length >= limits.FORM_ROWS)
    return tell(`${TOO_MANY_ROWS} Go on in a new form.`);
  const row = await addRow(form, path, prefilled(columns, incident, form.cell("date").peek()));
  focusCell(editing, `${row}/${columns.find(({ fill }) => !fill)?.key}`);
}

export function Table({ field, within, heading }: FieldProps) {
  const editing = useEditing();
  const path = within + field.key;
  const ids = editing.form.rows(path).value;
  const isRoomy = ids.length * (field.columns?.length ?? 0) <= ROOMY;
  const runs = Array.from({ length: Math.ceil(ids.length / RUN) }, (_, index) => index * RUN);
  const [paste, setPaste] = useState<Paste>();
  const takesRows = field.key !== "photos";
  function onPaste(event: ClipboardEvent): void {
    const block = takesRows && blockIn(event, path);
    if (block) setPaste(block);
  }
  return (
    <div class="field table" data-type="rows" onPaste={onPaste}>
      {field.label !== heading && <h3>{field.label}</h3>}
      {runs.map((start) => (
        <div key={start} class={runs.length > 1 ? "run long" : "run"}>
          {ids.slice(start, start + RUN).map((id, place) => (
            <Row
              key={id}
              table={field}
              tablePath={path}
              id={id}
              index={start + place}
              isLast={id === ids.at(-1)}
              isRoomy={isRoomy}
            />
          ))}
        </div>
      ))}
      <div class="buttons">
        <button
          type="button"
          id={inputId(path)}
          onClick={() => addStampedRow(editing, field, within)}
        >
          <Plus /> Add {field.row_name}
        </button>
        {takesRows && (
          <button type="button" class="quiet" onClick={() => setPaste({ text: "" })}>
            <ClipboardPaste /> Paste rows
          </button>
        )}
      </div>
      {paste && (
        <PasteRows
          form={editing.form}
          table={field}
          path={path}
          paste={paste}
          onClose={() => setPaste(undefined)}
        />
      )}
    </div>
  );
}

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
function Row(props: RowProps) {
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

function OpenRow(props: RowProps) {
  const { table, tablePath, id, index, isLast } = props;
  const editing = useEditing();
  const { form, focus } = editing;
  const [path, name] = [`${tablePath}/${id}`, nameOf(props)];
  // Once, so that typing in it redraws no other cell, and emptying it does not take it away.
  const [columns] = useState(() =>
    form.cell(`${path}/${KEPT.key}`).peek()
      ? [...(table.columns ?? []), KEPT]
      : (table.columns ?? []),
  );
  async function duplicate(): Promise<void> {
    const copied = form.watch(
      columns.filter(({ type }) => type !== "signature"),
      `${path}/`,
    );
    focusCell(editing, `${await addRow(form, tablePath, copied, index + 1)}/${columns[0]?.key}`);
  }
  const actions = [
    {
      verb: "Move up",
      Icon: ArrowUp,
      isOff: index === 0,
      act: () => moveRow(form, tablePath, id, index - 1),
    },
    {
      verb: "Move down",
      Icon: ArrowDown,
      isOff: isLast,
      act: () => moveRow(form, tablePath, id, index + 1),
    },
    { verb: "Duplicate", Icon: CopyPlus, act: duplicate },
    { verb: "Remove", Icon: Trash2, act: () => tell(`${name} removed.`, removeRows(form, [path])) },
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
            disabled={isOff}
            onClick={act}
          >
            <Icon />
          </button>
        ))}
      </div>
      <Apart>
        <Fields fields={columns} neighbours={columns} within={`${path}/`} />
      </Apart>
    </fieldset>
  );
}
