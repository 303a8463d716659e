/** A definition's fields as controls. */

import { useComputed } from "@preact/signals";
import { numbered } from "../catalogue/display.ts";
import type { Field } from "../catalogue/index.ts";
import { shownValue } from "../catalogue/totals.ts";
import { inputId, useEditing } from "./context.ts";
import { INPUTS } from "./inputs.tsx";
import { Table } from "./Table.tsx";

export interface FieldProps {
  field: Field;
  /** The form's fields, or the columns of the table that it is in. */
  neighbours: Field[];
  /** The path of the row that it is in, with its slash; empty at the top. */
  within: string;
  /** The heading above it, which its label need not repeat. */
  heading?: string;
}

export function Fields({ fields, ...place }: Omit<FieldProps, "field"> & { fields: Field[] }) {
  return (
    <div class="fields">
      {fields.map((field) => (
        <AnyField key={field.key} field={field} {...place} />
      ))}
    </div>
  );
}

export function AnyField(props: FieldProps) {
  const Part = props.field.total ? Figure : props.field.type === "rows" ? Table : Cell;
  return <Part {...props} />;
}

function Cell({ field, neighbours, within, heading }: FieldProps) {
  const { form } = useEditing();
  const path = within + field.key;
  const { Input, isGroup } = INPUTS[field.type as keyof typeof INPUTS];
  const style = field.label === heading ? "unseen" : undefined;
  function change(value: unknown): void {
    const [table = "", rowId] = within.split("/");
    const isPresent = field.is_present && form.rows(table).peek().at(-1) === rowId;
    void form.set(isPresent ? { [path]: value, [field.key]: value } : { [path]: value });
  }
  const input = (
    <Input
      id={inputId(path)}
      path={path}
      field={field}
      neighbours={neighbours}
      value={form.cell(path).value}
      onChange={change}
    />
  );
  return isGroup ? (
    <fieldset class="field" data-type={field.type}>
      <legend class={style}>{numbered(field)}</legend>
      {input}
    </fieldset>
  ) : (
    <div class="field" data-type={field.type} data-fill={field.fill}>
      <label class={style} for={inputId(path)}>
        {numbered(field)}
      </label>
      {input}
    </div>
  );
}

/** The fields that a total rests on, so that it follows those cells and no others. */
function sourcesOf({ total }: Field, neighbours: Field[]): Field[] {
  const keys = [...(total?.add ?? []), ...(total?.subtract ?? [])].map(
    (term) => term.split(".")[0],
  );
  return neighbours
    .filter(({ key }) => keys.includes(key))
    .flatMap((field) => [field, ...sourcesOf(field, neighbours)]);
}

function Figure({ field, neighbours, within, heading }: FieldProps) {
  const { form } = useEditing();
  const id = inputId(within + field.key);
  const figure = useComputed(() =>
    shownValue(field, neighbours, form.watch(sourcesOf(field, neighbours), within)),
  );
  return (
    <div class="field" data-type="integer">
      <label class={field.label === heading ? "unseen" : undefined} for={id}>
        {numbered(field)}
      </label>
      <output id={id} aria-live="off">
        {String(figure.value ?? "–")}
      </output>
    </div>
  );
}
