/** Any text, shared out whole among the strings, parts and signals in it. */

import { PARTS } from "../catalogue/limits.ts";
import { NO_STRING, TOO_LONG } from "../des/decode.ts";
import { Lines } from "../des/finding.ts";
import { decode, type Reading } from "../des/index.ts";
import { type Found, find } from "./finding.ts";
import { messageName, type Part } from "./parts.ts";
import type { Signal } from "./signals.ts";

export const DAMAGED_PART = "This part is damaged, and was not used.";

/** One of the three, with the chatter before it. A damaged part is a reading with a fault. */
export interface Piece {
  text: string;
  reading?: Reading;
  part?: Part;
  signal?: Signal;
}

/** At least one. */
export function piecesOf(text: string): Piece[] {
  const readings = decode(text);
  const tokens = readings[0]?.fault?.cause === TOO_LONG ? [] : outsideStrings(text, readings);
  if (!tokens.length) return readings.map((reading) => ({ text: reading.text, reading }));
  const [lines, pieces] = [new Lines(text), [] as Piece[]];
  let done = 0;
  /** Gives where the chatter that is left over begins. */
  function stringsUpTo(end: number): number {
    const between = decode(text.slice(done, end));
    if (between[0]?.fault?.cause === NO_STRING) return done;
    const { line, column } = lines.locate(done);
    for (const reading of between) {
      const { fault } = reading;
      if (fault)
        Object.assign(fault, {
          line: fault.line + line - 1,
          column: fault.column + (fault.line === 1 ? column - 1 : 0),
        });
      pieces.push({ text: reading.text, reading });
    }
    return end;
  }
  for (const { start, end, part, signal, guess } of tokens) {
    const own = text.slice(stringsUpTo(start), end);
    const isPastLimit = part && Math.max(part.place + 1, part.total) > PARTS;
    const says = guess
      ? ` It says that it is part ${guess.place + 1} of message ${messageName(guess.message)}.`
      : isPastLimit
        ? " It says that its message is past the limit of 999 parts."
        : "";
    const fault = {
      cause: DAMAGED_PART + says,
      ...lines.locate(start),
    };
    pieces.push(
      (part && !isPastLimit) || signal
        ? { text: own, part, signal }
        : { text: own, reading: { text: own, warnings: [], isAltered: false, fault } },
    );
    done = end;
  }
  const rest = text.slice(stringsUpTo(text.length));
  (pieces.at(-1) as Piece).text += rest;
  return pieces;
}

/** What only looks like a part or a signal, within a string's own text, stays text. */
function outsideStrings(text: string, readings: Reading[]): Found[] {
  const sound = readings.filter(({ span, fault }) => span && !fault);
  const spans = sound.map(({ span }) => span);
  const kept: Found[] = [];
  let passed = 0;
  for (const token of find(text)) {
    while ((spans[passed]?.[0] ?? Number.POSITIVE_INFINITY) <= token.start) passed++;
    const [start, end] = spans[passed - 1] ?? [0, 0];
    const isInside = token.start < end && start >= (kept.at(-1)?.end ?? 0);
    // A readable message with its first heading lost: our strings have no bare line breaks, and
    // one with no reference has no check that would show the next heading within it.
    const isNextPart =
      token.part &&
      (text.slice(Math.max(start, token.start - 4096), token.start).includes("\n") ||
        (token.part.place > 0 && !sound[passed - 1]?.copy?.reference));
    if (!isInside || isNextPart) kept.push(token);
  }
  return kept;
}
