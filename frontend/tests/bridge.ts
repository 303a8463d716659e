/** Answers tests/forms/test_languages_agree.py, a line of JSON for a line. */

import { createInterface } from "node:readline";
import { definitionOf } from "../src/catalogue/index.ts";
import { FIRST, parseLineage, referenceOf, writeLineage } from "../src/catalogue/reference.ts";
import { problems } from "../src/catalogue/validation.ts";
import { decode, EncodeError, encode } from "../src/des/index.ts";
import { RelayError } from "../src/relay/channels.ts";
import { join } from "../src/relay/joining.ts";
import { loadPacker } from "../src/relay/packing/index.ts";
import { piecesOf } from "../src/relay/pieces.ts";
import { requestParts } from "../src/relay/signals.ts";
import { split } from "../src/relay/splitting.ts";
import { toCells, toValues } from "../src/store/cells.ts";

const packer = await loadPacker();
const bytesOf = ({ message, place, total, content }) => [message, place, total, content];

const calls = {
  split(string, [kind, length], readable, spare) {
    try {
      return split(readable ? string : packer.pack(string), { kind, length }, spare).texts;
    } catch (error) {
      if (error instanceof RelayError) return error.message;
      throw error;
    }
  },
  pieces: (text) =>
    piecesOf(text).map(({ text, part, signal, reading }) => [
      text,
      part
        ? bytesOf(part)
        : signal
          ? Object.values(signal)
          : [
              reading.fault?.cause,
              reading.fault?.line,
              reading.fault?.column,
              reading.digest ?? "",
            ],
    ]),
  join(text) {
    const { name, missing, string } = join(
      piecesOf(text).flatMap(({ part }) => part ?? []),
      packer,
    );
    return [name, missing, string, requestParts(name, missing)];
  },
  decode: (text) =>
    decode(text).map(({ text, copy, warnings, fault, isAltered }) => [
      text,
      copy && [
        copy.form,
        copy.values,
        copy.reference,
        writeLineage(copy.lineage ?? FIRST),
        copy.mode,
        copy.base && [copy.base.tag, copy.base.number],
      ],
      warnings,
      fault && [fault.cause, fault.line, fault.column],
      isAltered,
    ]),
  encode([form, values, reference, lineage, mode, base], standard) {
    const copy = {
      form,
      values,
      reference: reference ?? undefined,
      lineage: parseLineage(lineage),
      mode,
      base: base ? { tag: base[0], number: base[1] } : undefined,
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
