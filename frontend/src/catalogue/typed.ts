/** Dates, times and numbers as people type them. */

import { dayMeant, localTime, type Moment } from "./clock.ts";
import type { Field } from "./index.ts";
import { isDate, isTime, positionCode, read } from "./scalars.ts";

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const TIME = /^(\d{1,2})(?:[:.h]?(\d\d))?\s*(?:([ap])\.?m?\.?)?\s*(?:l|h|hrs?)?$/i;
const TIME_AT_END =
  /^(.*?)[\s,]+(\d{3,4}|\d{1,2}[:.h]\d\d|\d{1,2}(?=\s*[ap]))\s*([ap]\.?m?\.?|l|h|hrs?)?$/i;
const PLAUSIBLE_YEAR = /^(19|20)/;

const two = (number: number | string) => String(number).padStart(2, "0");
const yearOf = (date: string) => Number(date.slice(0, 4));

function times(text: string): string[] {
  const [, hours, minutes, half] = TIME.exec(text) ?? [];
  if (!hours || (!minutes && !half) || (half && (Number(hours) < 1 || Number(hours) > 12)))
    return [];
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hours;
  return [`${two(hour)}:${minutes ?? "00"}`].filter(isTime);
}

function dates(text: string): string[] {
  const words = /^\d{8}$/.test(text)
    ? [text.slice(0, 4), text.slice(4, 6), text.slice(6)]
    : (text.toLowerCase().match(/[a-z]+|\d+/g) ?? []).filter(
        (word) => !/^(st|nd|rd|th|of)$/.test(word),
      );
  if (words.length !== 3 || /[^a-z\d\s,./-]/i.test(text)) return [];
  const named = words.findIndex((word) => MONTHS.includes(word.slice(0, 3)));
  // Where year, month and day may each stand.
  const orders = [
    [0, 1, 2],
    [2, 0, 1],
    [2, 1, 0],
  ].filter(([, month]) => named < 0 || month === named);
  const found = orders.flatMap((order) => {
    const [year = "", month = "", day = ""] = order.map((place) => words[place]);
    const number = named < 0 ? month : MONTHS.indexOf(month.slice(0, 3)) + 1;
    // 23 Apr 25 is not 25 April 2023.
    if (named >= 0 && order[0] === 0 && year.length !== 4) return [];
    return `${year.length === 2 ? `20${year}` : year}-${two(number)}-${two(day)}`;
  });
  return [...new Set(found.filter((date) => isDate(date) && PLAUSIBLE_YEAR.test(date)))];
}

/** A day and month with no year: each way of reading them, in the year that is nearest to today. */
function datesNear(text: string, today: string): string[] {
  const distance = (date: string) => Math.abs(Date.parse(date) - Date.parse(today));
  const found = [0, -1, 1].flatMap((step) => dates(`${text} ${yearOf(today) + step}`));
  return found.filter((date) =>
    found.every((other) => other.slice(5) !== date.slice(5) || distance(date) <= distance(other)),
  );
}

function moments({ fill }: Field, text: string, now: Moment): string[] {
  const [, day, clock, suffix = ""] =
    TIME_AT_END.exec(text.replace(/(\d)\s*T\s*(?=\d)/i, "$1 ")) ?? [];
  // A field that starts as now records what has happened. Any other may be looking ahead.
  const daysOf = (time: string) =>
    new Set([dayMeant(time, now), ...(fill === "now" ? [] : [now.date])]);
  const timed = day
    ? (dates(day).length ? dates(day) : datesNear(day, now.date)).flatMap((date) =>
        times(`${clock}${suffix}`).map((time) => `${date}T${time}`),
      )
    : times(text).flatMap((time) => [...daysOf(time)].map((date) => `${date}T${time}`));
  // 18 Dec ends in a year if that is this one or next to it, in a time if 1930, and in either if 2030.
  const whole = dates(text).filter((date) => !timed.length || date >= "2000");
  const isNear = (date: string) => Math.abs(yearOf(date) - yearOf(now.date)) <= 1;
  return whole.some(isNear) ? whole : [...whole, ...timed];
}

/** For a date that is valid and yet hardly meant, as in the year 1430: the same in this year. */
export function likelierYear(value: unknown, { date }: Moment): string | undefined {
  const text = String(value);
  return isDate(text.slice(0, 10)) && !PLAUSIBLE_YEAR.test(text)
    ? date.slice(0, 4) + text.slice(4)
    : undefined;
}

/** Every value that the text could mean. More than one is a question for the person who typed it. */
export function meaningsOf(field: Field, typed: string, now: Moment = localTime("UTC")): unknown[] {
  const text = typed.trim();
  if (field.type === "time") return times(text);
  if (field.type === "date") return dates(text);
  if (field.type === "datetime") return moments(field, text, now);
  if (field.type === "position") return [positionCode(text) ?? typed];
  // 1,500 is 1500 to some and 1.5 to others.
  const spellings = /^-?\d{1,3}(,\d{3})+(\.\d+)?$/.test(text) ? [text.replaceAll(",", "")] : [];
  spellings.push(text.replace(",", "."));
  const numbers = /\d\s+(?!\d{3}\b)\d/.test(text)
    ? []
    : spellings.map((spelling) => read(field, spelling)?.value);
  return [...new Set(numbers.filter((number) => number !== undefined))];
}
