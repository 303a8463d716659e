/** A form's values to a string, in the full profile or the standard one. */

import { type Block, catalogue, type Definition, type Field } from "../catalogue/index.ts";
import * as limits from "../catalogue/limits.ts";
import {
  FIRST,
  nextRowId,
  REFERENCE,
  ROW_ID,
  stamp,
  writeLineage,
} from "../catalogue/reference.ts";
import * as scalars from "../catalogue/scalars.ts";
import * as validation from "../catalogue/validation.ts";
import {
  isBlank,
  isRows,
  ROW_KEYS,
  SPACE,
  squeeze,
  unknownCode,
  utf8,
  type Values,
} from "../catalogue/values.ts";
import * as envelope from "./envelope.ts";
import { type Node, write } from "./grammar.ts";

const ANY_TEXT: Field = { key: "text", label: "", type: "text" };
const ANY_NUMBER: Field = { key: "number", label: "", type: "decimal" };
const DATED = ["date", "time", "datetime", "period"];

export class EncodeError extends Error {}

export interface Encoded {
  string: string;
  /** The names of the filled fields that the string does not carry. */
  leftOut: string[];
  warnings: string[];
}

/** The fields of a form, or the columns of one of its tables. */
interface Level {
  fields: Field[];
  names: Map<string, string>;
  standard?: number[];
  within: string;
  depth: number;
}

type Codes = Map<string, number | undefined>;

export function encode(copy: envelope.Copy, { standard = false } = {}): Encoded {
  const definition = catalogue.get(copy.form);
  if (!definition) throw new EncodeError(`There is no form ${copy.form}.`);
  if (standard && !definition.standard) {
    throw new EncodeError(`The ${copy.form} has no standard profile: ICS-DES does not define it.`);
  }
  if (copy.reference !== undefined && !REFERENCE.test(copy.reference)) {
    throw new EncodeError(`${validation.quote(copy.reference)} is not a reference.`);
  }
  if (copy.base && (standard || !copy.reference)) {
    throw new EncodeError("Changes alone can go only in the full profile, with a reference.");
  }
  const cause = validation.overLimit(copy.values);
  if (cause) throw new EncodeError(cause);
  const isReferenced = Boolean(copy.reference) && !standard;
  const writer = new Writer(standard, isReferenced);
  const nodes = writer.form(definition, copy.values, standard ? [] : envelopeOf(copy));
  if (isReferenced) nodes.push({ code: envelope.CHECK, text: envelope.checkOf(copy.form, nodes) });
  const word = standard && envelope.MODE_CODES.has(copy.mode) ? `${copy.mode?.toUpperCase()} ` : "";
  const string = `${word}${copy.form}{${write(nodes)}}`;
  if (utf8(string).length > limits.PASTED_BYTES) {
    throw new EncodeError("The string would be longer than the limit of 1 MB.");
  }
  return { string, leftOut: [...writer.leftOut], warnings: [...writer.warnings] };
}

function envelopeOf({ reference, lineage = FIRST, mode, base }: envelope.Copy): Node[] {
  const nodes: Node[] = [];
  if (reference) {
    nodes.push({ code: envelope.REFERENCE, text: reference });
    const text = writeLineage(lineage);
    if (text !== writeLineage(FIRST)) nodes.push({ code: envelope.REVISION, text });
    if (base) nodes.push({ code: envelope.BASE, text: stamp(base.tag, base.number) });
  }
  const text = envelope.MODE_CODES.get(mode);
  return text ? [...nodes, { code: envelope.MODE, text }] : nodes;
}

/** In a string, space within a number is ignored. As someone typed it, 10 15 is not 1015. */
const SPACED = new RegExp(`[0-9][${SPACE}]+[0-9]`);

const codesOf = (fields: Field[]): Codes => new Map(fields.map(({ key, code }) => [key, code]));

class Writer {
  readonly leftOut = new Set<string>();
  readonly warnings = new Set<string>();
  readonly #standard: boolean;
  readonly #withRowIds: boolean;

  constructor(standard: boolean, withRowIds: boolean) {
    this.#standard = standard;
    this.#withRowIds = withRowIds;
  }

  form(definition: Definition, values: Values, tail: Node[]): Node[] {
    const codes = codesOf(definition.fields);
    for (const block of definition.blocks) {
      const key = block.address && this.#addressee(block, values);
      if (key) codes.set(key, block.address);
    }
    const taken = new Set([envelope.CHECK, ...tail.map((node) => node.code)]);
    return [...this.#nodes({ ...definition, within: "", depth: 0 }, values, codes, taken), ...tail];
  }

  /** Which of an address's two fields goes in its standard code. */
  #addressee(block: Block, values: Values): string | null {
    const [name = "", position = ""] = block.fields.map(({ key }) => key);
    const held = values[position];
    if (typeof held === "string" && scalars.positionCode(held)) return position;
    // Someone named Lo or So would arrive as the Liaison or Safety Officer.
    if (!isBlank(values[name])) return scalars.barePositionCode(String(values[name])) ? null : name;
    // A position with no code arrives as a name, which is better than no addressee.
    return this.#standard ? position : null;
  }

  #nodes(level: Level, values: Values, codes: Codes, taken: Set<number>): Node[] {
    const entries: [number | null, string, Field | null, unknown][] = level.fields
      .filter((field) => !field.total)
      .map((field) => [
        codes.get(field.key) ?? null,
        level.names.get(field.key) ?? "",
        field,
        values[field.key],
      ]);
    const others = Object.keys(values).filter(
      (key) => !codes.has(key) && !(level.depth && ROW_KEYS.includes(key)),
    );
    for (const key of others.sort((a, b) => a.length - b.length || (a < b ? -1 : 1))) {
      const code = unknownCode(key);
      const name = code === null ? validation.quote(key) : validation.codeName(code);
      // A code kept as unknown by an older copy of the app may be known by now.
      const field = level.fields.find(
        (each) => each.code === code && (each.type === "rows") === isRows(values[key]),
      );
      entries.push([code, level.within + name, field ?? null, values[key]]);
    }
    const standard = level.standard ?? [];
    const nodes: Node[] = [];
    for (const [code, name, field, value] of entries) {
      if (isBlank(value)) continue;
      if (code === null || taken.has(code) || (this.#standard && !standard.includes(code))) {
        this.leftOut.add(name);
        continue;
      }
      const node = this.#node(code, name, field, value, level.depth);
      if (node) {
        nodes.push(node);
        taken.add(code);
      }
    }
    const rank = ({ code }: Node) =>
      standard.includes(code) ? standard.indexOf(code) : standard.length;
    return nodes.sort((a, b) => rank(a) - rank(b));
  }

  #node(
    code: number,
    name: string,
    known: Field | null,
    value: unknown,
    depth: number,
  ): Node | null {
    if (isRows(value) && (!known || known.type === "rows")) {
      const rows = this.#rows(known, value, name, depth + 1);
      return rows.length ? { code, text: "", rows } : null;
    }
    const field = known ?? ANY_TEXT;
    const written = scalars.write(field, value);
    let [text, fits] = written === null ? this.#asTyped(field, value, name) : [written, true];
    text = text.replace(/\r\n?/g, "\n");
    if (this.#standard && text.includes("\n")) {
      this.warnings.add(`${name}: line breaks arrive as |.`);
      text = text.replaceAll("\n", "| ");
    }
    return { code, text, isPair: fits && field.type === "period" };
  }

  /** The text for a value that is not in its type's own form, and whether it reads as one. */
  #asTyped(field: Field, value: unknown, name: string): [string, boolean] {
    let text = typeof value === "string" ? value : scalars.write(ANY_NUMBER, value);
    if (text === null) {
      throw new EncodeError(`${name}: ${validation.quote(value)} is not ${scalars.noun(field)}.`);
    }
    const read = scalars.read(field, text);
    const written = read && scalars.write(field, read.value);
    const isDated = DATED.includes(field.type);
    const isSpaced = ["integer", "decimal"].includes(field.type) && SPACED.test(text);
    if (written !== null && (isDated ? written === squeeze(text) : !isSpaced))
      return [written, true];
    // Left bare, 800 would arrive as 13:20, 5 as a day in January 2025, and 2 50 as 250.
    if (read && (isDated || isSpaced)) text += "?";
    this.warnings.add(validation.misfit(name, field, text));
    return [text, false];
  }

  #rows(table: Field | null, rows: Values[], name: string, depth: number): Node[][] {
    if (depth > limits.NESTING) throw new EncodeError("Rows are nested past the limit of 4 deep.");
    const [within, fields] = [`${name}: `, table?.columns ?? []];
    const names = validation.columnNames(table, within);
    const level: Level = { fields, names, standard: table?.standard, within, depth };
    const codes = codesOf(fields);
    const written: Node[][] = [];
    const used = new Set<string>();
    let previous = "";
    for (const row of rows) {
      const nodes = this.#nodes(
        level,
        row,
        codes,
        new Set(this.#withRowIds ? [envelope.ROW_ID] : []),
      );
      if (!nodes.length) continue;
      if (this.#withRowIds) {
        const expected = nextRowId(previous);
        const id = "id" in row ? row.id : expected;
        if (typeof id !== "string" || !ROW_ID.test(id) || used.has(id)) {
          throw new EncodeError(`${name}: ${validation.quote(id)} cannot be this row's id.`);
        }
        used.add(id);
        if (id !== expected) nodes.push({ code: envelope.ROW_ID, text: id });
        previous = id;
      }
      written.push(nodes);
    }
    return written;
  }
}
