/** The fields of a block: short ones side by side, and long ones across its whole width. */

import { numbered } from "../catalogue/display.ts";
import type { Field, FieldType } from "../catalogue/index.ts";
import { isBlank, isRows } from "../catalogue/values.ts";
import { answer, type Level, valueIn, wordsIn } from "./answer.ts";
import { bodyRow, cell, middleCell } from "./cells.ts";
import type { BoxLayout } from "./layout.ts";
import { THIN } from "./marks.ts";
import { atLeast, framed, headed, type Part, stack, stretched, sum } from "./pieces.ts";
import { byScale, ratings } from "./ratings.ts";
import { table } from "./table.ts";
import { CELL, LABEL, text, VALUE } from "./text.ts";
import { choicesOf, labelledBox, widthOfChoices } from "./ticks.ts";
import { widthOf } from "./typeface.ts";

/** In points. */
const WIDTHS: Partial<Record<FieldType, number>> = {
  date: 55,
  time: 32,
  datetime: 80,
  period: 165,
  integer: 36,
  decimal: 44,
  tick: 20,
  coordinates: 100,
  signature: 100,
};
const TEXT_WIDTH = 80;
const LONG_TYPES = ["paragraph", "sketch", "photo"];
/** Enough to write in by hand. */
const LINE_HEIGHT = 13;
const LIST_LABEL = { size: 7.5 };
const LONGEST_LIST_LABEL = 0.5;
/** Little beside a table's, which takes most of a box's spare height. */
const LINE_STRETCH = 0.05;

/** A table's field may hold words that are no table, as any field may hold what does not fit it. */
const isTable = (level: Level, field: Field) =>
  isRows(valueIn(level, field)) || (field.type === "rows" && isBlank(valueIn(level, field)));

const leastWidth = (field: Field): number =>
  6 + (choicesOf(field).length ? widthOfChoices(field) : (WIDTHS[field.type] ?? TEXT_WIDTH));

/** What a field would like of a line, or of a row of blocks. */
export function likedWidth(level: Level, field: Field): number {
  const least = Math.max(leastWidth(field), widthOf(numbered(field), LABEL) + 6);
  if (field.type === "signature") return least * 1.35;
  if (field.type !== "text" && field.type !== "position") return least * 1.2;
  return Math.max(least * 1.4, Math.min(widthOf(wordsIn(level, field), VALUE) + 8, 220));
}

interface Setting {
  level: Level;
  title: string;
  box: BoxLayout;
}

function labelled({ level, title }: Setting, field: Field): Part {
  const body = atLeast(LINE_HEIGHT, answer(level, field, VALUE));
  if (field.label === title) return cell(body);
  const value = valueIn(level, field) ?? false;
  if (field.type === "tick" && typeof value === "boolean")
    return cell(labelledBox(numbered(field), value, wordsIn(level, field)));
  return cell(headed(text(numbered(field), LABEL), body));
}

function long(setting: Setting, field: Field): Part {
  const { level, title, box } = setting;
  if (!isTable(level, field)) {
    const body = stretched(labelled(setting, field), 1);
    return field.label === title ? body : framed(body, THIN);
  }
  const ruled = table(level, field, { stacked: box.stacked, blankRows: 1 });
  return field.label === title ? ruled : headed(cell(text(numbered(field), LABEL)), ruled);
}

/** In lines of about the same length. */
function short(setting: Setting, fields: Field[]): Part {
  const { level, title, box } = setting;
  const [only] = fields;
  if (only?.label === title && fields.length === 1) return labelled(setting, only);
  return (width) => {
    const needed = (field: Field) =>
      Math.max(leastWidth(field), widthOf(numbered(field), LABEL) + 6);
    const most = Math.ceil(fields.length / Math.ceil(sum(fields.map(needed)) / width));
    const lines: Field[][] = [];
    for (const field of fields) {
      const line = lines.at(-1) ?? [];
      const fits = line.length < most && sum([...line, field].map(needed)) <= width;
      if (line.length && (box.across ? line.length < box.across : fits)) line.push(field);
      else lines.push([field]);
    }
    const parts = lines.map((line) => {
      const wanted = line.map((field) => likedWidth(level, field) - needed(field));
      const spare = Math.max(0, width - sum(line.map(needed)));
      const widths = line.map((field, index) =>
        box.across ? 1 : needed(field) + (spare * (wanted[index] ?? 0)) / (sum(wanted) || 1),
      );
      const cells = line.map((field) => labelled(setting, field));
      return bodyRow(cells, widths);
    });
    return stack(parts)(width);
  };
}

/** A line for each, with its label on the left. */
function listed({ level }: Setting, fields: Field[], all: Field[]): Part {
  const labels = all.filter(({ type }) => type !== "rows").map(numbered);
  const longest = Math.max(...labels.map((label) => widthOf(label, LIST_LABEL))) + 8;
  return (width) => {
    const left = Math.min(longest, width * LONGEST_LIST_LABEL);
    const lines = fields.map((field) => {
      const cells = [
        middleCell(text(numbered(field), LIST_LABEL)),
        middleCell(answer(level, field, CELL)),
      ];
      return stretched(
        bodyRow(cells, [left, width - left], LINE_HEIGHT + 2),
        field.type === "paragraph" ? 1 : LINE_STRETCH,
      );
    });
    return stack(lines)(width);
  };
}

export function fieldsOf(level: Level, title: string, fields: Field[], box: BoxLayout): Part[] {
  const [setting, isList] = [{ level, title, box }, box.style === "list"];
  const parts: Part[] = [];
  let waiting: Field[] = [];
  const add = (...next: Part[]) => {
    if (waiting.length)
      parts.push(isList ? listed(setting, waiting, fields) : short(setting, waiting));
    parts.push(...next);
    waiting = [];
  };
  for (const run of byScale(fields, (field) => field)) {
    const [field] = run as [Field];
    if (run.length > 1)
      add(
        ratings(
          level,
          run.map((each) => ({ field: each, label: numbered(each) })),
        ),
      );
    else if (isTable(level, field) || (!isList && LONG_TYPES.includes(field.type)))
      add(long(setting, field));
    else waiting.push(field);
  }
  add();
  return parts;
}
