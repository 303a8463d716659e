/**
 * An organization chart, from a block with the chart layout. The standard boxes are fields. Each row
 * of `organization` is a further box if it reports to one, or else another person in the box of its
 * position: a unified commander, or a deputy.
 */

import { type Block, catalogue } from "./index.ts";
import { isSamePosition, titleOf } from "./scalars.ts";
import { isRows, type Values } from "./values.ts";

export const ORGANIZATION = "organization";

export interface Person {
  name: string;
  agency: string;
  isDeputy: boolean;
}

export interface Box {
  /** What a row's `position` or `reports_to` says to mean this box. */
  position: string;
  title: string;
  people: Person[];
  /** Drawn beside the line of command, not on it. */
  isStaff: boolean;
  children: Box[];
  /** The standard fields that fill it, and the rows. An added box's first row is what makes it. */
  keys: string[];
  rowIds: string[];
}

const text = (value: unknown): string => String(value ?? "").trim();

export const newBox = (position: string, isStaff = false): Box => ({
  position,
  title: titleOf(position),
  people: [],
  isStaff,
  children: [],
  keys: [],
  rowIds: [],
});

export const allBoxes = (box: Box): Box[] => [box, ...box.children.flatMap(allBoxes)];

/** Every standard box is there, staffed or not. Nothing that was entered is left out. */
export function chartOf(block: Block, values: Values): Box {
  const boxes: Box[] = [];
  const parents = new Map<Box, string>();
  const find = (position: string) =>
    position ? boxes.find((box) => isSamePosition(box.position, position)) : undefined;
  for (const { key, chart } of block.fields) {
    if (!chart) continue;
    const box = find(chart.box) ?? newBox(chart.box, chart.is_staff);
    if (!boxes.includes(box)) parents.set(box, chart.under ?? "") && boxes.push(box);
    box.keys.push(key);
    const [said, [first]] = [text(values[key]), box.people];
    if (said && chart.part === "agency" && first) first.agency = said;
    else if (said && chart.part === "agency")
      box.people.push({ name: "", agency: said, isDeputy: false });
    else if (said) box.people.push({ name: said, agency: "", isDeputy: chart.part === "deputy" });
  }
  const rows = isRows(values[ORGANIZATION]) ? values[ORGANIZATION] : [];
  const placed = (row: Values) => Boolean(text(row.reports_to));
  for (const row of [...rows.filter(placed), ...rows.filter((each) => !placed(each))]) {
    const box = (placed(row) ? undefined : find(text(row.position))) ?? newBox(text(row.position));
    if (!boxes.includes(box)) parents.set(box, text(row.reports_to)) && boxes.push(box);
    box.rowIds.push(String(row.id));
    const person = {
      name: text(row.name),
      agency: text(row.agency),
      isDeputy: row.is_deputy === true,
    };
    if (person.name || person.agency) box.people.push(person);
  }
  const [root = newBox("IC"), ...others] = boxes;
  for (const box of others) {
    const parent = find(parents.get(box) ?? "");
    // A box whose parent is unknown, or lies under itself, hangs from the commander.
    (parent && !allBoxes(box).includes(parent) ? parent : root).children.push(box);
  }
  return root;
}

/** Without the standard boxes that are empty and have nothing under them. */
export function staffed(box: Box): Box {
  const children = box.children
    .map(staffed)
    .filter((child) => child.people.length || child.rowIds.length || child.children.length);
  return { ...box, children };
}

/** The boxes that usually stand under a position, as the 203 has them. */
export function usualUnder(position: string): string[] {
  const places = (catalogue.get("203")?.fields ?? []).flatMap(({ chart }) => chart ?? []);
  return [
    ...new Set(
      places.filter(({ under }) => under && isSamePosition(under, position)).map(({ box }) => box),
    ),
  ];
}
