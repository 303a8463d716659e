/** A strict reading of a string that loses nothing. What it refuses is packed as plain text. */

import { at } from "./integers.ts";

export const PREFIXES = ["", "EXERCISE ", "TEST "];
export const DEEPEST = 4;

const HEAD = /^(EXERCISE |TEST |)([0-9]{3}[A-Z]{0,2})\{/;
const FIELD = /(0|[1-9][0-9]{0,5})~([^|[\]{}]*)/y;

export interface Field {
  code: number;
  text: string;
  rows: Field[][];
}

export interface Form {
  prefix: string;
  number: string;
  fields: Field[];
}

export function parse(string: string): Form | undefined {
  const head = HEAD.exec(string);
  if (!head) return undefined;
  const [fields, end] = readFields(string, head[0].length, 0);
  const isWhole = end && string.slice(end) === "}";
  return isWhole ? { prefix: at(head, 1), number: at(head, 2), fields } : undefined;
}

/** The fields and where they end, which is 0 if they are malformed. */
function readFields(string: string, start: number, depth: number): [Field[], number] {
  const fields: Field[] = [];
  for (let offset = start; ; offset++) {
    FIELD.lastIndex = offset;
    const match = FIELD.exec(string);
    if (!match) return [[], 0];
    const rows: Field[][] = [];
    fields.push({ code: Number(match[1]), text: at(match, 2), rows });
    offset += match[0].length;
    if (!match[2] && depth < DEEPEST && string.startsWith("[[", offset)) {
      while (!rows.length || string.startsWith("|[", offset)) {
        const [row, end] = readFields(string, offset + 2, depth + 1);
        if (!end || string[end] !== "]") return [[], 0];
        rows.push(row);
        offset = end + 1;
      }
      if (string[offset++] !== "]") return [[], 0];
    }
    if (string[offset] !== "|") return [fields, offset];
  }
}
