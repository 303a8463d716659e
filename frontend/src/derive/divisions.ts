/** Whether two ways of writing a division or group mean the same one. */

import { squeeze } from "../catalogue/values.ts";

/** "A", "Div A" and "Division A" are one division. */
const bare = (name: unknown) =>
  squeeze(
    String(name ?? "")
      .toLowerCase()
      .replace(/\b(division|div|group|grp|branch)\b\.?/g, ""),
  );
export const isSameUnit = (one: unknown, other: unknown) =>
  bare(one) !== "" && bare(one) === bare(other);

const UNIT = String.raw`\b(?:div(?:ision)?s?|groups?|grps?)\b[.:]?\s*`;
/** B, AB, 3 or A-1. */
const DESIGNATOR = String.raw`(?:[a-z]{1,2}-?\d+|\d+[a-z]?|[a-z]{1,2})\b`;
const THROUGH = String.raw`\s*(?:[-–—]|\b(?:to|through|thru)\b)\s*(?:${UNIT})?`;
const RANGE = String.raw`\b(${DESIGNATOR})(?:${THROUGH}(${DESIGNATOR}))?`;
const AND = String.raw`\s*(?:,\s*(?:and\b|&)|[,;/&+]|\b(?:and|or)\b)\s*`;
const LIST = `${UNIT}(${RANGE}(?:${AND}${RANGE})*)`;
/** What may follow a bare letter or number, as in "A Tactical". */
const PURPOSE = String.raw`[\s:–—-]+(?:tactical|tac|ops|operations)(?:\s+(?:net|channel))?`;

function isInRange(name: string, first: string, last = first): boolean {
  const all = [first, name, last];
  if (all.every((each) => /^\d+$/.test(each)))
    return Number(first) <= Number(name) && Number(name) <= Number(last);
  const areAlike = all.every((each) => /^[a-z]+$/.test(each) && each.length === name.length);
  return name === first || name === last || (areAlike && first < name && name < last);
}

const wordsOf = (text: string) => ` ${text.match(/[\p{L}\p{N}]+/gu)?.join(" ")} `;

/** Whether a division is named: alone, among other words, in a list or within a range. */
export function isNamedIn(assignment: string, division: unknown): boolean {
  // The "a" of "Div B and a medic" is no division.
  const text = assignment
    .replace(
      /(\band|\bor|\bto|[-–—,;/&+])\s+a\s+(?!(?:and|or|to|through|thru)\b)(?=\p{L})/gu,
      "$1 ~ ",
    )
    .toLowerCase();
  const parts = text.split(new RegExp(AND));
  if (parts.some((part) => isSameUnit(part, division))) return true;
  const name = bare(division);
  if (!new RegExp(`^${DESIGNATOR}$`).test(name)) {
    const title = String(division).toLowerCase().replace(new RegExp(UNIT, "g"), "");
    return /[\p{L}\p{N}]/u.test(title) && wordsOf(text).includes(wordsOf(title));
  }
  // A letter or number among other words is a division only when it is called one, or given a purpose.
  return [...[...text.matchAll(new RegExp(LIST, "g"))].map(([, list = ""]) => list), text]
    .flatMap((list) => list.split(new RegExp(AND)))
    .some((part) => {
      const [, first, last] = new RegExp(`^${RANGE}(?:${PURPOSE})?$`).exec(part.trim()) ?? [];
      return first !== undefined && isInRange(name, first, last);
    });
}
