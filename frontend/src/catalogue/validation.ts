/** What is wrong with a form's values. Mirrors forms/validation.py. */

import { CODE_NAMES, type Definition, type Field } from "./index.ts";
import * as limits from "./limits.ts";
import * as scalars from "./scalars.ts";
import { allRows, isBlank, isRows, ROW_KEYS, unknownCode, utf8, type Values } from "./values.ts";

const QUOTED_LENGTH = 40;

export const TOO_MANY_ROWS = "The form has more than the limit of 5,000 rows.";

export interface Problem {
  kind: "missing" | "misfit" | "unknown_code" | "unknown_key";
  path: string;
  message: string;
}

export function problems(definition: Definition, values: Values): Problem[] {
  // An address needs a name or a position, not both.
  const addressed = definition.blocks
    .filter((block) => block.address && block.fields.some(({ key }) => !isBlank(values[key])))
    .flatMap((block) => block.fields.map(({ key }) => key));
  return [...problemsIn(definition.fields, values, definition.names, "", "")].filter(
    ({ kind, path }) => !(kind === "missing" && addressed.includes(path)),
  );
}

export function overLimit(values: Values): string | null {
  const rows = [...allRows(values)];
  if (rows.length > limits.FORM_ROWS) return TOO_MANY_ROWS;
  let bytes = 0;
  for (const [key, value] of [values, ...rows].flatMap((level) => Object.entries(level))) {
    if (typeof value === "string" && !ROW_KEYS.includes(key)) bytes += utf8(value).length;
  }
  return bytes > limits.FORM_BYTES ? "The form holds more than the limit of 1 MB of text." : null;
}

export function quote(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const start = [...text.slice(0, 2 * QUOTED_LENGTH + 2)];
  return start.length > QUOTED_LENGTH
    ? `"${start.slice(0, QUOTED_LENGTH).join("")}..."`
    : `"${text}"`;
}

export function codeName(code: number): string {
  const name = CODE_NAMES.get(String(code));
  return name ? `Code ${code} (${name})` : `Code ${code}`;
}

export const misfit = (name: string, field: Field, value: unknown): string =>
  `${name}: ${quote(value)} is not ${scalars.noun(field)}. It is kept as typed.`;

export const unknown = (within: string, code: number): string =>
  `${within}${codeName(code)} has no field on this form. It is kept.`;

export const rowPrefix = (name: string, index: number): string => `${name}, row ${index}: `;

export const columnNames = (table: Field | null, within: string): Map<string, string> =>
  new Map(table?.columns?.map((column) => [column.key, within + column.label]));

function* problemsIn(
  fields: Field[],
  values: Values,
  names: Map<string, string>,
  path: string,
  within: string,
): Generator<Problem> {
  for (const field of fields) {
    const [value, name, here] = [values[field.key], names.get(field.key) ?? "", path + field.key];
    if (isBlank(value)) {
      if (field.required) yield { kind: "missing", path: here, message: `${name} is empty.` };
    } else if (field.type === "rows" && isRows(value)) {
      for (const [index, row] of value.entries()) {
        const [inner, rowPath] = [rowPrefix(name, index + 1), `${here}/${row.id ?? index + 1}/`];
        yield* problemsIn(field.columns ?? [], row, columnNames(field, inner), rowPath, inner);
      }
    } else if (scalars.write(field, value) === null) {
      yield { kind: "misfit", path: here, message: misfit(name, field, value) };
    }
  }
  for (const key of Object.keys(values).sort()) {
    if (names.has(key) || (path && ROW_KEYS.includes(key)) || isBlank(values[key])) continue;
    const code = unknownCode(key);
    if (code === null) {
      const message = `${within}${quote(key)} is not a field of this form.`;
      yield { kind: "unknown_key", path: path + key, message };
    } else {
      yield { kind: "unknown_code", path: path + key, message: unknown(within, code) };
    }
  }
}
