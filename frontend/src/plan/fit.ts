/** How well the period on a form matches the plan's. */

import { type Period, periodName } from "../derive/periods.ts";

/**
 * exact: the same. date: it gives less, such as a day, and agrees as far as it goes.
 * longer: it spans this period and more. none: it gives no period that can be read.
 */
export type Fit = "exact" | "date" | "longer" | "none";

const isWhole = ({ from, to }: Period) => Boolean(from?.includes("T") && to?.includes("T"));

/** Undefined if the form is for another period. */
export function fitOf(own: Period | undefined, period: Period): Fit | undefined {
  if (periodName(own ?? {}) === periodName(period)) return "exact";
  if (!own) return "none";
  const [from = "", to = "", ownFrom = "", ownTo = ""] = [period.from, period.to, own.from, own.to];
  if (!isWhole(own) && from.startsWith(ownFrom) && to.startsWith(ownTo)) return "date";
  const spans =
    from && to && ownFrom && ownTo && ownFrom <= from && to.slice(0, ownTo.length) <= ownTo;
  return spans ? "longer" : undefined;
}

/** An end that is only a date takes in all of that day. */
export const isCurrent = ({ from, to }: Period, now: string): boolean =>
  from !== undefined &&
  from <= now &&
  (to?.includes("T") ? now < to : now.slice(0, 10) <= (to ?? from));

/** The incident's, and any others that forms name: the current one first, then latest first. */
export function periodsOf(own: Period[], named: Period[], now: string): Period[] {
  const known = [...own, ...named.filter(isWhole)];
  const loose = named.filter((each) => !known.some((period) => fitOf(each, period)));
  const all = [...new Map([...known, ...loose].map((each) => [periodName(each), each])).values()];
  const current = all.find((period) => isCurrent(period, now));
  const others = all
    .filter((period) => period !== current)
    .sort((one, other) => (other.from ?? other.to ?? "").localeCompare(one.from ?? one.to ?? ""));
  return current ? [current, ...others] : others;
}
