/** One part, as bytes and as the text that goes on the air. */

import CRC32 from "crc-32";
import { base32 } from "../catalogue/reference.ts";
import * as alphabets from "./alphabets.ts";
import type { Channel } from "./channels.ts";

export const GROUP = 5;
/** Alone, one of a few, or one of many. */
export type Shape = 0 | 1 | 2;
const PLACE_BYTES = [0, 2, 3] as const;
export const WIDE_MARKS = ["!+", "!#", "!%"];
const LETTER_MARKS = ["QXJ", "QXK", "QXM"];
const [ID_BYTES, CHECK_BYTES] = [3, 2];

export interface Part {
  /** A check of the whole message, which is also its name. */
  message: number;
  /** From 0. From `total` on, it is a recovery part. */
  place: number;
  total: number;
  content: number[];
}

const toBytes = (number: number, size: number) =>
  Array.from({ length: size }, (_, index) => (number >> (8 * (size - 1 - index))) & 255);
const toNumber = (bytes: number[]) => bytes.reduce((number, byte) => number * 256 + byte, 0);

export const textOf = (bytes: number[]): string =>
  new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(bytes));

/** Covers where the message was cut too, so parts cut for another channel never mix in. */
export const messageId = (chunks: number[][], isReadable: boolean): number =>
  CRC32.buf(
    [Number(isReadable)].concat(chunks.flatMap((chunk) => [...toBytes(chunk.length, 2), ...chunk])),
  ) & 0xffffff;

export const messageName = (message: number): string => base32(message, 5);

export const checkOf = ({ message, place, total, content }: Part): number =>
  CRC32.buf([
    ...toBytes(message, ID_BYTES),
    ...toBytes(place, 2),
    ...toBytes(total, 2),
    ...content,
  ]) & 0xffff;

/** `parts` counts recovery parts too. */
export const shapeFor = (parts: number): Shape => (parts === 1 ? 0 : parts < 256 ? 1 : 2);

/** The bytes of content that a packed part has room for. */
export function roomIn({ kind, length }: Channel, shape: Shape): number {
  const size =
    kind === "letters"
      ? alphabets.bytesIn(length - Math.floor(length / (GROUP + 1)) - GROUP, alphabets.LETTERS)
      : alphabets.bytesIn(length - 2, alphabets.WIDE);
  return size - ID_BYTES - PLACE_BYTES[shape] - (shape ? CHECK_BYTES : 0);
}

export function writePacked(part: Part, shape: Shape, channel: Channel): string {
  const size = PLACE_BYTES[shape];
  const [place, check] = [
    toBytes((part.place << (4 * size)) | part.total, size),
    toBytes(checkOf(part), shape ? CHECK_BYTES : 0),
  ];
  const frame = [...toBytes(part.message, ID_BYTES), ...place, ...part.content, ...check];
  if (channel.kind !== "letters") return WIDE_MARKS[shape] + alphabets.write(frame, alphabets.WIDE);
  const body = alphabets.write(frame, alphabets.LETTERS);
  const letters =
    LETTER_MARKS[shape] + alphabets.writeNumber(BigInt(body.length), 2, alphabets.LETTERS) + body;
  return letters.replace(new RegExp(`.{${GROUP}}(?=.)`, "g"), "$& ");
}

/** What the bytes say, and whether their check holds. */
export function readPacked(frame: number[], shape: Shape): [Part, boolean] {
  const [message, size] = [toNumber(frame.slice(0, ID_BYTES)), PLACE_BYTES[shape]];
  if (!shape) {
    const content = frame.slice(ID_BYTES);
    return [
      { message, place: 0, total: 1, content },
      content.length > 0 && message === messageId([content], false),
    ];
  }
  const where = toNumber(frame.slice(ID_BYTES, ID_BYTES + size));
  const part = {
    message,
    place: where >> (4 * size),
    total: where % (1 << (4 * size)),
    content: frame.slice(ID_BYTES + size, -CHECK_BYTES),
  };
  return [
    part,
    part.content.length > 0 &&
      part.total > 0 &&
      checkOf(part) === toNumber(frame.slice(-CHECK_BYTES)),
  ];
}

export const writeReadable = (part: Part): string =>
  `!${messageName(part.message)} ${part.place + 1}/${part.total} ${base32(checkOf(part), 4)}:${textOf(part.content)}!`;
