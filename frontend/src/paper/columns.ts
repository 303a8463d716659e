/** Which of a table's fields get a column, and how wide each is. */

import { numbered } from "../catalogue/display.ts";
import type { Field, FieldType } from "../catalogue/index.ts";
import { isRows } from "../catalogue/values.ts";
import { type Level, wordsIn } from "./answer.ts";
import { CELL_PADDING } from "./cells.ts";
import type { Style } from "./marks.ts";
import { sum } from "./pieces.ts";
import { CELL, HEADING, longestWord } from "./text.ts";
import { choicesOf, widthOfChoices } from "./ticks.ts";
import { widthOf } from "./typeface.ts";

/** Several fields in one column stand one above another. */
export interface Column {
  fields: Field[];
  /** One for each field. */
  headings: string[];
  width: number;
}

const STYLES: Style[] = [CELL, { size: 7.5 }, { size: 6.75 }];
/** In ems. A longer word is broken. */
const LONGEST_WORD = 8;
const WIDEST_CHOICES = 90;

/** In ems: the least that a type needs, and what it would like to be written in by hand. */
const ROOM: Partial<Record<FieldType, [number, number]>> = {
  paragraph: [7, 40],
  date: [5.2, 6],
  time: [2.6, 4.5],
  datetime: [5.2, 9],
  period: [5.2, 18],
  integer: [2, 3.5],
  decimal: [3, 4.5],
  tick: [1.5, 1.5],
  signature: [9, 16],
  photo: [14, 30],
};
const ROOM_FOR_TEXT: [number, number] = [3, 14];

export const isTickedInCell = (field: Field): boolean =>
  choicesOf(field).length > 0 && widthOfChoices(field) <= WIDEST_CHOICES;

export const isTable = (field: Field, levels: Level[]): boolean =>
  field.type === "rows" || levels.some(({ values }) => isRows(values[field.key]));

function headingsOf(fields: Field[], isBlank: boolean): string[] {
  return fields.map((field, index) => {
    const label = field.number === fields[index - 1]?.number ? field.label : numbered(field);
    const options = isBlank && !isTickedInCell(field) ? choicesOf(field) : [];
    return options.length ? `${label} (${options.map((each) => each.label).join(", ")})` : label;
  });
}

function roomFor(field: Field, rows: Level[], style: Style): { least: number; liked: number } {
  if (isTickedInCell(field)) return { least: widthOfChoices(field), liked: widthOfChoices(field) };
  const [least, liked] = ROOM[field.type] ?? ROOM_FOR_TEXT;
  const texts = rows.map((level) => wordsIn(level, field)).filter(Boolean);
  const most = (measure: typeof widthOf) =>
    texts.reduce((widest, each) => Math.max(widest, measure(each, style) / style.size), 0);
  const written = Math.min(most(widthOf), 60) + 0.5;
  // The fuller a table is, the less of it will be written in by hand.
  const byHand = 1 / (1 + rows.length / 3);
  return {
    least: Math.max(least, Math.min(most(longestWord) + 0.1, LONGEST_WORD)) * style.size,
    liked: Math.max(written, written + (liked - written) * byHand) * style.size,
  };
}

/** In the largest type that lets them all stand side by side. Those that still cannot are left out. */
export function columnsFor(
  groups: Field[][],
  rows: Level[],
  width: number,
): { columns: Column[]; style: Style } {
  const measured = (style: Style) =>
    groups.map((fields) => {
      const headings = headingsOf(fields, !rows.length);
      const rooms = fields.map((field) => roomFor(field, rows, style));
      const word = Math.min(
        longestWord(headings.join(" "), HEADING) + 0.1,
        LONGEST_WORD * HEADING.size,
      );
      const least = Math.max(word, ...rooms.map((room) => room.least)) + 2 * CELL_PADDING;
      const liked = Math.max(least, ...rooms.map((room) => room.liked + 2 * CELL_PADDING));
      return { fields, headings, least, liked };
    });
  let [style, columns] = [CELL, measured(CELL)];
  const spare = () => width - sum(columns.map(({ least }) => least));
  for (const smaller of STYLES.slice(1)) {
    if (spare() < width / 10) [style, columns] = [smaller, measured(smaller)];
  }
  while (columns.length > 1 && spare() < 0) columns.pop();
  const wanted = sum(columns.map(({ least, liked }) => liked - least));
  const share = wanted ? Math.min(1, Math.max(0, spare()) / wanted) : 0;
  return {
    style,
    columns: columns.map(({ fields, headings, least, liked }) => ({
      fields,
      headings,
      width: least + (liked - least) * share,
    })),
  };
}
