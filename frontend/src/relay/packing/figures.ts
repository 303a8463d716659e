/** Values with a shape: dates, times, numbers, references, checks and stamps. */

import { ALPHABET } from "../../catalogue/reference.ts";
import type { Choices } from "./choices.ts";
import { type Coder, DAMAGED, PackingError } from "./coder.ts";
import { at } from "./integers.ts";

const DATE = "[0-9]{4}(?:0[1-9]|1[0-2])(?:0[1-9]|[12][0-9]|3[01])";
const TIME = "(?:[01][0-9]|2[0-4])[0-5][0-9]";
const MOMENT = `${DATE}(?:${TIME})?`;
const NUMBER = "-?(?:0|[1-9][0-9]{0,14})(?:\\.[0-9]{1,8})?";
const STAMP = `(?:[${ALPHABET}]{4}-)?[1-9][0-9]{0,5}`;

const exactly = (pattern: string) => new RegExp(`^${pattern}$`);
const ones = (count: number): number[] => Array(count).fill(1);
const padded = (number: number, length: number) => String(number).padStart(length, "0");

/** Each kind's shape, and a value of that shape to stand in while decoding. */
export const SHAPES: Record<string, [RegExp, string]> = {
  date: [exactly(DATE), "20250101"],
  time: [exactly(TIME), "0000"],
  datetime: [exactly(MOMENT), "20250101"],
  period: [exactly(`${MOMENT}~${MOMENT}`), "20250101~20250101"],
  integer: [exactly(NUMBER), "0"],
  decimal: [exactly(NUMBER), "0"],
  coordinates: [exactly(`${NUMBER},${NUMBER}`), "0,0"],
  reference: [exactly(`[${ALPHABET}]{8}`), "00000000"],
  check: [exactly(`[0-3][${ALPHABET}]{6}`), "0000000"],
  stamps: [exactly(`${STAMP}(?:\\.${STAMP}){0,15}`), "1"],
};

/** Every month has 31 days here, so that no calendar is needed. */
const YEAR = 12 * 31;
const FIRST_DAY = 2025 * YEAR;
const ERA_BITS = 12;
const MINUTES = [
  [0],
  [30],
  [15, 45],
  [5, 10, 20, 25, 35, 40, 50, 55],
  [...Array(60).keys()].filter((minute) => minute % 5),
];
const MINUTE_WEIGHTS = [30, 12, 8, 15, 35];
const FIRST_DIGITS = [30, 18, 12, 10, 9, 6, 5, 5, 5];
const STAMP_COUNTS = [200, 40, 8, ...ones(13)];
/** The priors of a minus sign and of a fraction, and the weights of 0 to 15 whole digits. */
const NUMBERS = {
  integer: [2, 2, [100, 450, 300, 100, 25, 8, 4, ...ones(9)]],
  decimal: [5, 150, [40, 120, 220, 200, 130, 100, 90, 60, 25, 5, ...ones(6)]],
  latitude: [100, 980, [5, 20, 960, ...ones(13)]],
  longitude: [850, 980, [5, 20, 400, 560, ...ones(12)]],
} as const;
const PLACES = [30, 25, 8, 10, 8, 30, 1, 1];

export class Figures {
  #choices: Choices;
  #coder: Coder;
  #day: number | undefined;
  #time = "";
  #tag = "";

  constructor(choices: Choices) {
    this.#choices = choices;
    this.#coder = choices.coder;
  }

  /** `key` names the values that are alike, such as those of a column. */
  code(kind: string, key: string, text: string): string {
    switch (kind) {
      case "date":
        return this.#date(key, text);
      case "time":
        return this.#clock(key, text);
      case "datetime":
      case "period":
        return text.replace(/[0-9]+/g, (moment) => this.#moment(key, moment));
      case "coordinates":
        return (["latitude", "longitude"] as const)
          .map((axis, index) => this.#number(axis, axis, at(text.split(","), index)))
          .join(",");
      case "reference":
        return this.#base32(40, text);
      case "check":
        return this.#base32(32, text);
      case "stamps":
        return this.#stamps(text.split("."));
      default:
        return this.#number(kind as "integer" | "decimal", key, text);
    }
  }

  #date(key: string, text: string): string {
    const part = (from: number, to: number) => Number(text.slice(from, to));
    let day = part(0, 4) * YEAR + (part(4, 6) - 1) * 31 + part(6, 8) - 1;
    if (this.#day === undefined) {
      const since = day - FIRST_DAY;
      const era = this.#choices.signed("era", 300, since >> ERA_BITS);
      day = FIRST_DAY + era * 2 ** ERA_BITS + this.#coder.bits(ERA_BITS, since);
    } else {
      day = this.#day + this.#choices.signed(`days ${key}`, 600, day - this.#day);
    }
    if (day < 0 || day >= 10_000 * YEAR) throw new PackingError(DAMAGED);
    this.#day = day;
    const month = Math.floor((day % YEAR) / 31) + 1;
    return padded(Math.floor(day / YEAR), 4) + padded(month, 2) + padded((day % 31) + 1, 2);
  }

  #clock(key: string, text: string): string {
    const [choices, last] = [this.#choices, this.#time];
    if (last && choices.flag(`same time ${key}`, 250, text === last)) return last;
    const [lastHour, minute] = [Number(last.slice(0, 2)), Number(text.slice(2))];
    let hour = Number(text.slice(0, 2));
    const later = (hour - lastHour + 25) % 25;
    if (last && choices.flag(`soon ${key}`, 450, later < 3)) {
      hour = (lastHour + choices.pick("hours", [3, 3, 1], later)) % 25;
    } else {
      hour = this.#coder.uniform(25, hour);
    }
    const group = MINUTES.findIndex((each) => each.includes(minute));
    const minutes = at(MINUTES, choices.pick("minutes", MINUTE_WEIGHTS, group));
    const place = this.#coder.uniform(minutes.length, minutes.indexOf(minute));
    this.#time = padded(hour, 2) + padded(at(minutes, place), 2);
    return this.#time;
  }

  #moment(key: string, text: string): string {
    const date = this.#date(key, text);
    const hasTime = this.#choices.flag("has time", 850, text.length > 8);
    return hasTime ? date + this.#clock(key, text.slice(8) || "0000") : date;
  }

  #number(kind: keyof typeof NUMBERS, key: string, text: string): string {
    const [choices, [minus, point, lengths]] = [this.#choices, NUMBERS[kind]];
    const sign = choices.flag(`minus ${key}`, minus, text[0] === "-") ? "-" : "";
    const [whole = "", fraction = ""] = text.replace("-", "").split(".");
    const length = choices.pick(`digits ${key}`, lengths, whole === "0" ? 0 : whole.length);
    let digits = "0";
    if (length) digits = `${1 + choices.pick(`first ${key}`, FIRST_DIGITS, Number(whole[0]) - 1)}`;
    while (digits.length < length) {
      const rest = whole.slice(digits.length);
      if (!digits.endsWith("0") && choices.flag(`round ${key}`, 350, !Number(rest))) break;
      digits += this.#digit(rest, 0);
    }
    digits = sign + digits.padEnd(length, "0");
    if (!choices.flag(`fraction ${key}`, point, fraction !== "")) return digits;
    const places = 1 + choices.pick("places", PLACES, fraction.length - 1);
    const decimals = Array.from({ length: places }, (_, place) => this.#digit(fraction, place));
    return `${digits}.${decimals.join("")}`;
  }

  #digit(digits: string, place: number): number {
    return this.#coder.uniform(10, Number(digits[place] ?? 0));
  }

  #base32(bits: number, text: string): string {
    let coded = "";
    for (let left = bits; left; left -= left % 5 || 5) {
      const digit = ALPHABET.indexOf(text[coded.length] ?? "0");
      coded += ALPHABET[this.#coder.bits(left % 5 || 5, digit)];
    }
    return coded;
  }

  #stamps(stamps: string[]): string {
    const choices = this.#choices;
    const count = 1 + choices.pick("stamps", STAMP_COUNTS, stamps.length - 1);
    return Array.from({ length: count }, (_, index) => {
      const [number, tag = ""] = (stamps[index] ?? "1").split("-").reverse();
      let prefix = "";
      if (choices.flag("tagged", 300, tag !== "")) {
        if (!this.#tag || choices.flag("new tag", 300, tag !== this.#tag)) {
          this.#tag = this.#base32(20, tag);
        }
        prefix = `${this.#tag}-`;
      }
      return `${prefix}${1 + choices.number("stamp", 700, Number(number) - 1)}`;
    }).join(".");
  }
}
