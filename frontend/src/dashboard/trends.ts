/** The 209's figures, report by report. */

import { definitionOf } from "../catalogue/index.ts";
import { shownValue } from "../catalogue/totals.ts";
import type { Values } from "../catalogue/values.ts";
import type { Schemas } from "../store/database.ts";

type Report = Pick<Schemas["Excerpt"], "at" | "values">;

/** Gravest first. A figure is one field, or the sum of those of several that were given. */
const FIGURES: [label: string, keys: string[], unit?: string][] = [
  ["Deaths", ["public_fatalities_to_date", "responders_fatalities_to_date"]],
  ["Missing", ["public_missing_to_date", "responders_missing_to_date"]],
  ["Trapped", ["public_trapped_to_date", "responders_trapped_to_date"]],
  ["Size", ["size"], "size_unit"],
  ["Contained", ["percent_contained"], "%"],
  ["Completed", ["percent_completed"], "%"],
  ["Evacuated", ["public_evacuated_to_date"]],
  ["Public injured", ["public_injured_to_date"]],
  ["Responders injured", ["responders_injured_to_date"]],
  ["In shelters", ["public_in_shelters_to_date"]],
  ["Sheltering in place", ["public_sheltering_to_date"]],
  ["Quarantined", ["public_quarantined_to_date"]],
  ...["threatened", "damaged", "destroyed"].map((state): [string, string[]] => [
    `Structures ${state}`,
    ["residences", "commercial", "minor", "other"].map((kind) => `structures_${kind}_${state}`),
  ]),
  ["Personnel", ["total_personnel"]],
  ["Cost to date", ["cost_to_date"], "currency"],
];

export interface Trend {
  label: string;
  unit: string;
  isEstimate: boolean;
  /** False if the latest report leaves it blank. */
  isLatest: boolean;
  /** Oldest first, and never empty. */
  points: { at: string; value: number }[];
}

function numberIn(values: Values, key: string): number | undefined {
  const { fields } = definitionOf("209");
  const field = fields.find((each) => each.key === key);
  const value = field && shownValue(field, fields, values);
  return typeof value === "number" ? value : undefined;
}

/** A term that a report leaves blank keeps its last value, or a sum would seem to fall. */
function pointsOf(reports: Report[], keys: string[]) {
  const terms = new Map<string, number>();
  return reports.flatMap(({ at, values }) => {
    let [isGiven, isEstimate] = [false, false];
    for (const key of keys) {
      const whole = numberIn(values, key);
      // With only this period's count, the total to date is at least that.
      const least = key.endsWith("_to_date")
        ? numberIn(values, key.replace("_to_date", "_period"))
        : undefined;
      if (whole === undefined && least === undefined) continue;
      terms.set(key, whole ?? Math.max(least ?? 0, terms.get(key) ?? 0));
      isGiven = true;
      isEstimate ||=
        whole === undefined || values[key.replace(/_(to_date|[a-z]+)$/, "_is_estimate")] === true;
    }
    const value = [...terms.values()].reduce((sum, each) => sum + each, 0);
    return isGiven ? { at, value, isEstimate, values } : [];
  });
}

/** `reports` are oldest first. */
export function trendsOf(reports: Report[]): Trend[] {
  return FIGURES.flatMap(([label, keys, unitKey = ""]) => {
    const unitOf = ({ values }: { values: Values }) =>
      unitKey === "%" ? unitKey : String(values[unitKey] ?? "").trim();
    const given = pointsOf(reports, keys);
    const last = given.at(-1);
    if (!last) return [];
    const unit = given.map(unitOf).findLast(Boolean) ?? "";
    return {
      label,
      unit,
      isLatest: last.values === reports.at(-1)?.values,
      isEstimate: last.isEstimate,
      // Acres and hectares do not go on one line.
      points: given
        .filter((each) => ["", unit.toLowerCase()].includes(unitOf(each).toLowerCase()))
        .map(({ at, value }) => ({ at, value })),
    };
  });
}
