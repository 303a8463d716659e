/** Answers tests/forms/test_languages_agree.py, a line of JSON for a line. */

import { createInterface } from "node:readline";
import { definitionOf } from "../src/catalogue/index.ts";
import { FIRST, parseLineage, referenceOf, writeLineage } from "../src/catalogue/reference.ts";
import { problems } from "../src/catalogue/validation.ts";
import { decode, EncodeError, encode } from "../src/des/index.ts";
import { toCells, toValues } from "../src/store/cells.ts";

const calls = {
  decode: (text) =>
    decode(text).map(({ text, copy, warnings, fault, isAltered }) => [
      text,
      copy && [
        copy.form,
        copy.values,
        copy.reference,
        writeLineage(copy.lineage ?? FIRST),
        copy.mode,
      ],
      warnings,
      fault && [fault.cause, fault.line, fault.column],
      isAltered,
    ]),
  encode([form, values, reference, lineage, mode], standard) {
    const copy = {
      form,
      values,
      reference: reference ?? undefined,
      lineage: parseLineage(lineage),
      mode,
    };
    try {
      const { string, leftOut, warnings } = encode(copy, { standard });
      return [string, leftOut, warnings];
    } catch (error) {
      if (error instanceof EncodeError) return error.message;
      throw error;
    }
  },
  problems: (form, values) =>
    problems(definitionOf(form), values).map(({ kind, path, message }) => [kind, path, message]),
  reference: referenceOf,
  cells: (values) => Object.fromEntries(toCells(values)),
  values: (cells) => toValues(new Map(Object.entries(cells))),
};

for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...inputs] = JSON.parse(line);
  process.stdout.write(`${JSON.stringify(calls[name](...inputs))}\n`);
}
