/** A block's fixed table. */

import { gridOf } from "../catalogue/grid.ts";
import type { Block } from "../catalogue/index.ts";
import type { Level } from "./answer.ts";
import { bodyRow, headingCell, headingRow, middleCell } from "./cells.ts";
import { headed, type Part, space, stack, stretched } from "./pieces.ts";
import { inCell } from "./table.ts";
import { CELL, HEADING, longestWord, text } from "./text.ts";
import { widthOf } from "./typeface.ts";

/** In points, before the columns are spread over the box. */
const WIDTHS: Record<string, number> = {
  tick: 20,
  integer: 46,
  decimal: 46,
  time: 40,
  paragraph: 200,
};
const TEXT_WIDTH = 100;
const LABEL = { size: 7.5 };
/** Little beside a paragraph's, but enough to share out a box that is taller than its rows. */
const ROW_STRETCH = 0.01;

export function grid(level: Level, block: Block): Part {
  const { rows } = gridOf(block);
  const columns = block.grid?.columns ?? [];
  const widths = [
    Math.max(...rows.map(({ label }) => widthOf(label, LABEL))) + 8,
    ...columns.map(({ label }, index) =>
      Math.max(
        WIDTHS[rows[0]?.cells[index]?.type ?? ""] ?? TEXT_WIDTH,
        longestWord(label, HEADING) + 10,
      ),
    ),
  ];
  const headings = columns.map(({ label }) => headingCell(label));
  const body = rows.map(({ label, isTotal, cells }) => {
    const name = text(label, { ...LABEL, isBold: isTotal });
    const answers = cells.map((field) => (field ? inCell(level, field, CELL) : space(0)));
    return stretched(bodyRow([name, ...answers].map(middleCell), widths), ROW_STRETCH);
  });
  return headed(headingRow([space(0), ...headings], widths), stack(body));
}
