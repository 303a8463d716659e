import fc from "fast-check";
import { expect, test } from "vitest";
import vectors from "../../tests/vectors/packed.json";
import { loadPacker, PackingError } from "../src/relay/packing/index.ts";
import { packFor, split } from "../src/relay/splitting.ts";

const { pack, unpack } = await loadPacker();

test.each(vectors.cases)("the released model packs and unpacks $about", ({ text, packed }) => {
  expect(Buffer.from(pack(text)).toString("hex")).toBe(packed);
  expect(unpack(Buffer.from(packed, "hex"))).toBe(text);
});

test("any text comes back exactly", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (text) => {
      expect(unpack(pack(text))).toBe(text);
      expect(unpack(pack(`213{26~${text}}`))).toBe(`213{26~${text}}`);
    }),
    { seed: 1 },
  );
});

test("a later model asks for an update", () => {
  expect(() => unpack(Uint8Array.of(0xf0, 1))).toThrow(PackingError);
  expect(() => unpack(Uint8Array.of(0xf0, 1))).toThrow("Update the app");
});

test("text past the limit is refused", () => {
  expect(() => pack("é".repeat(600_000))).toThrow("limit of 1 MB");
});

test("packing stops when the room is full, and never for a text that would fit", () => {
  const text = `213{26~${"The dike holds at marker 4. ".repeat(9)}}`;
  const packed = pack(text);
  expect(pack(text, packed.length)).toEqual(packed);
  expect(() => pack(text, packed.length - 5)).toThrow("longer than");
});

test("packing is given all the room of 999 parts, and past it the refusal names that limit", () => {
  const channel = { kind: "own", length: 30 } as const;
  const filling = { pack: (_: string, room = 0) => new Uint8Array(room), unpack };
  const most = packFor(channel, "", filling);
  expect(split(most, channel).texts).toHaveLength(999);
  expect(() => split(new Uint8Array(most.length + 1), channel)).toThrow("limit of 999 parts");
  const cramped = { pack: (text: string) => pack(text, 1), unpack };
  expect(() => packFor(channel, "The dike holds at marker 4", cramped)).toThrow("999 parts");
});
