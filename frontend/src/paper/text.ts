/** Text, broken into lines that fit. */

import { type Mark, SOFT_INK, type Style, WARNING_INK } from "./marks.ts";
import { drawing, type Part, type Piece } from "./pieces.ts";
import { widthOf } from "./typeface.ts";

export const TITLE: Style = { size: 7.5, isBold: true };
export const HEADING: Style = { size: 6.75, isBold: true };
export const LABEL: Style = { size: 6.75, colour: SOFT_INK };
export const VALUE: Style = { size: 9.5 };
export const CELL: Style = { size: 8.5 };
export const WARNING: Style = { size: 7, isBold: true, colour: WARNING_INK };

const LEADING = 1.2;
const BASELINE = 0.93;
/** A text of no more lines than this moves whole to the next page. */
const FEW_LINES = 10;
const FEWEST_LINES_ALONE = 2;

const graphemes = new Intl.Segmenter("en", { granularity: "grapheme" });

export function linesOf(content: string, style: Style, width: number): string[] {
  const lines: string[] = [];
  let [line, used] = ["", 0];
  const end = () => {
    lines.push(line.trimEnd());
    [line, used] = ["", 0];
  };
  const add = (run: string) => {
    if (line && used + widthOf(run.trimEnd(), style) > width) end();
    line += run;
    used += widthOf(run, style);
  };
  for (const paragraph of content.trimEnd().split(/\r\n|[\n\r\v\f\u2028\u2029]/)) {
    for (const word of paragraph.replaceAll("\t", "    ").split(/(?<= )/)) {
      if (widthOf(word.trimEnd(), style) <= width) add(word);
      else for (const { segment } of graphemes.segment(word)) add(segment);
    }
    end();
  }
  return lines;
}

/** One line, for the margins of a page. What it shortens is whole elsewhere. */
export function shortened(content: string, style: Style, width: number): string {
  const flat = content.replace(/\s+/g, " ").trim();
  if (widthOf(flat, style) <= width) return flat;
  return `${linesOf(flat, style, width - style.size)[0]}…`;
}

export const longestWord = (content: string, style: Style): number =>
  content.split(/[ \n]/).reduce((most, word) => Math.max(most, widthOf(word, style)), 0);

/** `x` is where the text starts, or its middle for an `align` of a half, or its end for 1. */
export const written = (text: string, style: Style, x: number, y: number, align = 0): Mark => ({
  kind: "text",
  ...style,
  text,
  x: align ? x - align * widthOf(text, style) : x,
  y,
});

function set(lines: string[], style: Style, width: number, align: number): Piece {
  const pitch = style.size * LEADING;
  return {
    height: lines.length * pitch,
    stretch: 0,
    draw(marks, x, y) {
      for (const [index, line] of lines.entries()) {
        const baseline = y + index * pitch + style.size * BASELINE;
        if (line) marks.push(written(line, style, x + align * width, baseline, align));
      }
    },
    cut(room, isForced) {
      const fewest = isForced ? 1 : FEWEST_LINES_ALONE;
      const fitting = Math.min(Math.floor(room / pitch), lines.length - fewest);
      if (fitting < fewest || (!isForced && lines.length <= FEW_LINES)) return undefined;
      const [first, rest] = [lines.slice(0, fitting), lines.slice(fitting)];
      return [set(first, style, width, align), set(rest, style, width, align)];
    },
  };
}

export const text =
  (content: string, style: Style, align = 0): Part =>
  (width) =>
    set(linesOf(content, style, width), style, width, align);

export const centred = (content: string, style: Style): Part => text(content, style, 0.5);

/** Lines that read upwards, over a narrow column. */
export const upright = (lines: string[], style: Style, height: number): Part =>
  drawing(height, (marks, area) => {
    const pitch = style.size * LEADING;
    const left = area.x + (area.width - lines.length * pitch) / 2 + style.size * BASELINE;
    for (const [index, line] of lines.entries()) {
      const [x, y] = [left + index * pitch, area.y + area.height - 3];
      marks.push({ kind: "text", ...style, text: line, x, y, angle: 90 });
    }
  });
