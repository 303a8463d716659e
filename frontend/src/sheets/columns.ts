/** Which column of a table a header names. forms/exchange/sheets/columns.py is the same. */

import NAMES from "../../../forms/exchange/sheets/names.json" with { type: "json" };
import type { Field } from "../catalogue/index.ts";

export interface Target {
  key: string;
  label: string;
  field?: Field;
}

interface Match {
  key: string;
  rank: number;
}

/** Narrow or wide band, which a form writes after the frequency. */
export const WIDTHS = new Map([
  ["rx_width", "RX narrow or wide"],
  ["tx_width", "TX narrow or wide"],
]);
/** Below this, a header only shares words with a name. */
const SURE = 2;
const LONGEST_HEADER = 120;
const SPELT = new Map(Object.entries(NAMES.words));
const OTHER_NAMES = new Map(Object.entries(NAMES.columns));

/** A table within this one takes its own paste. */
export function targetsOf({ columns = [] }: Field): Target[] {
  const own = columns
    .filter(({ type, total }) => !total && !["rows", "signature", "sketch", "photo"].includes(type))
    .map((field) => ({ key: field.key, label: field.label, field }));
  const widths = own.some(({ key }) => key === "rx_frequency") ? [...WIDTHS] : [];
  return [...own, ...widths.map(([key, label]) => ({ key, label }))];
}

/** Sorted, and without case, accents, plurals, abbreviations or a block's number. */
export function wordsOf(text: string): string[] {
  const plain = text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/([a-z])(?=[A-Z][a-z])/g, "$1 ")
    .toLowerCase()
    .replace(/^\s*\d+[a-z]?[.)]\s|['\u2019]s\b|\(s\)/g, "")
    .replaceAll("#", " number ");
  const words = (plain.match(/[a-z0-9]+/g) ?? [])
    .flatMap((word) => (SPELT.get(word) ?? word).split(" "))
    .map((word) => word.replace(/ies$/, "y").replace(/(...)s$/, "$1"));
  return [...new Set(words.filter(Boolean))].sort();
}

const bare = (text: string) => wordsOf(text.replace(/\([^()]*\)/g, " "));
export const isSame = (one: string[], other: string[]): boolean => one.join() === other.join();
const isWithin = (few: string[], many: string[]) =>
  few.length < many.length && few.every((word) => many.includes(word));

function namesOf(table: Field): (Match & { name: string[] })[] {
  return targetsOf(table).flatMap(({ key, label, field }) => {
    const named = (rank: number, name: string[]) => ({ key, rank, name });
    if (!field) return [named(6, wordsOf(label))];
    const others = [`${table.key}.${key}`, key].flatMap((each) => OTHER_NAMES.get(each) ?? []);
    return [
      named(5, wordsOf(label)),
      named(4, wordsOf(key)),
      ...others.map((each) => named(3, wordsOf(each))),
      named(SURE, bare(label)),
    ];
  });
}

function candidates(header: string, names: ReturnType<typeof namesOf>): Match[] {
  const [words, shorter] = [wordsOf(header), bare(header)];
  if (!words.length) return [];
  const widths = names.map(({ key }) => key).filter((key) => WIDTHS.has(key));
  if (widths.length && NAMES.widths.some((each) => isSame(wordsOf(each), words))) {
    const sides = widths.filter((key) => words.includes(key.slice(0, 2)));
    return (sides.length ? sides : widths).map((key) => ({ key, rank: 3 }));
  }
  const found = [
    ...names.filter(({ name }) => isSame(name, words)),
    ...names.filter(({ name }) => isSame(name, shorter)).map(({ key }) => ({ key, rank: SURE })),
  ];
  if (found.length) return found;
  const held = names.filter(({ name }) => name.length > 1 && isWithin(name, words));
  const longest = Math.max(...held.map(({ name }) => name.length));
  const near = held.length
    ? held.filter(({ name }) => name.length === longest)
    : names.filter(({ name, rank }) => rank === 5 && isWithin(words, name));
  const keys = [...new Set(near.map(({ key }) => key))];
  return keys.length === 1 ? keys.map((key) => ({ key, rank: 1 })) : [];
}

/** Each column goes into one target. Only halves, such as a date and time, share one. */
export function match(cells: string[], table: Field): Match[] {
  const [header, names] = [cells.map((c) => (c.length > LONGEST_HEADER ? "" : c)), namesOf(table)];
  const found: Match[] = header.map(() => ({ key: "", rank: 0 }));
  const pairs = header.flatMap((cell, at) =>
    candidates(cell, names).map((one) => ({ ...one, at })),
  );
  for (const { at, key, rank } of pairs.sort((one, other) => other.rank - one.rank)) {
    if (!found[at]?.key && found.every((other) => other.key !== key)) found[at] = { key, rank };
  }
  const words = header.map(wordsOf);
  return found.map((own, at) => {
    const halves = Object.entries(NAMES.halves).flatMap(([second, first]) => {
      const mine = words[at] ?? [];
      const other = [...new Set(mine.map((word) => (word === second ? first : word)))].sort();
      return mine.includes(second)
        ? found.filter(({ key }, place) => key && isSame(words[place] ?? [], other))
        : [];
    });
    const paired = NAMES.pairs.map(wordsOf);
    const isPaired = (place: number) => paired.some((each) => isSame(each, words[place] ?? []));
    const mate = found.findIndex(({ key }, place) => key && isPaired(place));
    const isMate = !own.key && isPaired(at) && !isSame(words[mate] ?? [], words[at] ?? []);
    return (own.rank < SURE && halves.at(-1)) || (isMate && found[mate]) || own;
  });
}

/** How well a row serves as the table's header. 0 if it does not. */
export function score(header: string[], table: Field): number {
  const filled = header.filter((cell) => cell.trim()).length;
  const ranks = match(header, table).flatMap(({ key, rank }) => (key ? [rank] : []));
  const sure = ranks.filter((rank) => rank >= SURE).length;
  if (!sure || (sure < Math.min(2, filled) && 2 * sure < filled)) return 0;
  return ranks.length + ranks.reduce((sum, rank) => sum + rank) / 100;
}
