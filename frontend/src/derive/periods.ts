/** Operational periods, and a plan form for the next one. */

import { display } from "../catalogue/display.ts";
import type { Definition, Field } from "../catalogue/index.ts";
import { write } from "../catalogue/scalars.ts";
import { isObject, isRows, type Values } from "../catalogue/values.ts";
import { headerOf } from "../forms/prefill.ts";
import type { Incident } from "../store/database.ts";

/** Each end is a date, or a date and time, in the incident's time zone. */
export interface Period {
  from?: string;
  to?: string;
}

const FIELD: Field = { key: "period", label: "", type: "period" };

export const periodIn = (value: unknown): Period | undefined =>
  isObject(value) && write(FIELD, value) !== null ? (value as Period) : undefined;

export const periodName = (period: Period): string => display(FIELD, period) || "No period given";

/** Local times, counted as if in UTC: a shift keeps its clock times when daylight saving changes. */
const instant = (moment: string) => Date.parse(moment.includes("T") ? `${moment}Z` : moment);

/** The incident's next one; failing that, one of the same length that starts as this one ends. */
export function nextPeriod({ from, to }: Period, planned: Period[]): Period | undefined {
  const known = planned.find((each) => from && each.from && each.from > from);
  if (known || !from || !to) return known;
  const length = instant(to) - instant(from);
  const spell = (at: number) => new Date(at).toISOString().slice(0, to.length);
  // A period of one day, given as dates, ends on the day that it begins.
  const start = length ? instant(to) : instant(to) + 86_400_000;
  return length < 0 ? undefined : { from: spell(start), to: spell(start + length) };
}

function unsigned(fields: Field[], values: Values): Values {
  const kept = Object.entries(values).flatMap(([key, value]) => {
    const field = fields.find((each) => each.key === key);
    if (field?.type === "signature") return [];
    return [[key, isRows(value) ? value.map((row) => unsigned(field?.columns ?? [], row)) : value]];
  });
  return Object.fromEntries(kept);
}

/** The content stays. Who prepared it and when is new, and nobody has signed or approved it. */
export function forNextPeriod(definition: Definition, values: Values, incident: Incident): Values {
  const { fields, blocks } = definition;
  const signed = blocks
    .filter((block) => block.fields.some(({ type }) => type === "signature"))
    .flatMap((block) => block.fields);
  const dropped = [...signed, ...fields.filter(({ fill }) => fill === "now")].map(({ key }) => key);
  const kept = Object.entries(unsigned(fields, values)).filter(
    ([key]) => ![...dropped, "photos", "void"].includes(key),
  );
  const next = { ...headerOf(definition, incident), ...Object.fromEntries(kept) };
  const period = fields.find(({ fill }) => fill === "period");
  if (!period) return next;
  return {
    ...next,
    [period.key]: nextPeriod(periodIn(values[period.key]) ?? {}, incident.periods),
  };
}
