/** Where the parts and signals are in a text. */

import { ALPHABET, asSpelled } from "../catalogue/reference.ts";
import { utf8 } from "../catalogue/values.ts";
import * as alphabets from "./alphabets.ts";
import { LONGEST } from "./channels.ts";
import * as parts from "./parts.ts";
import { readSignal, SIGNAL, type Signal } from "./signals.ts";

const RUN = "[!-Z_a-z]";
const GAP = "[ \\t\\n\\r\\f\\v\\xa0>]";
const BREAK = "(?:\\r\\n|\\r|\\n)";
const LETTER_MARK = `Q${GAP}{0,9}X${GAP}{0,9}([JKM])`;

const START = new RegExp(
  `![+#%](?=${RUN}{5})|![0-9A-Z]{5}${GAP}|${LETTER_MARK}|\\bQX[ARW]\\b`,
  "gi",
);
const TOKEN = new RegExp(`${RUN}{1,${LONGEST + 2}}`, "y");
const WRAPPED = new RegExp(
  `[ \\t]{0,8}${BREAK}(?:(?:[ \\t]{0,8}>){0,20} )?(${RUN}{1,${LONGEST}})`,
  "y",
);
const HEADING = `!([0-9A-Z]{5})${GAP}+([1-9][0-9]{0,2})/([1-9][0-9]{0,2})${GAP}+([0-9A-Z]{4}):`;
const HEADING_HERE = new RegExp(HEADING, "iy");
const LETTER = new RegExp(`${GAP}{0,40}([0-9A-Z])`, "iy");
const LINE_BREAK = new RegExp(`${BREAK}(?:(?:[ \\t]{0,8}>){1,20} ?)?`, "g");
const MOST_LINES = 12;
const START_HERE = new RegExp(START, "iy");
const SPACE = new RegExp(GAP.replace(">", ""), "g");
// Trying every ending of a damaged part is slow. After so many, each gets one short look.
const PATIENCE = 50;

export interface Found {
  start: number;
  end: number;
  part?: parts.Part;
  signal?: Signal;
  /** Of a part whose check fails: what its heading says, which may be the damage. */
  guess?: parts.Part;
}

function at(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

const endOf = (match: RegExpExecArray) => match.index + match[0].length;

export function* find(text: string): Generator<Found> {
  let misses = 0;
  for (let mark = at(START, text, 0); mark; ) {
    const found: Found | null = misses < PATIENCE ? read(text, mark) : glance(text, mark);
    if (found) yield found;
    if (found && !found.part && !found.signal) misses++;
    mark = at(START, text, found ? found.end : mark.index + 1);
  }
}

const isWide = (mark: RegExpExecArray) => parts.WIDE_MARKS.includes(mark[0].slice(0, 2));

function read(text: string, mark: RegExpExecArray): Found | null {
  const start = mark.index;
  if (mark[1]) return letters(text, mark);
  if (isWide(mark)) return wide(text, start);
  if (mark[0].startsWith("!")) return readable(text, start);
  const signal = at(SIGNAL, text, start);
  return signal && { start, end: endOf(signal), signal: readSignal(signal) };
}

/** Reads no further than where the next part may begin. */
function glance(text: string, mark: RegExpExecArray): Found | null {
  const start = mark.index;
  const ahead = text.slice(start, start + 2 * LONGEST);
  const window = ahead.slice(0, at(isWide(mark) ? SPACE : START, ahead, mark[0].length)?.index);
  const again = at(START_HERE, window, 0);
  const found = again && read(window, again);
  return found && { ...found, start, end: start + found.end };
}

const guessAt = (frame: number[], shape: parts.Shape) =>
  frame.length && shape ? parts.readPacked(frame, shape)[0] : undefined;

function wide(text: string, start: number): Found {
  const shape = parts.WIDE_MARKS.indexOf(text.slice(start, start + 2)) as parts.Shape;
  const token = at(TOKEN, text, start + 2) as RegExpExecArray;
  let [body, end] = [token[0], endOf(token)];
  for (let line = 0; line < MOST_LINES; line++) {
    // A full stop or a closing quotation mark may have been put straight after it.
    for (const extra of [0, 1, 2]) {
      const [part, isSound] = parts.readPacked(
        alphabets.read(body.slice(0, body.length - extra), alphabets.WIDE),
        shape,
      );
      if (isSound) return { start, end: end - extra, part };
    }
    const more = at(WRAPPED, text, end);
    if (!more || body.length > LONGEST) break;
    [body, end] = [body + more[1], endOf(more)];
  }
  return {
    start,
    end: endOf(token),
    guess: guessAt(alphabets.read(token[0], alphabets.WIDE), shape),
  };
}

function letters(text: string, mark: RegExpExecArray): Found | null {
  const shape = "JKM".indexOf(mark[1]?.toUpperCase() ?? "") as parts.Shape;
  let [read, wanted, end] = ["", 2, endOf(mark)];
  for (
    let letter = at(LETTER, text, end);
    letter && read.length < wanted;
    letter = at(LETTER, text, end)
  ) {
    [read, end] = [read + alphabets.asLetters(letter[1] ?? ""), endOf(letter)];
    if (read.length === 2) wanted += Number(alphabets.readNumber(read, alphabets.LETTERS));
  }
  const frame = alphabets.read(read.slice(2), alphabets.LETTERS);
  const [part, isSound] = parts.readPacked(frame, shape);
  if (isSound) return { start: mark.index, end, part };
  if (read.length < parts.GROUP) return null;
  // With a letter lost it would run into the next part.
  const following = text.slice(endOf(mark), end + 40).search(new RegExp(LETTER_MARK, "i"));
  return {
    start: mark.index,
    end: following < 0 ? end : Math.min(end, endOf(mark) + following),
    guess: guessAt(frame, shape),
  };
}

function readable(text: string, start: number): Found | null {
  const heading = at(HEADING_HERE, text, start);
  if (!heading) return null;
  const [message = 0, check] = [heading[1], heading[4]].map((word = "") =>
    Number(alphabets.readNumber(asSpelled(word).replaceAll("U", "V"), ALPHABET)),
  );
  const guess = {
    message: message & 0xffffff,
    place: Number(heading[2]) - 1,
    total: Number(heading[3]),
    content: [],
  };
  const window = text.slice(endOf(heading), endOf(heading) + 2 * LONGEST);
  // The text may hold the closing mark too, so the check says which one closes it.
  for (const { index } of [...window.matchAll(/!/g)].slice(0, LONGEST)) {
    const body = window.slice(0, index);
    for (const content of new Set([
      body,
      body.replace(LINE_BREAK, " "),
      body.replace(LINE_BREAK, ""),
      body.replaceAll("\xa0", " "),
    ])) {
      const part = { ...guess, content: [...utf8(content)] };
      if (content && message === guess.message && parts.checkOf(part) === check)
        return { start, end: endOf(heading) + index + 1, part };
    }
    if (at(HEADING_HERE, window, index) && /[\r\n]/.test(body.slice(-1))) break;
  }
  const [line = ""] = window.split(/[\r\n]/, 1);
  const following = line.search(new RegExp(HEADING, "i"));
  return { start, end: endOf(heading) + (following < 0 ? line.length : following), guess };
}
