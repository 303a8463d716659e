import { definitionOf, type Field } from "../catalogue/index.ts";
import { write } from "../catalogue/scalars.ts";
import { isRows, type Values } from "../catalogue/values.ts";
import type { Copy } from "../des/index.ts";

const REPEAT_WINDOW = 10 * 60_000;

function* moments(fields: Field[], values: Values): Generator<string> {
  for (const field of fields) {
    const value = values[field.key];
    if (isRows(value)) for (const row of value) yield* moments(field.columns ?? [], row);
    else if (write(field, value) === null) continue;
    else if (field.type === "datetime")
      yield* String(value).includes("T") ? ["date", "time"] : ["date"];
    else yield field.type;
  }
}

/** Whether the same words, so many milliseconds apart, are one message and not two events. */
export function mayRepeat(copy: Copy, apart: number): boolean {
  if (copy.reference || Math.abs(apart) <= REPEAT_WINDOW) return true;
  const parts = new Set(moments(definitionOf(copy.form).fields, copy.values));
  return parts.has("date") && parts.has("time");
}
