/** What is in the desk's box and its log, sorted into the things that an operator deals with. */

import { NO_STRING, TOO_LONG } from "../des/decode.ts";
import { decode, type Reading } from "../des/index.ts";
import { join, keyOf, type Message } from "../relay/joining.ts";
import type { Packer } from "../relay/packing/index.ts";
import type { Part } from "../relay/parts.ts";
import { DAMAGED_PART, type Piece, piecesOf } from "../relay/pieces.ts";
import { groupBy } from "../store/grouping.ts";
import type { Logged } from "../store/transmissions.ts";
import { mayRepeat } from "./repeats.ts";

const MOST_NAMED = 40;

/** A string, a signal, or a message in parts. */
export interface Item {
  /** Its text in the box. */
  pieces: Piece[];
  /** Of a string, or of a message that is complete. */
  reading?: Reading;
  message?: Message & { key: string; held: Logged[] };
}

export const isKeepable = ({ text, reading }: Piece): boolean =>
  reading?.fault?.cause !== TOO_LONG && text.trim() !== "";

/** Speech or a text message, with nothing in it that could be what is left of a string. */
export const isPlainWords = ({ fault, text }: Reading): boolean =>
  fault?.cause === NO_STRING && !/[{}|]|\d~/.test(text);

export const isDamagedPart = ({ fault }: Reading): boolean =>
  Boolean(fault?.cause.startsWith(DAMAGED_PART));

export const missingFrom = (numbers: number[]): string =>
  `Missing: part ${numbers.slice(0, MOST_NAMED).join(", ")}${numbers.length > MOST_NAMED ? "…" : "."}`;

const parsed = new Map<string, Piece>();

export function pieceOf({ text }: Logged): Piece {
  const piece = parsed.get(text) ?? (piecesOf(text)[0] as Piece);
  parsed.set(text, piece);
  return piece;
}

/** Unpacking is slow, and the desk is drawn again at every key. */
const joined = new Map<string, Pick<Item, "reading"> & { message: Message }>();

function joinOnce(key: string, parts: Part[], packer: Packer) {
  const known = joined.get(key);
  const message =
    known && new Set(parts.map(({ place }) => place)).size >= known.message.total
      ? known.message
      : join(parts, packer);
  if (message.string === undefined) return { message };
  const whole = known ?? {
    message,
    reading: { ...(decode(message.string)[0] as Reading), text: message.string },
  };
  joined.set(key, whole);
  return whole;
}

/** Parts in the box are put with those that were held earlier. Without a packer, they must wait. */
export function itemsOf(pieces: Piece[], log: Logged[], packer: Packer | undefined): Item[] {
  const inBox = groupBy(
    pieces.filter(({ part }) => part),
    ({ part }) => keyOf(part as Part),
  );
  const logged = groupBy(log, ({ message }) => message);
  const keys = new Set([
    ...inBox.keys(),
    ...log.flatMap(({ state, message }) => (state === "part" ? message : [])).reverse(),
  ]);
  const messages = [...keys].flatMap((key): Item[] => {
    const [pasted, related] = [inBox.get(key) ?? [], logged.get(key) ?? []];
    const earlier = related.filter(({ state }) => state === "part").reverse();
    const parts = [...earlier.map(pieceOf), ...pasted].flatMap(({ part }) => part ?? []);
    if (!packer || !parts.length) return [];
    const { message, ...whole } = joinOnce(key, parts, packer);
    const heardAt = pasted.length ? Date.now() : (earlier.at(-1)?.at ?? 0);
    const done = related.find((each) => {
      const copy = pieceOf(each).reading?.copy;
      const isDealtWith = ["filed", "repeat", "waiting"].includes(each.state);
      return isDealtWith && !each.isWithheld && (!copy || mayRepeat(copy, heardAt - each.at));
    });
    // Spare or doubled parts of a message that was dealt with are not a new, incomplete one.
    if (done && message.string === undefined) {
      const reading = pieceOf(done).reading;
      return pasted.length
        ? [
            {
              pieces: pasted,
              reading,
              message: { ...message, missing: [], string: done.text, key, held: earlier },
            },
          ]
        : [];
    }
    return [{ pieces: pasted, ...whole, message: { ...message, key, held: earlier } }];
  });
  const single = pieces
    .filter(({ part }) => !part)
    .map((piece) => ({ pieces: [piece], reading: piece.reading }));
  return [...messages, ...single];
}

/** By whole pieces: the same characters may also stand inside a longer message. */
export function without(text: string, taken: Piece[]): string {
  const pieces = piecesOf(text).map((piece) => piece.text);
  for (const piece of taken) {
    const index = pieces.findIndex((each) => each.trim() === piece.text.trim());
    if (index >= 0) pieces.splice(index, 1);
  }
  return pieces.join("").replace(/^[\r\n]+/, "");
}
