/** A form's content: field keys to values, where a table is a list of rows of the same shape. */

export type Values = Record<string, unknown>;
export type Mode = "actual" | "exercise" | "test";

/** Spelled out because Python's and JavaScript's ideas of white space differ. */
export const SPACE = " \t\n\r\f\v\u00a0";

/** What a row holds besides its columns. */
export const ROW_KEYS = ["id", "order", "removed"];

const SPACES = new RegExp(`[${SPACE}]+`, "g");

export const squeeze = (text: string): string => text.replace(SPACES, "");

export function trimStart(text: string, characters = SPACE): string {
  let start = 0;
  while (start < text.length && characters.includes(text.charAt(start))) start++;
  return text.slice(start);
}

export function trimEnd(text: string, characters = SPACE): string {
  let end = text.length;
  while (end > 0 && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

export const trim = (text: string, characters = SPACE): string =>
  trimEnd(trimStart(text, characters), characters);

export const isObject = (value: unknown): value is Values =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function isBlank(value: unknown): boolean {
  if (typeof value === "string") return !trimStart(value);
  return value == null || (typeof value === "object" && Object.keys(value).length === 0);
}

export const isRows = (value: unknown): value is Values[] =>
  Array.isArray(value) && value.length > 0 && value.every(isObject);

/** The key that keeps an ICS-DES code which the form does not define. */
export const unknownKey = (code: number): string => `code_${code}`;

/** Where a row keeps what a spreadsheet had no column for. As a code, it goes by radio too. */
export const KEPT = unknownKey(899);

export function unknownCode(key: string): number | null {
  const match = /^code_(0|[1-9][0-9]{0,5})$/.exec(key);
  return match ? Number(match[1]) : null;
}

export function* allRows(values: Values): Generator<Values> {
  for (const value of Object.values(values)) {
    if (!isRows(value)) continue;
    for (const row of value) {
      yield row;
      yield* allRows(row);
    }
  }
}

const encoder = new TextEncoder();

export const utf8 = (text: string): Uint8Array => encoder.encode(text);
