/** The organization chart: command on top, staff beside the line, and sections in columns. */

import {
  allBoxes,
  type Box,
  chartOf,
  newBox,
  ORGANIZATION,
  type Person,
  staffed,
  usualUnder,
} from "../catalogue/chart.ts";
import type { Block } from "../catalogue/index.ts";
import { isSamePosition, titleOf } from "../catalogue/scalars.ts";
import { isFilled } from "../catalogue/shown.ts";
import { isBlank, isRows, type Values } from "../catalogue/values.ts";
import { TALL_ROW } from "./cells.ts";
import { rule, spoken } from "./marks.ts";
import {
  backed,
  framed,
  kept,
  lowered,
  type Part,
  padded,
  row,
  space,
  stack,
  sum,
} from "./pieces.ts";
import { centred, HEADING, LABEL, VALUE } from "./text.ts";

const GAP = 8;
const INDENT = 10;
/** How far below a box's top a line from the side meets it. */
const ELBOW = 9;
const NARROWEST = 66;
const NARROWEST_COLUMN = 100;
const WIDEST = 170;
/** A section with more boxes than this takes another column, if one is free. */
const LONG_COLUMN = 7;

interface Drawn extends Box {
  children: Drawn[];
  /** Said in words where no line shows it. */
  reportsTo?: string;
}

const emptyBox = (position: string): Drawn => newBox(position);

function withUsualBoxes(box: Box): Drawn {
  const usual = box.children.length ? box.children : usualUnder(box.position).map(emptyBox);
  const open = box.position === "OSC" ? Array(3).fill(emptyBox("Branch, division or group")) : [];
  return { ...box, children: [...usual.map(withUsualBoxes), ...open] };
}

/** A box may name a superior that the chart does not have. */
function withStrays(box: Box, rows: Values[], parent?: Box): Drawn {
  const named = rows.find(({ id }) => String(id) === box.rowIds[0])?.reports_to;
  const isStray = !isBlank(named) && !isSamePosition(named, parent?.position);
  return {
    ...box,
    reportsTo: isStray ? titleOf(String(named)) : undefined,
    children: box.children.map((child) => withStrays(child, rows, box)),
  };
}

function person({ name, agency, isDeputy }: Person): Part {
  const deputy = backed(centred("Deputy", LABEL), (marks, { x, y }) => {
    marks.push(spoken("Yes,", x, y + LABEL.size));
  });
  const lines = [
    ...(isDeputy ? [deputy] : []),
    ...(name ? [centred(name, VALUE)] : []),
    ...(agency ? [centred(agency, LABEL)] : []),
  ];
  return padded(stack(lines), 1, 0, 0);
}

function card({ title, people, reportsTo }: Drawn, across = 1): Part {
  const lines: Part[] = [];
  for (let first = 0; first < people.length; first += across)
    lines.push(row(people.slice(first, first + across).map(person)));
  const content = stack([
    centred(title, HEADING),
    ...(lines.length ? lines : [space(22)]),
    ...(reportsTo ? [centred(`Reports to ${reportsTo}`, LABEL)] : []),
  ]);
  return kept(stack([framed(padded(content, 2, 3), 0.8), space(0)]), TALL_ROW);
}

const narrowed =
  (part: Part, most: number): Part =>
  (width) =>
    padded(part, 0, Math.max(0, width - most) / 2)(width);

/** Too deep to indent further, so each says whom it reports to. */
const flattened = (box: Drawn): Drawn[] => [
  { ...box, children: [] },
  ...box.children.flatMap((child) => flattened({ ...child, reportsTo: box.title })),
];

/** Boxes one under another, each joined to a line down their left. */
const list =
  (boxes: Drawn[]): Part =>
  (width) => {
    const shown = width - 2 * INDENT < NARROWEST ? boxes.flatMap(flattened) : boxes;
    const parts = shown.map((box, index) => {
      const branch = lowered(padded(stack([card(box), list(box.children)]), 0, 0, 0, INDENT), GAP);
      return backed(branch, (marks, { x, y, height }, isFirst) => {
        const [line, elbow] = [x + INDENT / 2, y + GAP + ELBOW];
        if (isFirst) marks.push(rule([line, y], [line, elbow], [x + INDENT, elbow]));
        if (index < shown.length - 1) marks.push(rule([line, y], [line, y + height]));
      });
    });
    return stack([...parts, space(0)])(width);
  };

const sizeOf = (box: Box) => allBoxes(box).length;

/** In order, in at most `count` columns of about the same length. */
function dealt(boxes: Drawn[], count: number): Drawn[][] {
  const each = sum(boxes.map(sizeOf)) / count;
  const columns = Array.from({ length: count }, (): Drawn[] => []);
  let before = 0;
  for (const box of boxes) {
    columns[Math.floor((before + sizeOf(box) / 2) / each)]?.push(box);
    before += sizeOf(box);
  }
  return columns.filter((column) => column.length);
}

/** Columns that hang from one line. `drop` is how far into a column of some width its own is. */
function hung(columns: Part[], weights: number[], drop: (width: number) => number): Part {
  return backed(lowered(row(columns, weights), GAP), (marks, { x, y, width }, isFirst) => {
    if (!isFirst) return;
    const unit = width / sum(weights);
    const [middle, level] = [x + width / 2, y + GAP];
    const drops = weights.map(
      (weight, index) => x + sum(weights.slice(0, index)) * unit + drop(weight * unit),
    );
    marks.push(
      rule([middle, y], [middle, level]),
      rule([Math.min(middle, ...drops), level], [Math.max(middle, ...drops), level]),
    );
  });
}

function lists(boxes: Drawn[], count: number): Part {
  const columns = dealt(boxes, count).map(list);
  return hung(
    columns,
    columns.map(() => 1),
    () => INDENT / 2,
  );
}

function section(box: Drawn, count: number): Part {
  const top = backed(lowered(narrowed(card(box), 1.5 * WIDEST), GAP), (marks, area, isFirst) => {
    const middle = area.x + area.width / 2;
    if (isFirst) marks.push(rule([middle, area.y], [middle, area.y + GAP]));
  });
  const whole = stack([top, count > 1 ? lists(box.children, count) : list(box.children), space(0)]);
  return padded(narrowed(whole, count * WIDEST), 0, GAP / 2);
}

const sections =
  (boxes: Drawn[]): Part =>
  (width) => {
    const free = Math.max(1, Math.floor(width / NARROWEST_COLUMN));
    if (boxes.length > free) return lists(boxes, free)(width);
    const shares = boxes.map((box) => ({ box, count: 1 }));
    const length = ({ box, count }: (typeof shares)[number]) =>
      count < box.children.length ? sizeOf(box) / count : 0;
    for (let taken = boxes.length; taken < free; taken++) {
      const longest = shares.reduce((one, other) => (length(other) > length(one) ? other : one));
      if (length(longest) > LONG_COLUMN) longest.count++;
    }
    const columns = shares.map(({ box, count }) => section(box, count));
    return hung(
      columns,
      shares.map(({ count }) => count),
      (column) => column / 2,
    )(width);
  };

export function chart(block: Block, values: Values): Part {
  const whole = chartOf(block, values);
  const rows = isRows(values[ORGANIZATION]) ? values[ORGANIZATION] : [];
  const root = isFilled(block, values) ? withStrays(staffed(whole), rows) : withUsualBoxes(whole);
  const commanders = root.people.filter(({ isDeputy }) => !isDeputy).length;
  const across = commanders > 1 ? Math.min(root.people.length, 4) : 1;
  const title = commanders > 1 ? `Unified Command (${root.title}s)` : root.title;
  const command = narrowed(card({ ...root, title }, across), Math.max(WIDEST, across * 115));
  const [staff, line] = [true, false].map((wanted) =>
    root.children.filter(({ isStaff }) => isStaff === wanted),
  ) as [Drawn[], Drawn[]];
  const beside: Part = (width) => {
    const left = (width - INDENT) / 2;
    return padded(list(staff), 0, Math.max(0, width - left - WIDEST), 0, left)(width);
  };
  const trunk = backed(beside, (marks, { x, y, width, height }) => {
    if (line.length) marks.push(rule([x + width / 2, y], [x + width / 2, y + height]));
  });
  return padded(stack([command, trunk, ...(line.length ? [sections(line)] : []), space(0, 1)]), 4);
}
