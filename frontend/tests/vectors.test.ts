import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FIRST, parseLineage, writeLineage } from "../src/catalogue/reference.ts";
import { decode, encode } from "../src/des/index.ts";

const cases = (name) =>
  JSON.parse(readFileSync(new URL(`../../tests/vectors/${name}.json`, import.meta.url), "utf8"))
    .cases;

const mentioning = (phrases = []) => phrases.map((phrase) => expect.stringContaining(phrase));

test.each(cases("examples"))(
  "the specification's $form decodes and encodes back",
  ({ form, string, values }) => {
    const [reading] = decode(string);
    expect(reading).toEqual({
      span: [0, string.length],
      digest: expect.any(String),
      text: string,
      copy: { form, values },
      warnings: [],
      isAltered: false,
    });
    for (const standard of [false, true]) {
      expect(encode(reading.copy, { standard })).toEqual({ string, leftOut: [], warnings: [] });
    }
  },
);

test.each(cases("decoding"))("decoding: $rule", ({ text, readings }) => {
  const found = decode(text);
  expect(found).toHaveLength(readings.length);
  for (const [index, expected] of readings.entries()) {
    const { copy, fault, warnings, isAltered } = found[index];
    if (expected.values) expect(copy.values).toEqual(expected.values);
    if (expected.fault) {
      const [cause, line, column] = expected.fault;
      expect(fault).toEqual({ cause: expect.stringContaining(cause), line, column });
      continue;
    }
    expect([fault, warnings, isAltered]).toEqual([
      undefined,
      mentioning(expected.warnings),
      expected.altered ?? false,
    ]);
    expect([copy.form, copy.reference, copy.mode]).toEqual([
      expected.form ?? copy.form,
      expected.reference,
      expected.mode,
    ]);
    expect(writeLineage(copy.lineage ?? FIRST)).toBe(expected.revision ?? "1");
  }
});

test.each(cases("encoding"))("encoding: $rule", (given) => {
  const run = () =>
    encode(
      { ...given, lineage: parseLineage(given.revision ?? "1") },
      { standard: given.standard },
    );
  if (given.error) return expect(run).toThrow(given.error);
  const { string, leftOut, warnings } = run();
  expect([string, leftOut.sort(), warnings]).toEqual([
    given.string,
    (given.left_out ?? []).sort(),
    mentioning(given.warnings),
  ]);
});
