import fc from "fast-check";
import { expect, test } from "vitest";
import vectors from "../../tests/vectors/packed.json";
import { loadPacker, PackingError } from "../src/relay/packing/index.ts";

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
