/** Values as a person reads them. */

import { type Definition, type Field, POSITIONS } from "./index.ts";
import * as scalars from "./scalars.ts";
import { valuesAt } from "./totals.ts";
import { codeName } from "./validation.ts";
import { isBlank, isObject, isRows, ROW_KEYS, unknownCode, type Values } from "./values.ts";

const moment = (value: unknown): string => String(value).replace("T", " ");

const PICTURES: Record<string, string> = {
  signature: "(signed)",
  sketch: "(a sketch)",
  photo: "(a photo)",
};

export function display(field: Field, value: unknown): string {
  if (isBlank(value)) return "";
  if (scalars.write(field, value) === null) {
    return typeof value === "string" ? value : JSON.stringify(value);
  }
  const label = (item: unknown) => field.options?.find((option) => option.value === item)?.label;
  if (Array.isArray(value)) return value.map(label).join(", ");
  if (field.type in PICTURES) return PICTURES[field.type] ?? "";
  if (field.type === "coordinates" && isObject(value)) return `${value.lat}, ${value.lon}`;
  if (isObject(value)) {
    if (!value.to) return `From ${moment(value.from)}`;
    return value.from
      ? `${moment(value.from)} to ${moment(value.to)}`
      : `Until ${moment(value.to)}`;
  }
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (field.type === "datetime") return moment(value);
  if (field.type === "position") {
    return POSITIONS.get(scalars.barePositionCode(String(value)) ?? "") ?? String(value);
  }
  return label(value) ?? String(value);
}

/** "23 April 2025", which nobody can take for another day. */
export const longDate = (date: string): string =>
  new Date(date.slice(0, 10)).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });

export const groupedReference = (reference: string): string =>
  `${reference.slice(0, 4)}-${reference.slice(4)}`;

export const count = (number: number, one: string, many = `${one}s`): string =>
  `${number.toLocaleString("en")} ${number === 1 ? one : many}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function headlineOf(definition: Definition, values: Values): string {
  const found = definition.headline
    .map((term) => valuesAt(term, definition.fields, values))
    .find((all) => all.length);
  return (found ?? []).slice(0, 12).join(", ").slice(0, 200);
}

/** Stand-in fields for what the values hold and the definition lacks, so that nothing is hidden. */
export function extraFields(known: Field[], levels: Values[]): Field[] {
  const extras = new Map<string, Field>();
  for (const [key, value] of levels.flatMap((level) => Object.entries(level))) {
    const isKnown = known.some((field) => field.key === key) || ROW_KEYS.includes(key);
    if (!isKnown && !isBlank(value)) extras.set(key, standIn(key, isRows(value)));
  }
  return [...extras.values()];
}

export function standIn(key: string, isTable = false): Field {
  const code = unknownCode(key);
  const label = code === null ? capitalised(key.replaceAll("_", " ")) : codeName(code);
  return { key, label, type: isTable ? "rows" : "paragraph" };
}

/** Every value as it is shown, for searching. */
export function* textsOf(fields: Field[], values: Values): Generator<string> {
  for (const field of [...fields, ...extraFields(fields, [values])]) {
    const value = values[field.key];
    if (isRows(value)) {
      for (const row of value) yield* textsOf(field.columns ?? [], row);
    } else if (!isBlank(value)) {
      yield display(field, value);
      if (field.type === "position") yield String(value);
    }
  }
}

/** The field that a cell belongs to, and the cell's name, such as "8. Activity log, entry 2: Time". */
export function describeCell(
  definition: Definition,
  path: string,
  values: Values,
): { field: Field; name: string } {
  const [first = "", ...rest] = path.split("/");
  let field = definition.fields.find(({ key }) => key === first) ?? standIn(first);
  let name = definition.names.get(first) ?? field.label;
  let rows = values[first];
  for (let index = 0; index < rest.length; index += 2) {
    const key = rest[index + 1] ?? "";
    const place = isRows(rows) ? rows.findIndex((row) => row.id === rest[index]) : -1;
    const rowName = field.row_name ?? "row";
    name += place < 0 ? `, a removed ${rowName}` : `, ${rowName} ${place + 1}`;
    rows = isRows(rows) ? rows[place]?.[key] : null;
    field = field.columns?.find((column) => column.key === key) ?? standIn(key);
    if (!ROW_KEYS.includes(key)) name += `: ${field.label}`;
  }
  return { field, name };
}

export const numbered = ({ number, label }: { number?: string; label: string }): string =>
  number ? `${number}. ${label}` : label;
