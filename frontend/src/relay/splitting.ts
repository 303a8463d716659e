/** A string to the parts for one channel. */

import * as limits from "../catalogue/limits.ts";
import { utf8 } from "../catalogue/values.ts";
import { type Channel, fits, RelayError, takesReadable } from "./channels.ts";
import { NoRoomError, PackingError } from "./packing/coder.ts";
import type { Packer } from "./packing/index.ts";
import * as parts from "./parts.ts";
import * as recovery from "./recovery.ts";

const TOO_MANY = "The message would take more than the limit of 999 parts.";

export interface Split {
  name: string;
  texts: string[];
}

const range = (start: number, end: number) =>
  Array.from({ length: end - start }, (_, index) => start + index);

/** Stops as soon as the bytes so far are more than the channel's parts could hold. */
export function packFor(channel: Channel, string: string, packer: Packer): Uint8Array {
  try {
    return packer.pack(string, limits.PARTS * parts.roomIn(channel, parts.shapeFor(limits.PARTS)));
  } catch (error) {
    if (!(error instanceof PackingError)) throw error;
    throw new RelayError(error instanceof NoRoomError ? TOO_MANY : error.message);
  }
}

/** `message` is a string, for readable parts, or its packed bytes. Recovery parts come last. */
export function split(message: string | Uint8Array, channel: Channel, spare = 0): Split {
  const isReadable = typeof message === "string";
  if (isReadable && !takesReadable(channel)) {
    throw new RelayError(`Readable parts cannot go by ${channel.kind}: it lacks ICS-DES's marks.`);
  }
  const chunks = isReadable
    ? cutReadable(message, channel, spare)
    : cutPacked([...message], channel, spare);
  const [id, total] = [parts.messageId(chunks, isReadable), chunks.length];
  const size = recovery.paddedSize(Math.max(...chunks.map(({ length }) => length)));
  const shards = new Map(chunks.map((chunk, place) => [place, recovery.pad(chunk, size)]));
  const spares = spare ? recovery.interpolate(shards, range(total, total + spare)) : [];
  const texts = [...chunks, ...spares].map((content, place) => {
    const part = { message: id, place, total, content };
    return isReadable && place < total
      ? parts.writeReadable(part)
      : parts.writePacked(part, parts.shapeFor(total + spare), channel);
  });
  return { name: parts.messageName(id), texts };
}

/** A recovery part is an even number of bytes, and longer than the longest of the others. */
function roomFor(channel: Channel, shape: parts.Shape, spare: number): number {
  const room = parts.roomIn(channel, shape);
  return spare ? room - (room % 2) - 1 : room;
}

function cutPacked(packed: number[], channel: Channel, spare: number): number[][] {
  for (const most of [1, 255, limits.PARTS]) {
    const total = Math.ceil(packed.length / roomFor(channel, parts.shapeFor(most), spare));
    const cut = (place: number) => Math.floor((packed.length * place) / total);
    if (total + spare <= most)
      return range(0, total).map((place) => packed.slice(cut(place), cut(place + 1)));
  }
  throw new RelayError(TOO_MANY);
}

function cutReadable(string: string, channel: Channel, spare: number): number[][] {
  const characters = [...string];
  // The heading grows with the count, so cut for the shortest heading that will do.
  for (const most of [9, 99, limits.PARTS]) {
    const room = spare
      ? roomFor(channel, parts.shapeFor(Math.min(most + spare, limits.PARTS)), spare)
      : 1 << 15;
    const chunks: number[][] = [];
    let start = 0;
    while (start < characters.length && chunks.length < most) {
      const chunk = longest(characters.slice(start, start + channel.length), channel, most, room);
      chunks.push([...utf8(chunk.join(""))]);
      start += chunk.length;
    }
    if (start === characters.length && chunks.length + spare <= limits.PARTS) return chunks;
  }
  throw new RelayError(TOO_MANY);
}

/** As much of the text's beginning as one readable part holds. */
function longest(characters: string[], channel: Channel, total: number, room: number): string[] {
  let [low, high] = [0, characters.length];
  while (low < high) {
    const length = (low + high + 1) >> 1;
    const content = [...utf8(characters.slice(0, length).join(""))];
    if (
      content.length <= room &&
      fits(channel, parts.writeReadable({ message: 0, place: total - 1, total, content }))
    )
      low = length;
    else high = length - 1;
  }
  if (!low) throw new RelayError("The channel is too short for readable parts of this text.");
  return characters.slice(0, low);
}
