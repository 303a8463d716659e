/** One value of one type: what is valid, and its ICS-DES spelling. Mirrors forms/scalars.py. */

import { type Field, type FieldType, type Option, POSITIONS } from "./index.ts";
import { isObject, squeeze, trim } from "./values.ts";

const DAY_ZERO = Date.UTC(2025, 0, 1);
const DAY = 86_400_000;
const MINUTES_A_DAY = 24 * 60;
const DIGITS = 15;

const CLOCK = /^(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]|24:00)$/;
const BOOLEANS = new Map(
  Object.entries({ Y: true, YES: true, 1: true, N: false, NO: false, 0: false }),
);

export interface Read {
  value: unknown;
  warning?: string;
}

interface Type {
  noun: string;
  read(text: string, field: Field): Read | null;
  write(value: unknown, field: Field): string | null;
}

/** Beyond ASCII, upper-casing would turn other letters into those of a code. */
export const capitals = (text: string): string =>
  /[\u0080-\uffff]/.test(text) ? text : text.toUpperCase();

const POSITION_TITLES = new Map(
  [...POSITIONS].map(([code, title]) => [capitals(squeeze(title)), code]),
);

export function read(field: Field, text: string): Read | null {
  if (field.type === "position") return { value: positionCode(text) ?? text };
  const type = TYPES[field.type];
  return type ? type.read(squeeze(text), field) : { value: text };
}

export function write(field: Field, value: unknown): string | null {
  const type = TYPES[field.type];
  if (type) return type.write(value, field);
  if (typeof value !== "string" || field.type === "rows") return null;
  return field.type === "position" ? (positionCode(value) ?? value) : value;
}

export const ignoresSpace = (field: Field): boolean => field.type in TYPES;

export const noun = (field: Field): string =>
  TYPES[field.type]?.noun ?? (field.type === "rows" ? "a list of rows" : "text");

export function barePositionCode(text: string): string | null {
  const code = capitals(trim(text));
  return POSITIONS.has(code) ? code : null;
}

/** The code of a position given by its code or by its title. */
export const positionCode = (text: string): string | null =>
  barePositionCode(text) ?? POSITION_TITLES.get(capitals(squeeze(text))) ?? null;

export const titleOf = (position: string): string =>
  POSITIONS.get(positionCode(position) ?? "") ?? position;

const plainTitle = (position: unknown) => squeeze(titleOf(String(position ?? ""))).toLowerCase();

/** Whether by code or by title, and however spaced or cased. */
export const isSamePosition = (one: unknown, other: unknown): boolean =>
  plainTitle(one) === plainTitle(other);

const isDigits = (text: string): boolean => /^[0-9]+$/.test(text);

export const isTime = (value: unknown): value is string =>
  typeof value === "string" && CLOCK.test(value);

export function isDate(value: unknown): value is string {
  if (typeof value !== "string" || !/^(?!0000)[0-9]{4}-[0-9]{2}-[0-9]{2}$/.test(value))
    return false;
  return new Date(value).toJSON()?.startsWith(value) ?? false;
}

const writeDate = (value: unknown) => (isDate(value) ? value.replaceAll("-", "") : null);
const writeTime = (value: unknown) => (isTime(value) ? value.replace(":", "") : null);

function readDate(text: string): Read | null {
  if (isDigits(text) && text.length <= 5) {
    return { value: new Date(DAY_ZERO + Number(text) * DAY).toISOString().slice(0, 10) };
  }
  const value = `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
  return isDate(value) ? { value } : null;
}

function readTime(text: string): Read | null {
  if (!isDigits(text) || text.length > 4) return null;
  const padded = text.padStart(4, "0");
  const clock = `${padded.slice(0, 2)}:${padded.slice(2)}`;
  if (text.length === 4 && CLOCK.test(clock)) return { value: clock };
  if (Number(text) >= MINUTES_A_DAY) return null;
  const value = new Date(Number(text) * 60_000).toISOString().slice(11, 16);
  const warning = `${text} was read as minutes since midnight, which is ${value}, not ${clock}.`;
  return text.length > 2 ? { value, warning } : { value };
}

function writeDatetime(value: unknown): string | null {
  if (typeof value !== "string") return null;
  if (value[10] !== "T") return writeDate(value);
  const [day, clock] = [writeDate(value.slice(0, 10)), writeTime(value.slice(11))];
  return day && clock && day + clock;
}

function readDatetime(text: string): Read | null {
  if (text.length !== 12) return readDate(text);
  const value = text.replace(/^(....)(..)(..)(..)(..)$/, "$1-$2-$3T$4:$5");
  return writeDatetime(value) ? { value } : null;
}

function writePeriod(value: unknown): string | null {
  const keys = isObject(value) ? Object.keys(value) : [];
  if (!isObject(value) || !keys.length || keys.some((key) => key !== "from" && key !== "to")) {
    return null;
  }
  const ends = ["from", "to"].map((end) => (end in value ? writeDatetime(value[end]) : ""));
  return ends.includes(null) ? null : ends.join("~");
}

function readPeriod(text: string): Read | null {
  const [from = "", ...rest] = text.split("~");
  const period: Record<string, unknown> = {};
  for (const [end, part] of Object.entries({ from, to: rest.join("~") })) {
    if (!part) continue;
    const moment = readDatetime(part);
    if (!moment) return null;
    period[end] = moment.value;
  }
  return { value: period };
}

const isDecimal = (text: string): boolean =>
  /^-?[0-9]+(?:\.[0-9]{1,6})?$/.test(text) && text.replace(/[-.]/g, "").length <= DIGITS;

const writeDecimal = (value: unknown) =>
  typeof value === "number" && isDecimal(String(value)) ? String(value) : null;

// Adding zero turns -0 into 0.
const readDecimal = (text: string) => (isDecimal(text) ? { value: Number(text) + 0 } : null);

const spellings = (option: Option): string[] => [
  option.code,
  capitals(squeeze(option.label)),
  capitals(String(option.value)),
];

const writeChoice = (value: unknown, field: Field) =>
  field.options?.find((option) => option.value === value)?.code ?? null;

function readChoice(text: string, field: Field): Read | null {
  const option = field.options?.find((each) => spellings(each).includes(capitals(text)));
  return option ? { value: option.value } : null;
}

function writeCoordinates(value: unknown): string | null {
  if (!isObject(value) || Object.keys(value).length !== 2) return null;
  const [lat, lon] = [writeDecimal(value.lat), writeDecimal(value.lon)];
  return lat && lon && Math.abs(+lat) <= 90 && Math.abs(+lon) <= 180 ? `${lat},${lon}` : null;
}

function readCoordinates(text: string): Read | null {
  const [lat, lon, ...rest] = text.split(",").map((part) => readDecimal(part)?.value);
  return !rest.length && writeCoordinates({ lat, lon }) ? { value: { lat, lon } } : null;
}

const BOOLEAN: Type = {
  noun: "yes or no",
  read: (text) => (BOOLEANS.has(capitals(text)) ? { value: BOOLEANS.get(capitals(text)) } : null),
  write: (value) => (typeof value === "boolean" ? "NY".charAt(Number(value)) : null),
};

/** Never in a string, so all that matters is whether a value is one. */
const DRAWING: Type = {
  noun: "a drawing",
  read: () => null,
  write: (value) => (isObject(value) ? "" : null),
};

const TYPES: Partial<Record<FieldType, Type>> = {
  date: { noun: "a date", read: readDate, write: writeDate },
  time: { noun: "a time", read: readTime, write: writeTime },
  datetime: { noun: "a date and time", read: readDatetime, write: writeDatetime },
  period: { noun: "a period", read: readPeriod, write: writePeriod },
  integer: {
    noun: "a whole number",
    read: (text) => (isDigits(text) ? readDecimal(text) : null),
    write: (value) => (isDigits(writeDecimal(value) ?? "") ? String(value) : null),
  },
  decimal: { noun: "a number", read: readDecimal, write: writeDecimal },
  boolean: BOOLEAN,
  tick: BOOLEAN,
  coordinates: { noun: "a latitude and longitude", read: readCoordinates, write: writeCoordinates },
  signature: DRAWING,
  sketch: DRAWING,
  choice: { noun: "one of the choices", read: readChoice, write: writeChoice },
  choices: {
    noun: "among the choices",
    read(text, field) {
      const chosen = text.split(",").map((part) => readChoice(part, field));
      return chosen.includes(null) ? null : { value: chosen.map((choice) => choice?.value) };
    },
    write(value, field) {
      if (!Array.isArray(value)) return null;
      const codes = value.map((item) => writeChoice(item, field));
      return codes.includes(null) ? null : codes.join(",");
    },
  },
};
