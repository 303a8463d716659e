/** Figures that are worked out from other fields. They are shown, and never stored or sent. */

import type { Field, Total } from "./index.ts";
import { isBlank, isRows, type Values } from "./values.ts";

/** The values that a term names: a key, or `table.column`. `fields` are those of `values`. */
export function valuesAt(term: string, fields: Field[], values: Values): unknown[] {
  const [key = "", ...rest] = term.split(".");
  const field = fields.find((each) => each.key === key);
  if (rest.length) {
    const rows = values[key];
    return isRows(rows)
      ? rows.flatMap((row) => valuesAt(rest.join("."), field?.columns ?? [], row))
      : [];
  }
  const value = field?.total ? sum(field.total, fields, values) : values[key];
  return isBlank(value) ? [] : [value];
}

/** Null where no term has a value, and NaN where one is not a number. */
function sum(total: Total, fields: Field[], values: Values): number | null {
  const found = (terms: string[] = []) => terms.flatMap((term) => valuesAt(term, fields, values));
  const add = (numbers: unknown[]) =>
    numbers.reduce<number>((all, each) => all + (typeof each === "number" ? each : Number.NaN), 0);
  const added = found(total.add);
  if (!added.length) return null;
  const difference = Number((add(added) - add(found(total.subtract))).toFixed(6));
  return Math.max(difference, total.at_least ?? Number.NEGATIVE_INFINITY);
}

/** A question mark where a term is not a number: a total that skipped it would mislead. */
export function totalOf(total: Total, fields: Field[], values: Values): number | "?" | null {
  const figure = sum(total, fields, values);
  return Number.isNaN(figure) ? "?" : figure;
}

/** `fields` are the field's neighbours: the form's fields, or its table's columns. */
export const shownValue = (field: Field, fields: Field[], values: Values): unknown =>
  field.total ? totalOf(field.total, fields, values) : values[field.key];
