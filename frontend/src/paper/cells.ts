/** What every kind of table is ruled with. */

import { SHADE } from "./marks.ts";
import { atLeast, kept, middled, type Part, padded, ruledRow, shaded } from "./pieces.ts";
import { centred, HEADING } from "./text.ts";

export const CELL_PADDING = 2.5;
/** Tall enough to write in by hand. */
export const ROW_HEIGHT = 18;
/** A row no taller than this is never split between pages. */
export const TALL_ROW = 260;

export const cell = (part: Part): Part => padded(part, 1.5, CELL_PADDING);

export const middleCell = (part: Part): Part => middled(cell(part));

export const headingCell = (words: string): Part => middleCell(centred(words, HEADING));

export const headingRow = (cells: Part[], widths?: number[]): Part =>
  shaded(ruledRow(cells, widths), SHADE);

export const bodyRow = (cells: Part[], widths: number[], height = 0): Part =>
  kept(atLeast(height, ruledRow(cells, widths)), TALL_ROW);
