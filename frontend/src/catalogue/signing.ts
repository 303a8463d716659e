/** What a signature is for, so that a later change shows. It marks accidents, not forgery. */

import CRC32 from "crc-32";
import { signatureIn } from "./drawings.ts";
import type { Block, Definition, Field } from "./index.ts";
import { write } from "./scalars.ts";
import { isBlank, isObject, isRows, ROW_KEYS, utf8, type Values } from "./values.ts";

const holdsSignature = (fields: Field[]): boolean =>
  fields.some(({ type, columns }) => type === "signature" || holdsSignature(columns ?? []));

/** The same however the values came: key order, row ids and empty rows play no part. */
function canonical(value: unknown, field?: Field): unknown {
  if (isRows(value))
    return value.map((row) => canonical(row, field)).filter((row) => !isBlank(row));
  if (!isObject(value)) return (field && write(field, value)) || value;
  const column = (key: string) => field?.columns?.find((each) => each.key === key);
  return Object.keys(value)
    .filter((key) => !ROW_KEYS.includes(key) && column(key)?.type !== "signature")
    .sort()
    .map((key) => [key, canonical(value[key], column(key))])
    .filter(([, each]) => !isBlank(each));
}

/**
 * Covers the form, but not what others add after signing: the other signature blocks, a reply,
 * and further sign-offs in the signer's own table. `path` is the signature's cell.
 */
export function digestFor(definition: Definition, values: Values, path: string): string {
  const key = path.split("/")[0];
  const own = definition.blocks.find(({ fields }) => fields.some((field) => field.key === key));
  const isShared = Boolean(own?.grid) || path.includes("/");
  const isLeftOut = (block: Block) =>
    block === own ? isShared : holdsSignature(block.fields) || (block.is_reply && !own?.is_reply);
  const covered = { ...values };
  for (const field of definition.blocks.filter(isLeftOut).flatMap(({ fields }) => fields))
    delete covered[field.key];
  delete covered.void;
  const whole = canonical(covered, {
    key: "",
    label: "",
    type: "rows",
    columns: definition.fields,
  });
  return (CRC32.buf(utf8(JSON.stringify(whole))) >>> 0).toString(36);
}

export const EARLIER_REVISION = "Signed for an earlier revision";

/** `value` is the signature in the cell at `path`. */
export function isOutdated(
  definition: Definition,
  values: Values,
  path: string,
  value: unknown,
): boolean {
  const signature = signatureIn(value);
  return signature !== null && signature.of !== digestFor(definition, values, path);
}
