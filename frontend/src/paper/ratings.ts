/** Choices that share a scale, as a matrix: a line for each, and a column for each grade. */

import type { Field } from "../catalogue/index.ts";
import { type Level, valueIn, wordsIn } from "./answer.ts";
import { bodyRow, headingCell, headingRow, middleCell } from "./cells.ts";
import { headed, type Part, space, stack } from "./pieces.ts";
import { CELL, LABEL, TITLE, text } from "./text.ts";
import { tickBox } from "./ticks.ts";

const LABEL_WIDTH = 4;

export interface Factor {
  field: Field;
  label: string;
  help?: string;
}

const scaleOf = (field: Field | undefined) =>
  field?.type === "choice" ? JSON.stringify(field.options) : undefined;

/** Neighbours that share a scale come together. Everything else comes alone. */
export function byScale<Item>(items: Item[], fieldOf: (item: Item) => Field | undefined): Item[][] {
  const runs: Item[][] = [];
  let before: string | undefined;
  for (const item of items) {
    const scale = scaleOf(fieldOf(item));
    if (scale && scale === before) runs.at(-1)?.push(item);
    else runs.push([item]);
    before = scale;
  }
  return runs;
}

export function ratings(level: Level, factors: Factor[]): Part {
  const grades = factors[0]?.field.options ?? [];
  const widths = [LABEL_WIDTH, ...grades.map(() => 1)];
  const lines = factors.map(({ field, label, help }) => {
    const [value, words] = [valueIn(level, field), wordsIn(level, field)];
    const isOffScale = words && !grades.some((grade) => grade.value === value);
    const name = stack([
      text(label, { ...TITLE, isBold: help !== undefined }),
      ...(help ? [text(help, LABEL)] : []),
      ...(isOffScale ? [text(words, CELL)] : []),
    ]);
    const boxes = grades.map((grade) =>
      tickBox(grade.value === value, grade.value === value ? words : "", 0.5),
    );
    return bodyRow([name, ...boxes].map(middleCell), widths);
  });
  const headings = grades.map(({ label }) => headingCell(label));
  return headed(headingRow([space(0), ...headings], widths), stack(lines));
}
