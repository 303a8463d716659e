/** A block of cells from the clipboard, as rows of one table. */

import type { Field } from "../catalogue/index.ts";
import { ignoresSpace } from "../catalogue/scalars.ts";
import { quote } from "../catalogue/validation.ts";
import type { Values } from "../catalogue/values.ts";
import type { components } from "../generated/api.ts";
import { filledIn, linesOf } from "./body.ts";
import { Conventions, type Question, type Readings, readingsOf } from "./cells.ts";
import { match, score, targetsOf } from "./columns.ts";
import { type Entry, entryOf, rowOf } from "./rows.ts";

export type Part = components["schemas"]["SheetPart"];

/** What is not given is worked out. */
export interface PartChoice {
  table?: string;
  /** The number of the header's row, or 0 if there is none. */
  header?: number;
  columns?: string[];
  has_headings?: boolean;
}

interface Pasted {
  part: Part;
  rows: Values[];
  questions: Question[];
  warnings: string[];
  /** It is not plainly rows of this table, column for column. */
  isInDoubt: boolean;
}

/** How far down a header is looked for. */
const HEAD = 30;
const SHOWN = 5;
export const MOST_COLUMNS = 256;

const oneLine = (text: string) => text.trim().replace(/\s+/g, " ");
const letterOf = (at: number): string =>
  (at > 25 ? letterOf(Math.floor(at / 26) - 1) : "") + String.fromCharCode(65 + (at % 26));

/** Spreadsheets part cells with tabs, and quote only those that hold a tab or a line break. */
export function cellsOf(clipboard: string): string[][] {
  const text = `${clipboard.replace(/\r\n?/g, "\n")}\n`;
  const rows: string[][] = [];
  let row: string[] = [];
  const cells = text.matchAll(/(?:"([^"]*(?:""[^"]*)*)"|([^\t\n]*))([\t\n])/g);
  for (const [whole, quoted, , end] of cells) {
    row.push(quoted && /[\t\n"]/.test(quoted) ? quoted.replaceAll('""', '"') : whole.slice(0, -1));
    if (end === "\t") continue;
    rows.push(row.slice(0, row.findLastIndex((cell) => cell.trim()) + 1));
    row = [];
  }
  return rows.slice(0, rows.findLastIndex(({ length }) => length) + 1);
}

/** The number of the best header's row, or 0. */
function headerIn(cells: string[][], table: Field): number {
  const opening = cells.slice(0, HEAD);
  const least = opening.some((row) => filledIn(row).length > 1) ? 2 : 1;
  const scores = opening.map((row) => (filledIn(row).length < least ? 0 : score(row, table)));
  return scores.some(Boolean) ? scores.indexOf(Math.max(...scores)) + 1 : 0;
}

/** Without a header, the cells go into the table's columns in order, from `startKey` on. */
export function readPasted(
  cells: string[][],
  table: Field,
  { startKey = "", choice = {} as PartChoice, given = [] as string[] } = {},
): Pasted {
  const targets = new Map(targetsOf(table).map((each) => [each.key, each]));
  const number = choice.header ?? headerIn(cells, table);
  const [header, body] = [(cells[number - 1] ?? []).map(oneLine), cells.slice(number)];
  const inOrder = [...targets.values()].flatMap(({ key, field }) => (field ? [key] : []));
  const keys =
    choice.columns ??
    (number
      ? match(header, table).map(({ key }) => key)
      : inOrder.slice(Math.max(0, inOrder.indexOf(startKey))));
  const width = body.reduce((most, row) => Math.max(most, row.length), header.length);
  const lines = linesOf(
    body,
    header,
    keys.map((key) => targets.get(key)?.field),
  );
  const isRow = ({ kind, isLone }: (typeof lines)[number]) =>
    kind === "row" || (isLone && choice.has_headings === false);
  const taken = body.filter((_, index) => lines[index] && isRow(lines[index]));
  const columns = Array.from({ length: width }, (_, at) => ({
    name: header[at] || `Column ${letterOf(at)}`,
    key: keys[at] ?? "",
    sample: taken.find((row) => row[at]?.trim())?.[at]?.slice(0, 80) ?? "",
  }));

  const entries: Entry[] = [];
  const notes = cells.slice(0, Math.max(0, number - 1)).flatMap(filledIn);
  let heading = "";
  const isUnused = () => heading && entries.at(-1)?.heading !== heading;
  for (const [index, line] of lines.entries()) {
    const [row = [], place] = [body[index], `Row ${number + index + 1}`];
    const text = filledIn(row).map(oneLine).join(" ");
    if (isRow(line)) entries.push(entryOf({ place, heading }, row, columns));
    else if (line.kind === "heading") heading = isUnused() ? `${heading} / ${text}` : text;
    else if (line.kind === "note") notes.push(text);
  }

  const typed = entries.flatMap(({ texts }) =>
    [...texts].flatMap(([key, text]): [string, Readings][] => {
      const field = targets.get(key)?.field;
      return field && ignoresSpace(field) ? [[text, readingsOf(field, text)]] : [];
    }),
  );
  const [conventions, warnings] = [new Conventions(typed, given), new Set<string>()];
  const kept = columns.filter(({ key, sample }) => !key && sample).map(({ name }) => quote(name));
  if (kept.length) warnings.add(`No column of the form's, so kept with each row: ${listed(kept)}.`);
  if (notes.length) warnings.add(`Not rows, so not pasted: ${listed(notes.map(quote))}.`);
  const rows = entries.map((entry) => rowOf(entry, targets, conventions, warnings));
  const questions = [...conventions.questions.values()];
  const setAside = lines.filter(({ kind, isLone }) => isLone && kind !== "row").length;
  const opening = cells.slice(0, HEAD).map((row, at) => [at + 1, filledIn(row).join(" · ")]);
  return {
    part: {
      name: "The cells",
      table: table.key,
      header: number,
      opening: Object.fromEntries(opening.filter(([, text]) => text)),
      columns,
      targets: [...targets.values()],
      count: rows.length,
      set_aside: setAside,
      rows: rows.slice(0, SHOWN),
    },
    rows,
    questions,
    warnings: [...warnings],
    isInDoubt: [number, setAside, questions.length, warnings.size, !rows.length, width < 2].some(
      Boolean,
    ),
  };
}

const listed = (words: string[]) =>
  words.slice(0, 8).join(", ") + (words.length > 8 ? ` and ${words.length - 8} more` : "");
