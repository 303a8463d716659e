/** A definition's fields as controls, tables included. */

import { useComputed } from "@preact/signals";
import { Plus, Trash2 } from "lucide-preact";
import { memo } from "preact/compat";
import { capitalised } from "../catalogue/display.ts";
import type { Field, Total } from "../catalogue/index.ts";
import * as limits from "../catalogue/limits.ts";
import { totalOf } from "../catalogue/totals.ts";
import { TOO_MANY_ROWS } from "../catalogue/validation.ts";
import type { Values } from "../catalogue/values.ts";
import { prefilled } from "../forms/prefill.ts";
import { tell } from "../shell/Toast.tsx";
import { REMOVED } from "../store/cells.ts";
import type { OpenForm } from "../store/open-form.ts";
import { focusCell, inputId, useEditing } from "./context.ts";
import { INPUTS } from "./inputs.tsx";

interface Props {
  field: Field;
  /** The path of the row that it is in, with its slash; empty at the top. */
  within: string;
  /** The heading above it, which its label need not repeat. */
  heading?: string;
}

export function Fields({ fields, ...place }: Omit<Props, "field"> & { fields: Field[] }) {
  return (
    <div class="fields">
      {fields.map((field) => {
        const Part = field.total ? Figure : field.type === "rows" ? Table : Cell;
        return <Part key={field.key} field={field} {...place} />;
      })}
    </div>
  );
}

const labelOf = ({ number, label }: Field) => (number ? `${number}. ${label}` : label);

function Cell({ field, within, heading }: Props) {
  const { form } = useEditing();
  const path = within + field.key;
  const { Input, isGroup } = INPUTS[field.type as keyof typeof INPUTS];
  const style = field.label === heading ? "unseen" : undefined;
  const input = (
    <Input
      id={inputId(path)}
      field={field}
      value={form.cell(path).value}
      onChange={(value) => form.set({ [path]: value })}
    />
  );
  return isGroup ? (
    <fieldset class="field" data-type={field.type}>
      <legend class={style}>{labelOf(field)}</legend>
      {input}
    </fieldset>
  ) : (
    <div class="field" data-type={field.type}>
      <label class={style} for={inputId(path)}>
        {labelOf(field)}
      </label>
      {input}
    </div>
  );
}

/** Just the values that the terms name, so that a total follows those cells alone. */
function termValues(form: OpenForm, within: string, terms: string[]): Values {
  const values: Values = {};
  for (const key of new Set(terms.map((term) => term.split(".")[0] ?? ""))) {
    const inner = terms
      .filter((term) => term.startsWith(`${key}.`))
      .map((term) => term.slice(key.length + 1));
    values[key] = inner.length
      ? form.rows(within + key).value.map((id) => termValues(form, `${within}${key}/${id}/`, inner))
      : form.cell(within + key).value;
  }
  return values;
}

function Figure({ field, within }: Props) {
  const { form } = useEditing();
  const total = field.total as Total;
  const figure = useComputed(() =>
    totalOf(total, [], termValues(form, within, [...total.add, ...(total.subtract ?? [])])),
  );
  return (
    <div class="field" data-type="integer">
      <label for={inputId(within + field.key)}>{labelOf(field)}</label>
      <output id={inputId(within + field.key)}>{figure.value ?? "–"}</output>
    </div>
  );
}

function Table({ field, within, heading }: Props) {
  const { form, incident } = useEditing();
  const [path, columns] = [within + field.key, field.columns ?? []];
  const ids = form.rows(path).value;
  async function add(): Promise<void> {
    if (ids.length >= limits.FORM_ROWS) return tell(`${TOO_MANY_ROWS} Go on in a new form.`);
    const filled = prefilled(columns, incident, form.cell("date").peek());
    const id = await form.addRow(path, filled);
    const first = columns.find(({ key, fill }) => !fill && !(key in filled));
    setTimeout(() => focusCell(`${path}/${id}/${first?.key}`));
  }
  return (
    <div class="field table" data-type="rows">
      {field.label !== heading && <h3>{field.label}</h3>}
      {ids.map((id, index) => (
        <Row key={id} table={field} path={`${path}/${id}`} place={index + 1} />
      ))}
      <button type="button" id={inputId(path)} onClick={add}>
        <Plus /> Add {field.row_name}
      </button>
    </div>
  );
}

const Row = memo(({ table, path, place }: { table: Field; path: string; place: number }) => {
  const { form } = useEditing();
  const name = `${capitalised(table.row_name ?? "row")} ${place}`;
  function remove(): void {
    void form.set({ [`${path}/${REMOVED}`]: true });
    tell(`${name} removed.`, () => form.set({ [`${path}/${REMOVED}`]: null }));
  }
  return (
    <fieldset class="row" aria-label={name}>
      <div class="row-head">
        <strong>{name}</strong>
        <button
          type="button"
          class="quiet"
          aria-label={`Remove ${name.toLowerCase()}`}
          onClick={remove}
        >
          <Trash2 /> Remove
        </button>
      </div>
      <Fields fields={table.columns ?? []} within={`${path}/`} />
    </fieldset>
  );
});
