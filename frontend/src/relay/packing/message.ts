/** One message: which form, which of its fields, and each value by its kind. */

import { PASTED_BYTES } from "../../catalogue/limits.ts";
import { utf8 } from "../../catalogue/values.ts";
import { Choices } from "./choices.ts";
import { type Coder, DAMAGED, PackingError } from "./coder.ts";
import { Figures, SHAPES } from "./figures.ts";
import { at } from "./integers.ts";
import type { Model, Slot } from "./model.ts";
import { PARAGRAPH, TOO_LONG } from "./spelling.ts";
import { DEEPEST, type Field, type Form, PREFIXES, parse } from "./syntax.ts";
import { Text } from "./text.ts";

/** The layouts of the forms come after these two. */
const [UNKNOWN_ROW, UNKNOWN_FORM, FIRST_FORM] = [0, 1, 2];
const LINE = 1;

const [STANDARD, FULL, REFERENCED, CHANGES] = [0, 1, 2, 3];
const [REFERENCE, BASE] = [51, 59];
const LAST_STANDARD = 50;
const MOST_CHOSEN = 16;
const NO_FIELD: Field = { code: -1, text: "", rows: [] };

/** Codes what it is given and returns it. To decode, it is given nothing. */
export class Message {
  #tables: Model["tables"];
  #choices: Choices;
  #figures: Figures;
  #text: Text;
  #profile = STANDARD;
  #wasPresent = new Map<string, boolean>();
  #length = 0;

  constructor(model: Model, coder: Coder) {
    this.#tables = model.tables;
    this.#choices = new Choices(coder);
    this.#figures = new Figures(this.#choices);
    this.#text = new Text(model, this.#choices);
  }

  code(string: string): string {
    const form = parse(string);
    const coded = this.#choices.flag("form", 980, form !== undefined)
      ? this.#form(form ?? { prefix: "", number: "", fields: [] })
      : this.#text.code(string, PARAGRAPH, 0);
    if (utf8(coded).length > PASTED_BYTES) throw new PackingError(TOO_LONG);
    return coded;
  }

  #form(form: Form): string {
    const [choices, { forms, form_weights }] = [this.#choices, this.#tables];
    this.#profile = choices.pick("profile", [20, 10, 55, 15], profileOf(form));
    const weights = this.#profile === STANDARD ? [80, 15, 5] : [990, 5, 5];
    const prefix = PREFIXES[choices.pick("prefix", weights, PREFIXES.indexOf(form.prefix))];
    const index = choices.pick("number", [...form_weights, 1], forms.indexOf(form.number));
    const number = forms[index] ?? this.#text.code(form.number, LINE, 0);
    const layout = index < forms.length ? FIRST_FORM + index : UNKNOWN_FORM;
    return `${prefix}${number}{${this.#fields(form.fields, layout, 0)}}`;
  }

  #fields(fields: Field[], layout: number, depth: number): string {
    const slots = at(this.#tables.layouts, layout);
    const written: string[] = [];
    for (let place = 0; ; ) {
      const field = fields[written.length] ?? NO_FIELD;
      const isStray = field !== NO_FIELD && slots.slice(place).every(([c]) => c !== field.code);
      let slot: Slot;
      if (this.#choices.flag(`stray ${layout}`, layout >= FIRST_FORM ? 4 : 700, isStray)) {
        const code = this.#choices.number("code", 850, field.code);
        slot = slots.find(([each]) => each === code) ?? [code, "", "text", LINE, UNKNOWN_ROW];
      } else {
        const start = place;
        while (place < slots.length && !this.#has(layout, place, place === start, field)) place++;
        if (place === slots.length) return written.join("|");
        slot = at(slots, place++);
      }
      this.#count(`${slot[0]}~`.length);
      written.push(`${slot[0]}~${this.#value(field, slot, layout, depth)}`);
    }
  }

  #has(layout: number, place: number, follows: boolean, field: Field): boolean {
    const [code, group] = at(at(this.#tables.layouts, layout), place);
    const column = `${layout} ${place}`;
    const before = this.#wasPresent.get(column);
    const priors = this.#tables.presence[group] as number[];
    const [key, prior] =
      before === undefined
        ? [`has ${group} ${follows}`, at(priors, 2 * this.#profile + Number(follows))]
        : [`again ${column} ${before}`, before ? 900 : 40];
    const isPresent = this.#choices.flag(key, prior, field.code === code);
    this.#wasPresent.set(column, isPresent);
    return isPresent;
  }

  #value(field: Field, slot: Slot, layout: number, depth: number): string {
    const [code, group, kind, , link] = slot;
    const prior = kind === "rows" ? 998 : group ? 1 : 100;
    if (this.#choices.flag(`rows ${prior}`, prior, field.rows.length > 0)) {
      return this.#rows(field.rows, kind === "rows" ? link : UNKNOWN_ROW, depth + 1);
    }
    const text = this.#scalar(field.text, slot, depth ? `${layout} ${code}` : kind);
    this.#count(text.length);
    return text;
  }

  #rows(rows: Field[][], layout: number, depth: number): string {
    if (depth > DEEPEST) throw new PackingError(DAMAGED);
    const written: string[] = [];
    do {
      this.#count("[]".length);
      written.push(`[${this.#fields(rows[written.length] ?? [], layout, depth)}]`);
    } while (this.#choices.flag(`more ${layout}`, 650, written.length < rows.length));
    return `[${written.join("|")}]`;
  }

  #scalar(text: string, [code, , kind, topic, link]: Slot, key: string): string {
    const figure = SHAPES[kind];
    if (figure) {
      const [shape, standIn] = figure;
      if (this.#choices.flag(`fits ${kind}`, 990, shape.test(text))) {
        return this.#figures.code(kind, key, text || standIn);
      }
    } else if (["choice", "choices", "position"].includes(kind)) {
      const chosen = this.#chosen(text.split(","), kind, link);
      if (chosen) return chosen;
    }
    return this.#text.code(text, topic, code);
  }

  /** Empty if the value is not made of the options. */
  #chosen(chosen: string[], kind: string, link: number): string {
    const [choices, options] = [this.#choices, at(this.#tables.options, link)];
    const most = kind === "choices" ? MOST_CHOSEN : 1;
    const fits = chosen.length <= most && chosen.every((each) => options.includes(each));
    if (!choices.flag(`fits ${kind}`, kind === "position" ? 700 : 990, fits)) return "";
    const halving = Array.from({ length: most }, (_, n) => most >> n || 1);
    const count = 1 + choices.pick("chosen", halving, chosen.length - 1);
    const even = options.map(() => 1);
    return Array.from(
      { length: count },
      (_, n) => options[choices.pick(`option ${link}`, even, options.indexOf(chosen[n] ?? ""))],
    ).join(",");
  }

  #count(characters: number): void {
    this.#length += characters;
    if (this.#length > PASTED_BYTES) throw new PackingError(TOO_LONG);
  }
}

function profileOf(form: Form): number {
  const codes = form.fields.map(({ code }) => code);
  if (codes.includes(BASE)) return CHANGES;
  if (codes.includes(REFERENCE)) return REFERENCED;
  return codes.some((code) => code > LAST_STANDARD) ? FULL : STANDARD;
}
