/** Parts, in any order and with repeats, to their messages. */

import { type Packer, PackingError } from "./packing/index.ts";
import { messageId, messageName, type Part, textOf } from "./parts.ts";
import * as recovery from "./recovery.ts";

const MISMATCH = "Its parts pass their checks but do not fit together. Ask for all of it again.";

export interface Message {
  name: string;
  total: number;
  /** The numbers, from 1, of as many absent parts as would complete it. */
  missing: number[];
  string?: string;
  error?: string;
}

export const keyOf = ({ message, total }: Part): string => `${messageName(message)}/${total}`;

/** The parts of one message. Where two differ and both pass their checks, the later is taken. */
export function join(parts: Part[], packer: Packer): Message {
  const { message, total } = parts[0] as Part;
  const [name, contents] = [
    messageName(message),
    new Map(parts.map(({ place, content }) => [place, content])),
  ];
  const places = Array.from({ length: total }, (_, place) => place);
  const absent = places.filter((place) => !contents.has(place));
  const lacking = (some: number[]) => ({ name, total, missing: some.map((place) => place + 1) });
  if (contents.size < total) return lacking(absent.slice(0, total - contents.size));
  const chunks = recover(total, contents, absent)
    ? places.map((place) => contents.get(place) ?? [])
    : [];
  try {
    if (message === messageId(chunks, false))
      return { ...lacking([]), string: packer.unpack(Uint8Array.from(chunks.flat())) };
  } catch (error) {
    if (error instanceof PackingError) return { ...lacking([]), error: error.message };
    throw error;
  }
  return message === messageId(chunks, true)
    ? { ...lacking([]), string: textOf(chunks.flat()) }
    : { ...lacking(places), error: MISMATCH };
}

/** Adds the absent parts to `contents`, and says whether it could. */
function recover(total: number, contents: Map<number, number[]>, absent: number[]): boolean {
  if (!absent.length) return true;
  const sorted = [...contents].sort(([one], [other]) => one - other);
  const size = sorted.at(-1)?.[1].length ?? 0;
  const shards = new Map(
    sorted
      .slice(0, total)
      .map(([place, content]) => [place, place < total ? recovery.pad(content, size) : content]),
  );
  if (size % 2 || [...shards.values()].some(({ length }) => length !== size)) return false;
  for (const [index, shard] of recovery.interpolate(shards, absent).entries())
    contents.set(absent[index] ?? 0, recovery.unpad(shard));
  return true;
}
