/** What each line under a header is. forms/exchange/sheets/body.py is the same. */

import type { Field } from "../catalogue/index.ts";
import { readingsOf, timeIn } from "./cells.ts";
import { isSame, wordsOf } from "./columns.ts";

interface Line {
  kind: "row" | "heading" | "note" | "nothing";
  /** It has one cell filled, so its kind is a judgement. */
  isLone?: boolean;
}

const FILLER = /^[\s\-_=*`.\u2013\u2014\u2026\u22ee]*$/;
const TOTAL = /^(?:grand |sub-?)?totals?:?$/i;
const SET_OFF = /^[-=*#\u2014[]|:$/;
const LONGEST_HEADING = 80;

export const filledIn = (row: string[]): string[] => row.map((cell) => cell.trim()).filter(Boolean);

/** `fields` are those that the columns go into. */
export function linesOf(rows: string[][], header: string[], fields: (Field | undefined)[]): Line[] {
  const said = rows.map((row) =>
    row.flatMap((cell, at) => (FILLER.test(cell) ? [] : [{ at, text: cell.trim() }])),
  );
  const widths = said.map(({ length }) => length);
  const full = widths.filter((width) => width > 1).sort((one, other) => one - other);
  const usual = full[full.length >> 1] ?? 0;
  const lastOver = (width: number) => widths.findLastIndex((each) => each > width);
  const [lastFull, last] = [lastOver(1), lastOver(2)];
  const hasName = fields.some((field) => field?.required);
  const opensAlone = widths.find(Boolean) === 1;
  return rows.map((row, index): Line => {
    const cells = said[index] ?? [];
    const [first, ...rest] = cells;
    if (!first || isRepeat(row, header)) return { kind: "nothing" };
    const isTotal = TOTAL.test(first.text) && rest.every(({ text }) => /\d/.test(text));
    const isNameless = hasName && !cells.some(({ at }) => fields[at]?.required);
    if (isTotal || (cells.length === 2 && usual > 5 && isNameless && index > last))
      return { kind: "note" };
    if (rest.length || usual < 2) return { kind: "row" };
    const isMarked =
      widths[index - 1] === 0 || (opensAlone && index < lastFull) || SET_OFF.test(first.text);
    if (standsAlone(fields[first.at], first, isMarked, hasName))
      return { kind: "row", isLone: true };
    const isStray = filledIn(row).length > 1 || first.text.length > LONGEST_HEADING;
    return { kind: isStray || index > lastFull ? "note" : "heading", isLone: true };
  });
}

/** Of the header, as at the top of each printed page. */
const isRepeat = (row: string[], header: string[]) =>
  row.length === header.length &&
  header.every((name, at) => isSame(wordsOf(name), wordsOf(row[at] ?? ""))) &&
  header.some((name) => wordsOf(name).length);

/** Whether one cell is a row of the table, such as a name with nothing else known. */
function standsAlone(
  field: Field | undefined,
  { at, text }: { at: number; text: string },
  isMarked: boolean,
  hasName: boolean,
): boolean {
  if (!field) return false;
  if (field.type === "paragraph") return at > 0 || !isMarked;
  if (["text", "position"].includes(field.type)) return (field.required || !hasName) && !isMarked;
  // A day alone heads that day's entries.
  if (["date", "time"].includes(field.key)) return Boolean(timeIn(text));
  return Object.keys(readingsOf(field, text)).length > 0;
}
