/** A block's fixed table. */

import { gridOf } from "../catalogue/grid.ts";
import type { Block } from "../catalogue/index.ts";
import type { Level } from "./answer.ts";
import { bodyRow, headingCell, headingRow, middleCell } from "./cells.ts";
import { headed, type Part, space, stack, stretched } from "./pieces.ts";
import { inCell } from "./table.ts";
import { CELL, text } from "./text.ts";

const LABEL_WIDTH = 2.6;
const WIDTHS: Record<string, number> = { tick: 0.5, integer: 1, decimal: 1, time: 1, paragraph: 4 };
const TEXT_WIDTH = 2.2;
/** Little beside a paragraph's, but enough to share out a box that is taller than its rows. */
const ROW_STRETCH = 0.01;

export function grid(level: Level, block: Block): Part {
  const { rows } = gridOf(block);
  const widths = [
    LABEL_WIDTH,
    ...(rows[0]?.cells ?? []).map((field) => WIDTHS[field?.type ?? ""] ?? TEXT_WIDTH),
  ];
  const headings = (block.grid?.columns ?? []).map(({ label }) => headingCell(label));
  const body = rows.map(({ label, isTotal, cells }) => {
    const name = text(label, { size: 7.5, isBold: isTotal });
    const answers = cells.map((field) => (field ? inCell(level, field, CELL) : space(0)));
    return stretched(bodyRow([name, ...answers].map(middleCell), widths), ROW_STRETCH);
  });
  return headed(headingRow([space(0), ...headings], widths), stack(body));
}
