/** A table's rows, and adding to them. A long table shows a line for each, and one open. */

import { ClipboardPaste, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Field } from "../catalogue/index.ts";
import * as limits from "../catalogue/limits.ts";
import { TOO_MANY_ROWS } from "../catalogue/validation.ts";
import { isBlank } from "../catalogue/values.ts";
import { prefilled } from "../forms/prefill.ts";
import type { Paste } from "../sheets/PasteRows.tsx";
import { lazy } from "../shell/lazy.tsx";
import { tell } from "../shell/Toast.tsx";
import { addRow } from "../store/rows.ts";
import { type Editing, focusCell, inputId, useEditing } from "./context.ts";
import type { FieldProps } from "./Fields.tsx";
import { Row } from "./Row.tsx";
import { Above } from "./Suggestions.tsx";

/** Up to this many inputs, every row of a table is open. */
const ROOMY = 30;
/** Rows are drawn in runs, so that the browser lays out only those near the screen. */
const RUN = 25;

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

/** As `addStampedRow`, but a last row that was opened and never written in is used instead. */
export async function goOnWithLog(editing: Editing, log: Field): Promise<void> {
  const { form, incident } = editing;
  const [last, columns] = [form.rows(log.key).peek().at(-1), log.columns ?? []];
  const [row, written] = [`${log.key}/${last}/`, columns.filter(({ fill }) => !fill)];
  if (!last || !Object.values(form.watch(written, row)).every(isBlank))
    return addStampedRow(editing, log);
  const stamp = prefilled(columns, incident, form.cell("date").peek());
  const stamped = columns.filter(({ fill }) => fill).map(({ key }) => [row + key, stamp[key]]);
  void form.set(Object.fromEntries(stamped));
  focusCell(editing, row + written[0]?.key);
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
      {field.label !== heading && <p class="table-name">{field.label}</p>}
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
          class="add-row"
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
      <Above table={field} path={path} ids={ids} />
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
