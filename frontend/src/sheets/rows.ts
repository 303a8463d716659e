/** One line of a sheet as a row of a form. forms/exchange/sheets/rows.py is the same. */

import type { Field } from "../catalogue/index.ts";
import { write } from "../catalogue/scalars.ts";
import { misfit } from "../catalogue/validation.ts";
import { KEPT, type Values } from "../catalogue/values.ts";
import { type Conventions, hasSeconds, modeOf, readingsOf, timeIn } from "./cells.ts";
import { type Target, WIDTHS } from "./columns.ts";

const TO_THE_MINUTE = "Times are taken to the minute, without their seconds.";

/** A line's text, by the target that it goes into. */
export interface Entry {
  place: string;
  heading: string;
  texts: Map<string, string>;
  others: string[];
  widths: string[];
}

export function entryOf(
  about: Pick<Entry, "place" | "heading">,
  cells: string[],
  columns: { key: string; name: string }[],
): Entry {
  const [texts, others] = [new Map<string, string>(), [] as string[]];
  for (const [at, { key, name }] of columns.entries()) {
    const [text, earlier] = [cells[at]?.trim(), texts.get(key)];
    if (!text) continue;
    if (!key) others.push(`${name}: ${text}`);
    else if (!earlier) texts.set(key, text);
    else texts.set(key, timeIn(earlier) ? `${text} ${earlier}` : `${earlier} ${text}`);
  }
  const widths = [...WIDTHS.keys()].filter((width) => columns.some(({ key }) => key === width));
  return { ...about, texts, others, widths };
}

/** What cannot be read stays as it is written, and is named in `warnings`. */
export function rowOf(
  entry: Entry,
  targets: Map<string, Target>,
  conventions: Conventions,
  warnings: Set<string>,
): Values {
  const [texts, others, row] = [new Map(entry.texts), [...entry.others], {} as Values];
  const named = texts.get("mode") ?? "";
  const mode = modeOf(named);
  if (mode) {
    texts.set("mode", mode);
    if (targets.has("mode_detail") && !texts.has("mode_detail")) texts.set("mode_detail", named);
    else others.unshift(`Mode: ${named}`);
  }
  const day = targets.get("date")?.field;
  const isDay = day && !texts.has("date") && Object.keys(readingsOf(day, entry.heading)).length;
  if (isDay) texts.set("date", entry.heading);
  const heading = isDay ? "" : entry.heading;
  const cells = [...texts].flatMap(([key, text]) => {
    const field = targets.get(key)?.field;
    return field ? [{ field, text, name: `${entry.place}, ${field.label}` }] : [];
  });
  for (const { field, text, name } of cells) {
    const readings = readingsOf(field, text);
    if (!Object.keys(readings).length) warnings.add(misfit(name, field, text));
    else if (/date|time/.test(field.type) && hasSeconds(text)) warnings.add(TO_THE_MINUTE);
    row[field.key] = conventions.valueIn(readings, text, name) ?? text;
  }
  others.push(...joinWidths(row, entry));
  for (const { field, text, name } of cells) {
    if (partMoment(row, field, targets.has("date"))) continue;
    row[field.key] = text;
    warnings.add(misfit(name, field, text));
  }
  if (heading && targets.has("group") && !row.group) row.group = heading;
  else if (heading) others.push(`Section: ${heading}`);
  const home = targets.has("remarks") ? "remarks" : KEPT;
  if (others.length) row[home] = [row[home], ...others].filter(Boolean).join("; ");
  return row;
}

/** A date and time in one cell, where the form has a column for each. False if they do not fit. */
function partMoment(row: Values, field: Field, hasDate: boolean): boolean {
  const { key, type } = field;
  if (!["date", "time"].includes(type) || write(field, row[key]) !== null) return true;
  const [, date, time] = /^(\d{4}-\d\d-\d\d)(?:T([\d:]{5}))?$/.exec(String(row[key])) ?? [];
  if (!date || !("" in readingsOf(field, String(row[key])))) return true;
  if (type === "date" && time === "00:00") {
    row[key] = date;
    return true;
  }
  if (!hasDate || !["date", "time"].includes(key)) return false;
  const parts = time ? { date, time } : { date };
  delete row[key];
  if (Object.entries(parts).some(([each, value]) => (row[each] ?? value) !== value)) return false;
  Object.assign(row, parts);
  return true;
}

/** Gives back those that have no place after a frequency. One column alone speaks for both. */
function joinWidths(row: Values, { texts, widths }: Entry): string[] {
  return widths.flatMap((key) => {
    const text = texts.get(key) ?? "";
    const sides = (widths.length === 1 ? [...WIDTHS.keys()] : [key])
      .map((each) => `${each.slice(0, 2)}_frequency`)
      .filter((side) => /^(n|w|narrow|wide)$/i.test(text) && /\d$/.test(String(row[side])));
    for (const side of sides) row[side] = `${row[side]} ${text.charAt(0).toUpperCase()}`;
    return text && !sides.length ? [`${WIDTHS.get(key)}: ${text}`] : [];
  });
}
