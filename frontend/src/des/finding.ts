/** Where the strings are in pasted text, among call signs, greetings and mail quoting. */

import { catalogue } from "../catalogue/index.ts";
import { type Mode, SPACE } from "../catalogue/values.ts";
import { matchAt } from "./grammar.ts";

const GAP = `[${SPACE}>]`;
const NAME = new RegExp(`(?:[Ii][Cc][Ss][ _-]*)?([0-9]+)(?:[ -]?([A-Za-z]{1,2}))?${GAP}*$`);
const MODE_WORD = new RegExp(`(^|[^A-Za-z])(NOT AN? |NO )?(EXERCISE|TEST)[${SPACE}>:*.-]*$`);
const FIRST_CODE = new RegExp(`${GAP}{0,200}[0-9][0-9${SPACE}>]{0,20}~`, "y");
const LINE_END = "\r\n|\r|\n";
const QUOTING = /(?:[ \t]{0,8}>){0,20}/y;
const LOOK_BACK = 60;

/** The beginning of a string: its mode word, form number and opening brace. */
export interface Head {
  start: number;
  body: number;
  form: string;
  mode?: Mode;
  /** Too like a string to be part of another one's text, so it cuts that one off. */
  isCertain: boolean;
}

export function findHeads(text: string): Head[] {
  const heads: Head[] = [];
  let previous = 0;
  for (const { index } of text.matchAll(/\{/g)) {
    const base = Math.max(previous, index - LOOK_BACK);
    const before = text.slice(base, index);
    previous = index + 1;
    const name = NAME.exec(before);
    const form = name ? name[1] + (name[2] ?? "").toUpperCase() : "";
    const hasCode = matchAt(FIRST_CODE, text, index + 1) !== null;
    if (!hasCode && !catalogue.has(form)) continue;
    const start = name ? name.index : before.length;
    const isCertain = hasCode && (name?.[1]?.length ?? 0) >= 3;
    const head: Head = { start: base + start, body: index + 1, form, isCertain };
    const word = MODE_WORD.exec(before.slice(0, start));
    if (word && !word[2]) {
      head.start = base + word.index + (word[1]?.length ?? 0);
      head.mode = word[3] === "EXERCISE" ? "exercise" : "test";
    }
    heads.push(head);
  }
  return heads;
}

/** How many of the sorted numbers are at most `limit`. */
function countUpTo(sorted: number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? 0) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

const endsOf = (text: string, pattern: RegExp): number[] =>
  Array.from(text.matchAll(pattern), (match) => match.index + match[0].length);

export class Lines {
  readonly #text: string;
  readonly #starts: number[];
  /** Columns count characters, and each of these takes two places in a JavaScript string. */
  readonly #pairs: number[];

  constructor(text: string) {
    this.#text = text;
    this.#starts = [0].concat(endsOf(text, new RegExp(LINE_END, "g")));
    this.#pairs = endsOf(text, /[\u{10000}-\u{10ffff}]/gu);
  }

  /** Both from 1. */
  locate(offset: number): { line: number; column: number } {
    const line = countUpTo(this.#starts, offset);
    const start = this.#starts[line - 1] ?? 0;
    const pairs = countUpTo(this.#pairs, offset) - countUpTo(this.#pairs, start);
    return { line, column: offset - start - pairs + 1 };
  }

  /** Nothing before `from` counts, so that a reading's text reads the same on its own. */
  quoteDepth(offset: number, from: number): number {
    const start = Math.max(from, this.#starts[countUpTo(this.#starts, offset) - 1] ?? 0);
    return (matchAt(QUOTING, this.#text, start) ?? "").split(">").length - 1;
  }
}

/** A stretch of text with line feeds for line ends and the first line's quoting taken off. */
export class Unquoted {
  readonly text: string;
  readonly #offsets = [0];
  readonly #shifts: number[];

  constructor(text: string, start: number, end: number, depth: number) {
    const quoting = depth ? `(?:(?:[ \\t]{0,8}>){1,${depth}} ?)?` : "";
    const lineEnd = new RegExp(`(?:${LINE_END})${quoting}`, "g");
    let removed = 0;
    this.#shifts = [start];
    this.text = text.slice(start, end).replace(lineEnd, (match: string, index: number) => {
      removed += match.length - 1;
      this.#offsets.push(index + match.length - removed);
      this.#shifts.push(start + removed);
      return "\n";
    });
  }

  original(offset: number): number {
    return offset + (this.#shifts[countUpTo(this.#offsets, offset) - 1] ?? 0);
  }
}
