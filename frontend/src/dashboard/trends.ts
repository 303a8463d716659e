/** The 209's figures, report by report. */

import { definitionOf } from "../catalogue/index.ts";
import { shownValue } from "../catalogue/totals.ts";
import type { Values } from "../catalogue/values.ts";
import type { Schemas } from "../store/database.ts";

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

function figureIn(values: Values, keys: string[]): number | undefined {
  const { fields } = definitionOf("209");
  const given = fields
    .filter(({ key }) => keys.includes(key))
    .map((field) => shownValue(field, fields, values))
    .filter((value) => typeof value === "number");
  return given.length ? given.reduce((sum, each) => sum + each) : undefined;
}

/** `reports` are oldest first. */
export function trendsOf(reports: Schemas["Excerpt"][]): Trend[] {
  return FIGURES.flatMap(([label, keys, unitKey = ""]) => {
    const unitOf = ({ values }: Schemas["Excerpt"]) =>
      unitKey === "%" ? unitKey : String(values[unitKey] ?? "").trim();
    const given = reports.filter(({ values }) => figureIn(values, keys) !== undefined);
    const last = given.at(-1);
    if (!last) return [];
    const unit = given.map(unitOf).findLast(Boolean) ?? "";
    // Acres and hectares do not go on one line.
    const alike = given.filter((each) =>
      ["", unit.toLowerCase()].includes(unitOf(each).toLowerCase()),
    );
    return {
      label,
      unit,
      isLatest: last === reports.at(-1),
      isEstimate: keys.some(
        (key) => last.values[key.replace(/_(to_date|[a-z]+)$/, "_is_estimate")] === true,
      ),
      points: alike.map(({ at, values }) => ({ at, value: figureIn(values, keys) ?? 0 })),
    };
  });
}
