/** A table with a narrow column for each kind of resource, as the 215 and the 209 have. */

import { numbered } from "../catalogue/display.ts";
import type { Field } from "../catalogue/index.ts";
import type { Level } from "./answer.ts";
import { bodyRow, cell, headingCell, headingRow, middleCell, TALL_ROW } from "./cells.ts";
import { THIN } from "./marks.ts";
import {
  atLeast,
  framed,
  headed,
  kept,
  middled,
  type Part,
  padded,
  repeated,
  ruledRow,
  space,
  stack,
  stretched,
  sum,
} from "./pieces.ts";
import { inCell } from "./table.ts";
import { CELL, centred, HEADING, LABEL, linesOf, longestWord, text, upright } from "./text.ts";

const USUAL_KINDS = 12;
const KIND_WIDTH = 22;
const KIND_HEIGHT = 66;
const MOST_KIND_LINES = 2;
const FIGURE_HEIGHT = 13;
const STYLE = { size: 7.5 };
/** In points. Text takes what is left by the kinds. */
const WIDTHS: Record<string, number> = { paragraph: 120, text: 54, time: 40, integer: 42 };

export interface Entry {
  level: Level;
  /** One for each of `figures`. */
  of(kind: string): string[];
}

export interface Crosstab {
  /** The ordinary columns, to the left and right of the kinds. */
  before: Field[];
  after: Field[];
  heading: string;
  kinds: string[];
  /** What each of an entry's lines counts. */
  figures: string[];
  entries: Entry[];
  blank: Level;
  totals: { label: string; of(kind: string): string; ofAll: string }[];
}

const figure = (words: string, isBold = false): Part =>
  middled(padded(centred(words, { size: words.length > 4 ? 6.5 : CELL.size, isBold }), 1, 0.5));

/** A name too long to stand over its column is given in a note. */
function kindHeadings(kinds: (string | undefined)[]): { headings: Part[]; notes: Part[] } {
  const notes: Part[] = [];
  const headings = kinds.map((kind = "") => {
    const lines = linesOf(kind, STYLE, KIND_HEIGHT - 5);
    if (lines.length <= MOST_KIND_LINES) return upright(lines, STYLE, KIND_HEIGHT);
    const name = `Note ${notes.length + 1}`;
    notes.push(framed(cell(text(`${name}: ${kind}`, STYLE)), THIN));
    return upright([name], STYLE, KIND_HEIGHT);
  });
  return { headings, notes };
}

function sheet(tab: Crosstab, kinds: (string | undefined)[], width: number, isLast: boolean): Part {
  const labelWidth = longestWord(tab.figures.join(" "), LABEL) + 6;
  const inner = [labelWidth, ...kinds.map(() => KIND_WIDTH)];
  const liked = (fields: Field[]) => fields.map(({ type }) => WIDTHS[type] ?? 54);
  const scale = (width - sum(inner)) / sum(liked([...tab.before, ...tab.after]));
  const [left, right] = [tab.before, tab.after].map((fields) =>
    liked(fields).map((each) => each * scale),
  ) as [number[], number[]];
  const widths = [...left, sum(inner), ...right];
  const across = (fields: (field: Field) => Part, middle: Part) => [
    ...tab.before.map(fields),
    middle,
    ...tab.after.map(fields),
  ];
  const { headings, notes } = kindHeadings(kinds);
  const heading = headingRow(
    across(
      (field) => headingCell(numbered(field)),
      stack([headingCell(tab.heading), ruledRow([space(0), ...headings], inner)]),
    ),
    widths,
  );
  const entry = ({ level, of }: Entry): Part => {
    const columns = kinds.map((kind) => (kind === undefined ? [] : of(kind)));
    const lines = tab.figures.map((label, line) => {
      const cells = columns.map((figures) => figure(figures[line] ?? ""));
      const ruled = ruledRow([middleCell(text(label, LABEL)), ...cells], inner);
      return stretched(atLeast(FIGURE_HEIGHT, ruled), 1);
    });
    const cells = across((field) => cell(inCell(level, field, STYLE)), stack(lines));
    return stretched(bodyRow(cells, widths), 0);
  };
  const totals = tab.totals.map(({ label, of, ofAll }) =>
    bodyRow(
      [
        middleCell(text(label, HEADING, 1)),
        ...kinds.map((kind) => figure(kind === undefined ? "" : of(kind), true)),
        middleCell(text(isLast ? `All kinds: ${ofAll}` : "", { ...STYLE, isBold: true })),
      ],
      [sum(left) + labelWidth, ...inner.slice(1), sum(right)],
      FIGURE_HEIGHT + 2,
    ),
  );
  const blanks = isLast ? [repeated(entry({ level: tab.blank, of: () => [] }), 0)] : [];
  const body = [...tab.entries.map(entry), ...blanks, kept(stack(totals), TALL_ROW), ...notes];
  return headed(heading, stack(body));
}

/** More kinds than fit across the page go in a further table, with the same rows. */
export const crosstab =
  (tab: Crosstab): Part =>
  (width) => {
    const fields = [...tab.before, ...tab.after];
    const others = sum(fields.map(({ type }) => WIDTHS[type] ?? 54));
    const fitting = Math.floor((width - others - 40) / KIND_WIDTH);
    const across = Math.max(1, Math.min(fitting, Math.max(USUAL_KINDS, tab.kinds.length)));
    const count = Math.max(1, Math.ceil(tab.kinds.length / across));
    const sheets = Array.from({ length: count }, (_, index) => {
      const kinds = Array.from({ length: across }, (_, at) => tab.kinds[index * across + at]);
      return sheet(tab, kinds, width, index === count - 1);
    });
    return stack(sheets)(width);
  };
