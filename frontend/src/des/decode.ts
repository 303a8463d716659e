/** Any text to the forms in it. Nothing is thrown: what cannot be read is a located fault. */

import { catalogue } from "../catalogue/index.ts";
import * as limits from "../catalogue/limits.ts";
import { SPACE, utf8 } from "../catalogue/values.ts";
import type { Copy } from "./envelope.ts";
import { findHeads, type Head, Lines, Unquoted } from "./finding.ts";
import { GrammarError, Parser } from "./grammar.ts";
import { Interpreter } from "./interpret.ts";

const ALTERED = "Altered in transit: the string does not match its check. Ask for it again.";
const UNCHECKED = "Altered in transit: the string has a reference but no check. Ask for it again.";
const UNWRAPPED = "Line breaks added in transit were taken out, and the check confirms the result.";
export const NO_STRING = "No ICS-DES string was found. One looks like 213{24~IC|26~Text}.";
const NO_START = "This is the end of a string whose beginning is missing.";
const EARLY_END = "The string goes on after this }. In text, write } as \\>.";
export const TOO_LONG = "The text is longer than the limit of 1 MB.";

const FIELD_START = new RegExp(`\\|[${SPACE}]{0,20}[0-9]{1,3}~`);

export interface Fault {
  cause: string;
  line: number;
  column: number;
}

/** One string. The readings of a text share it out whole, chatter included, in `text`. */
export interface Reading {
  text: string;
  /** With a fault, this is only what could be read, and must not be filed. */
  copy?: Copy;
  warnings: string[];
  fault?: Fault;
  isAltered: boolean;
  /** Where the string itself lies in the whole text. */
  span?: [number, number];
  /** What its check is or would be. A receipt names the string by this. */
  digest?: string;
}

interface Attempt {
  read: Interpreter;
  error: GrammarError | null;
  end: number;
}

export const describeFault = ({ line, column, cause }: Fault): string =>
  `Line ${line}, column ${column}: ${cause}`;

function refused(cause: string, place: Omit<Fault, "cause">, rest: Partial<Reading> = {}): Reading {
  return { text: "", warnings: [], isAltered: false, fault: { cause, ...place }, ...rest };
}

/** At least one reading. */
export function decode(text: string): Reading[] {
  if (text.length > limits.PASTED_BYTES || utf8(text).length > limits.PASTED_BYTES) {
    return [refused(TOO_LONG, { line: 1, column: 1 }, { text })];
  }
  const [lines, heads] = [new Lines(text), findHeads(text)];
  const bounds = boundsOf(heads, text.length);
  const found: [Reading, number][] = [];
  let done = 0;
  const lookForFragment = (end: number) => {
    const fragment = text.slice(done, end).search(FIELD_START);
    if (fragment >= 0) found.push([refused(NO_START, lines.locate(done + fragment)), end]);
  };
  for (const [index, head] of heads.entries()) {
    if (head.start < done) continue;
    lookForFragment(head.start);
    const [reading, end] = readOne(
      text,
      lines,
      head,
      found.at(-1)?.[1] ?? 0,
      bounds[index] ?? text.length,
    );
    found.push([reading, end]);
    done = end;
  }
  lookForFragment(text.length);
  if (!found.length) return [refused(NO_STRING, { line: 1, column: 1 }, { text })];
  return found.map(([reading, end], index) => ({
    ...reading,
    text: text.slice(found[index - 1]?.[1] ?? 0, index === found.length - 1 ? undefined : end),
  }));
}

/** How far each string may run. */
function boundsOf(heads: Head[], length: number): number[] {
  const bounds: number[] = [];
  let [nextCertain, nextAny] = [length, length];
  for (const head of [...heads].reverse()) {
    bounds.push(head.isCertain ? nextCertain : nextAny);
    nextAny = head.start;
    if (head.isCertain) nextCertain = head.start;
  }
  return bounds.reverse();
}

function readOne(
  text: string,
  lines: Lines,
  head: Head,
  from: number,
  bound: number,
): [Reading, number] {
  const source = new Unquoted(text, head.body, bound, lines.quoteDepth(head.body - 1, from));
  const first = attempt(head.form, source.text);
  const unwrapped = unwrap(head.form, source.text, first);
  const { read, end } = { ...(unwrapped ?? first), end: first.end };
  let { error } = first;
  if (!error && !read.isVerified && goesOn(source.text.slice(end))) {
    error = new GrammarError(EARLY_END, end - 1);
  }
  const { copy } = read;
  if (head.mode) copy.mode ??= head.mode;
  const warnings = unwrapped ? [UNWRAPPED, ...read.warnings] : read.warnings;
  if (!catalogue.has(head.form)) {
    const cause = head.form ? `There is no form ${head.form}.` : "The form number is missing.";
    return [refused(cause, lines.locate(head.start), { copy }), bound];
  }
  if (error) {
    return [
      refused(error.cause, lines.locate(source.original(error.offset)), { copy, warnings }),
      bound,
    ];
  }
  const isAltered = !read.isVerified && (read.check !== null || Boolean(copy.reference));
  if (isAltered) warnings.unshift(read.check === null ? UNCHECKED : ALTERED);
  const span: [number, number] = [head.start, source.original(end - 1) + 1];
  return [{ text: "", copy, warnings, isAltered, span, digest: read.digest }, span[1]];
}

/** Our strings hold no bare line breaks, so any here came from a mail program or terminal. */
function unwrap(form: string, source: string, first: Attempt): Attempt | undefined {
  const body = source.slice(0, first.end);
  if (first.error || first.read.isVerified || !first.read.check || !body.includes("\n")) return;
  return [" ", ""]
    .map((joint) => attempt(form, body.replaceAll("\n", joint)))
    .find((again) => !again.error && again.read.isVerified);
}

function attempt(form: string, source: string): Attempt {
  const parser = new Parser(source);
  let error: GrammarError | null = null;
  try {
    parser.parse();
  } catch (thrown) {
    if (!(thrown instanceof GrammarError)) throw thrown;
    error = thrown;
  }
  const read = new Interpreter(form, catalogue.get(form), parser.nodes);
  return { read, error: error ?? read.error, end: parser.offset };
}

/** Whether a stray } in the text closed the string early, which would shorten the message. */
function goesOn(after: string): boolean {
  const [line = ""] = after.split(/[\n{]/, 1);
  return line.includes("}") || FIELD_START.test(line);
}
