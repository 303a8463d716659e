/** Choices, as boxes to tick. */

import { display } from "../catalogue/display.ts";
import type { Field } from "../catalogue/index.ts";
import { type Mark, type Style, spoken } from "./marks.ts";
import { backed, drawing, type Part, padded, row, space, stack, sum } from "./pieces.ts";
import { text } from "./text.ts";
import { widthOf } from "./typeface.ts";

const SIDE = 7;
const INDENT = SIDE + 3;
const GAP = 7;
const OPTION: Style = { size: 7.5 };

interface Choice {
  value: unknown;
  label: string;
}

const YES_OR_NO: Choice[] = [
  { value: true, label: "Yes" },
  { value: false, label: "No" },
];

export const choicesOf = (field: Field): Choice[] =>
  field.type === "boolean" ? YES_OR_NO : (field.options ?? []);

function paintBox(marks: Mark[], x: number, y: number, isTicked: boolean, reads: string): void {
  if (reads) marks.push(spoken(reads, x, y + SIDE));
  marks.push({ kind: "box", x, y, width: SIDE, height: SIDE, rule: 0.6 });
  if (!isTicked) return;
  const [left, top, right, bottom] = [x + 1.3, y + 1.3, x + SIDE - 1.3, y + SIDE - 1.3];
  marks.push(
    {
      kind: "line",
      rule: 1.2,
      points: [
        [left, top],
        [right, bottom],
      ],
    },
    {
      kind: "line",
      rule: 1.2,
      points: [
        [left, bottom],
        [right, top],
      ],
    },
  );
}

/** A box alone. `reads` is what it says to someone who cannot see it. */
export const tickBox = (isTicked: boolean, reads: string, align = 0): Part =>
  drawing(SIDE + 3, (marks, { x, y, width }) => {
    paintBox(marks, x + align * (width - SIDE), y + 1.5, isTicked, reads);
  });

export const labelledBox = (label: string, isTicked: boolean, reads = ""): Part =>
  backed(
    padded(text(label, { ...OPTION, isBold: isTicked }), 1, 0, 1, INDENT),
    (marks, { x, y }, isFirst) => {
      if (isFirst) paintBox(marks, x, y + 1.8, isTicked, reads);
    },
  );

const widthOfChoice = ({ label }: Choice) => INDENT + widthOf(label, { ...OPTION, isBold: true });

/** Of all the choices in one line. */
export const widthOfChoices = (field: Field): number =>
  sum(choicesOf(field).map((choice) => widthOfChoice(choice) + GAP)) - GAP + 1;

/** In one line if they fit, and otherwise down as many columns as do. */
export const tickBoxes =
  (field: Field, value: unknown): Part =>
  (width) => {
    const choices = choicesOf(field);
    const parts = choices.map((choice) =>
      labelledBox(choice.label, [value].flat().includes(choice.value)),
    );
    const widths = choices.map((choice) => widthOfChoice(choice) + GAP);
    const spare = width + GAP - sum(widths);
    const across = Math.max(1, Math.floor((width + GAP) / Math.max(...widths)));
    const down = Math.ceil(parts.length / across);
    const columns = Array.from({ length: Math.ceil(parts.length / down) }, (_, index) =>
      stack(parts.slice(index * down, (index + 1) * down)),
    );
    const boxes =
      spare >= 0
        ? padded(row([...parts, space(0)], [...widths, spare]), 0, -GAP, 0, 0)
        : row(columns);
    const ticked = display(field, value);
    return backed(boxes, (marks, { x, y }, isFirst) => {
      if (ticked && isFirst) marks.push(spoken(`Ticked: ${ticked}.`, x, y + SIDE));
    })(width);
  };
