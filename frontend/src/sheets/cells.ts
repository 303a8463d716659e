/** A cell's text as a value. forms/exchange/sheets/cells.py is the same. */

import NAMES from "../../../forms/exchange/sheets/names.json" with { type: "json" };
import type { Field, FieldType } from "../catalogue/index.ts";
import { positionCode, read } from "../catalogue/scalars.ts";
import { meaningsOf } from "../catalogue/typed.ts";

/** Each way that a text can be read, by the convention under which it is. "" is any. */
export type Readings = Record<string, unknown>;

const CONVENTIONS = { dates: ["dmy", "mdy", "ymd"], numbers: ["point", "comma"] };
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const FIGURES = /^(\d{1,4})[-/. ] ?(\d{1,2})[-/. ] ?(\d{1,4})\.?$/;
const SECONDS = /(\d:\d\d):(\d\d(?:[.,]\d+)?)/;
const TIME_AT_END =
  /^(.+?)(?:[\s,]+(?:at\s+)?|T)((?:\d{3,4}|\d{1,2}[:.h]\d\d|\d{1,2}(?=\s*[ap]))[ a-z.]*)$/i;
const NUMBERS = {
  point: /^(-?(?:[1-9]\d{0,2}(?:[, ']\d{3})+|\d+))(?:\.(\d+))?$/,
  comma: /^(-?(?:[1-9]\d{0,2}(?:[. ']\d{3})+|\d+))(?:,(\d+))?$/,
};
const RADIO = /(?:^|_)(?:frequency|tone)$|^[af]m$/;
const LONGEST = 60;

const as = (type: FieldType, text: string) => meaningsOf({ key: "", label: "", type }, text)[0];
const known = (readings: Readings): Readings =>
  Object.fromEntries(Object.entries(readings).filter(([, value]) => value !== undefined));

function day(year = "", month = "", date = ""): unknown {
  const whole = year.length === 2 ? `20${year}` : year;
  return whole.length === 4 && date.length < 3
    ? as("date", `${whole}-${month}-${date}`)
    : undefined;
}

function dates(cell: string): Readings {
  const text = cell.replace(WEEKDAY, "");
  const [, a, b, c] = FIGURES.exec(text) ?? [];
  if (a && a.length < 4) return known({ dmy: day(c, b, a), mdy: day(c, a, b), ymd: day(a, b, c) });
  return known({ "": a || /[a-z]|^\d{8}$/i.test(text) ? as("date", text) : undefined });
}

export const timeIn = (text: string): unknown => as("time", text.replace(SECONDS, "$1"));

export const hasSeconds = (text: string): boolean => /[1-9]/.test(SECONDS.exec(text)?.[2] ?? "");

function moments(text: string): Readings {
  const [, date = "", time = ""] = TIME_AT_END.exec(text.replace(SECONDS, "$1")) ?? [];
  const clock = timeIn(time);
  const days = Object.entries(clock ? dates(date) : {});
  return days.length
    ? Object.fromEntries(days.map(([order, each]) => [order, `${each}T${clock}`]))
    : dates(text);
}

function numbers(field: Field, text: string): Readings {
  const readings = Object.entries(NUMBERS).map(([mark, pattern]) => {
    const [, grouped = "", part] = pattern.exec(text.replace(/^\$ ?| ?\$$/g, "")) ?? [];
    const whole = grouped.replace(/[,. ']/g, "");
    // Nobody writes a count of one as 1,000.
    const isWhole = !part || (field.type === "integer" && /^00?$/.test(part));
    return [mark, read(field, isWhole ? whole : `${whole}.${part}`)?.value];
  });
  return known(Object.fromEntries(readings));
}

/** Analog, digital or mixed, from the name of a radio's mode. */
export const modeOf = (text: string): string | undefined =>
  Object.entries(NAMES.modes).find(([, names]) => names.includes(text.toUpperCase()))?.[0];

/** None at all if the text is not of the field's type. A date or time may be both. */
export function readingsOf(field: Field, cell: string): Readings {
  const { type } = field;
  if (type === "text" || type === "paragraph") {
    const isFigure = RADIO.test(field.key) && /^\d+,\d+(?: ?[NW])?$/.test(cell);
    return { "": isFigure ? cell.replace(",", ".") : cell };
  }
  if (type === "position") return { "": positionCode(cell) ?? cell };
  const text = cell.normalize("NFKC").trim().replace(/\s+/g, " ");
  if (["date", "time", "datetime", "integer", "decimal"].includes(type)) {
    if (text.length > LONGEST) return {};
    if (type === "integer" || type === "decimal") return numbers(field, text);
    return type === "time" && timeIn(text) ? { "": timeIn(text) } : moments(text);
  }
  const word = text.toLowerCase();
  if (["boolean", "tick"].includes(type) && [...NAMES.yes, ...NAMES.no].includes(word))
    return { "": NAMES.yes.includes(word) };
  return known({ "": read(field, text)?.value });
}

/** About the first cell that the sheet itself does not settle. */
export interface Question {
  about: string;
  place: string;
  text: string;
  readings: Readings;
  count: number;
  /** The convention that was given, or that other cells show. Empty while there is none. */
  answer: string;
  /** The cell that shows it. */
  shown_by: string;
}

const aboutOf = (readings: Readings) =>
  Object.entries(CONVENTIONS).find(([, all]) => all.some((each) => each in readings))?.[0] ?? "";

/** How one block of cells writes dates and numbers: as it was told, or as its other cells show. */
export class Conventions {
  readonly questions = new Map<string, Question>();
  readonly #possible = new Map(Object.entries(CONVENTIONS));
  readonly #shownBy = new Map<string, string>();
  readonly #given: string[];

  constructor(cells: [string, Readings][], given: string[]) {
    this.#given = given;
    for (const [text, readings] of cells) {
      const about = aboutOf(readings);
      const possible = this.#possible.get(about) ?? [];
      if (possible.every((each) => each in readings)) continue;
      this.#possible.set(
        about,
        possible.filter((each) => each in readings),
      );
      this.#shownBy.set(about, text);
    }
  }

  /** Undefined if it has no reading, or more than one. */
  valueIn(readings: Readings, text: string, place: string): unknown {
    if (new Set(Object.values(readings)).size < 2) return Object.values(readings)[0];
    const about = aboutOf(readings);
    const open = { about, place, text, readings, count: 0, answer: "", shown_by: "" };
    const question = this.questions.get(about) ?? open;
    this.questions.set(about, question);
    question.count++;
    const among = (all?: string[]) => Object.keys(readings).filter((each) => all?.includes(each));
    const given = among(this.#given);
    const left = given.length ? given : among(this.#possible.get(about));
    const [answer = ""] = left;
    if (new Set(left.map((each) => readings[each])).size !== 1) {
      if (question.answer) this.questions.set(about, { ...open, count: question.count });
      return undefined;
    }
    if (question.count === 1) {
      question.answer = answer;
      question.shown_by = given.length ? "" : (this.#shownBy.get(about) ?? "");
    }
    return readings[answer];
  }
}
