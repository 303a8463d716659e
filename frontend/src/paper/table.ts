/** A table of rows, ruled down to the foot of its box. */

import { extraFields } from "../catalogue/display.ts";
import type { Field } from "../catalogue/index.ts";
import { isBlank, isRows } from "../catalogue/values.ts";
import { answer, type Level, rowLevel, valueIn, wordsIn } from "./answer.ts";
import { bodyRow, cell, headingRow, middleCell, ROW_HEIGHT, TALL_ROW } from "./cells.ts";
import { type Column, columnsFor, isTable, isTickedInCell } from "./columns.ts";
import { FAINT_INK, rule, type Style, THIN } from "./marks.ts";
import { backed, framed, headed, kept, type Part, padded, repeated, stack } from "./pieces.ts";
import { centred, HEADING, LABEL, text } from "./text.ts";
import { choicesOf } from "./ticks.ts";

const CENTRED_TYPES = ["integer", "decimal", "tick", "time"];
const INDENT = 12;
const LEAST_NESTED_WIDTH = 120;

export interface Ruling {
  /** Keys of columns that share a cell. */
  stacked?: string[][];
  /** Empty rows, where there are no others. With none, the table ends at its last row. */
  blankRows?: number;
}

export function rowsOf(level: Level, table: Field): Level[] {
  const rows = level.values[table.key];
  return isRows(rows) ? rows.map((values) => rowLevel(level, table, values)) : [];
}

export function inCell(level: Level, field: Field, style: Style, isCentred = true): Part {
  if (choicesOf(field).length && !isTickedInCell(field)) return text(wordsIn(level, field), style);
  return answer(level, field, style, isCentred && CENTRED_TYPES.includes(field.type) ? 0.5 : 0);
}

/** With a faint line between one and the next. */
const divided = (parts: Part[]): Part =>
  stack(
    parts.map((part, index) =>
      index
        ? backed(padded(part, 2, 0, 0), (marks, { x, y, width }) => {
            marks.push({ ...rule([x, y + 1], [x + width, y + 1]), colour: FAINT_INK });
          })
        : part,
    ),
  );

const headingOf = ({ headings }: Column): Part =>
  middleCell(divided(headings.map((each) => centred(each, HEADING))));

function cellOf(level: Level, { fields }: Column, style: Style): Part {
  const shown = fields.slice(0, 1 + fields.findLastIndex((field) => wordsIn(level, field)));
  const parts = (shown.length ? shown : fields.slice(0, 1)).map((field) =>
    inCell(level, field, style, fields.length === 1),
  );
  const isBoxes = fields.every((field) => field.type === "tick" || isTickedInCell(field));
  return isBoxes ? middleCell(divided(parts)) : padded(cell(divided(parts)), 1, 0);
}

/** What has no column goes under its row: a table within it, or a value with its label. */
function beneath(level: Level, field: Field, style: Style, isTemplate: boolean): Part[] {
  if (isRows(level.values[field.key]) || (isTemplate && field.type === "rows")) {
    const nested = table(level, field, { blankRows: isTemplate ? 3 : 0 });
    return [(width) => padded(nested, 0, 0, 0, width > LEAST_NESTED_WIDTH ? INDENT : 0)(width)];
  }
  if (isBlank(valueIn(level, field))) return [];
  return [cell(stack([text(field.label, LABEL), inCell(level, field, style, false)]))];
}

function grouped(fields: Field[], stacked: string[][]): Field[][] {
  return fields.flatMap((field) => {
    const keys = stacked.find((group) => group.includes(field.key)) ?? [field.key];
    if (keys[0] !== field.key) return [];
    return [keys.flatMap((key) => fields.find((each) => each.key === key) ?? [])];
  });
}

export const table =
  (level: Level, field: Field, { stacked = [], blankRows = 0 }: Ruling = {}): Part =>
  (width) => {
    const rows = rowsOf(level, field);
    const known = field.columns ?? [];
    const extras = extraFields(
      known,
      rows.map(({ values }) => values),
    );
    const flat = (known.length ? known : extras).filter((each) => !isTable(each, rows));
    const { columns, style } = columnsFor(grouped(flat, stacked), rows, width);
    const widths = columns.map((column) => column.width);
    const others = [...known, ...extras].filter(
      (each) => !columns.some(({ fields }) => fields.includes(each)),
    );
    const hasNested = known.some(({ type }) => type === "rows");
    const heading = headingRow(columns.map(headingOf), widths);
    const entry = (row: Level, isTemplate = false) => {
      const cells = columns.map((column) => cellOf(row, column, style));
      const own = bodyRow(cells, widths, isTemplate ? ROW_HEIGHT : 0);
      const under = others.flatMap((each) => beneath(row, each, style, isTemplate));
      const whole = under.length ? framed(stack([own, ...under]), THIN) : own;
      // With another table's heading in between, each row needs its own again.
      return kept(hasNested ? headed(heading, whole) : whole, TALL_ROW);
    };
    const blank = entry(rowLevel(level, field, {}), true);
    const least = rows.length ? 0 : hasNested ? 1 : blankRows;
    const body = stack([
      ...rows.map((row) => entry(row)),
      ...(blankRows ? [repeated(blank, least)] : []),
    ]);
    return (hasNested ? body : headed(heading, body))(width);
  };
