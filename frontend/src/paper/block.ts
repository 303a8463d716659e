/** A block: a ruled box under its number and title. */

import { extraFields } from "../catalogue/display.ts";
import { gridOf } from "../catalogue/grid.ts";
import { type Block, type Field, headingOf } from "../catalogue/index.ts";
import { isBlank, isRows } from "../catalogue/values.ts";
import { type Level, valueIn } from "./answer.ts";
import { CELL_PADDING } from "./cells.ts";
import { chart } from "./chart.ts";
import { fieldsOf } from "./fields.ts";
import { grid } from "./grid.ts";
import type { BoxLayout } from "./layout.ts";
import { THICK } from "./marks.ts";
import { matrix } from "./matrix.ts";
import { framed, headed, kept, type Part, padded, stack, stretched } from "./pieces.ts";
import { rowsOf, table } from "./table.ts";
import { TITLE, text } from "./text.ts";
import { worksheet } from "./worksheet.ts";

/** A block no taller than this is never split between pages. */
const SHORT_BLOCK = 110;
const ADDED_HEIGHT = 0.3;

const title = (words: string): Part => padded(text(words, TITLE), 2, CELL_PADDING, 1);

export const box = (heading: string, body: Part): Part =>
  kept(framed(headed(title(heading), body, title(`${heading} (continued)`)), THICK), SHORT_BLOCK);

/** What a table holds beyond its own columns, for a drawing that has no place for it. */
function undrawn(level: Level, field: Field): Part[] {
  const [value, columns] = [valueIn(level, field), field.columns ?? []];
  if (field.type !== "rows" || isBlank(value)) return [];
  if (!isRows(value)) return fieldsOf(level, "", [field], {});
  const rows = rowsOf(level, field);
  const isMore =
    extraFields(columns, value).length > 0 ||
    rows.some((row) => columns.some((column) => undrawn(row, column).length));
  return isMore ? [title(`${field.label}, in full`), table(level, field)] : [];
}

function bodyOf(level: Level, block: Block, layout: BoxLayout): Part[] {
  const drawn = (part: Part) => [part, ...block.fields.flatMap((field) => undrawn(level, field))];
  const [first, ...rest] = block.fields;
  if (block.layout === "chart") return drawn(chart(block, level.values));
  if (block.layout === "worksheet") return drawn(worksheet(level, block));
  if (layout.style === "matrix" && first && !rest.length) return drawn(matrix(level, first));
  const others = fieldsOf(level, block.title, gridOf(block).others, layout);
  return block.grid ? [grid(level, block), ...others] : others;
}

export function blockBox(level: Level, block: Block, layout: BoxLayout): Part {
  const { adaptedFor } = level.form.definition;
  const heading = headingOf(block) + (block.isAdapted ? ` [added for ${adaptedFor}]` : "");
  const whole = box(heading, stack(bodyOf(level, block, layout)));
  const usual = block.isAdapted ? ADDED_HEIGHT : 1;
  return (width) => {
    const piece = whole(width);
    return stretched(() => piece, layout.height ?? (piece.stretch && usual))(width);
  };
}
