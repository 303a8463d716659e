/** Short names that survive being read aloud, as in forms/reference.py. */

export const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const REFERENCE_LENGTH = 8;
export const TAG_LENGTH = 4;

export const REFERENCE = new RegExp(`^[${ALPHABET}]{${REFERENCE_LENGTH}}$`);
export const ROW_ID = /^[A-Za-z0-9-]{1,40}$/;
const STAMP = new RegExp(`^(?:([${ALPHABET}]{${TAG_LENGTH}})-)?([1-9][0-9]{0,5})$`);

/** The newest revision number of each device, by tag. */
export type Seen = Record<string, number>;

/** A revision's stamp, and what its author had seen. The form's first device has the empty tag. */
export interface Lineage {
  tag: string;
  number: number;
  seen: Seen;
}

export const FIRST: Lineage = { tag: "", number: 1, seen: {} };

export function base32(number: number, length: number): string {
  const digit = (place: number) => ALPHABET[Math.floor(number / 32 ** place) % 32];
  return Array.from({ length }, (_, index) => digit(length - 1 - index)).join("");
}

export const referenceOf = (formId: string): string =>
  base32(Number.parseInt(formId.replaceAll("-", "").slice(0, 10), 16), REFERENCE_LENGTH);

/** Base 32 as someone typed it, in any case, with I, L or O for 1 and 0. */
export const asSpelled = (typed: string): string =>
  typed.toUpperCase().replace(/[IL]/g, "1").replaceAll("O", "0");

/** The id that a row has when the string names none; `previous` is empty for the first. */
export function nextRowId(previous: string): string {
  const match = /^(.*?)([1-9][0-9]{0,8})$/.exec(previous);
  return match ? `${match[1]}${Number(match[2]) + 1}` : `${previous}1`;
}

export const stamp = (tag: string, number: number): string =>
  tag ? `${tag}-${number}` : String(number);

export function writeLineage({ tag, number, seen }: Lineage): string {
  const others = Object.keys(seen).filter((other) => other !== tag);
  return [stamp(tag, number), ...others.sort().map((each) => stamp(each, seen[each] ?? 0))].join(
    ".",
  );
}

export function parseLineage(text: string): Lineage | null {
  const stamps: [string, number][] = [];
  for (const part of text.split(".")) {
    const match = STAMP.exec(part);
    if (!match) return null;
    stamps.push([match[1] ?? "", Number(match[2])]);
  }
  const [own, ...others] = stamps;
  if (!own || new Map(stamps).size < stamps.length) return null;
  if (others.some(([, number]) => number >= own[1])) return null;
  return { tag: own[0], number: own[1], seen: Object.fromEntries(others) };
}
