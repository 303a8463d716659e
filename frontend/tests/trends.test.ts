import { expect, test } from "vitest";
import type { Values } from "../src/catalogue/values.ts";
import { afterReport } from "../src/dashboard/beginning.ts";
import { trendsOf } from "../src/dashboard/trends.ts";
import type { Incident } from "../src/store/database.ts";

const plotted = (...reports: Values[]) =>
  trendsOf(reports.map((values, hour) => ({ at: `2026-03-07T0${hour}:00Z`, values }))).map(
    ({ label, unit, points, isEstimate, isLatest }) => [
      label,
      unit,
      points.map(({ value }) => value),
      isEstimate,
      isLatest,
    ],
  );

test("a term that a later report leaves blank stays in the sum", () => {
  expect(plotted({ public_fatalities_to_date: 2 }, { responders_fatalities_to_date: 0 })).toEqual([
    ["Deaths", "", [2, 2], false, true],
  ]);
});

test("deaths given only for the period are shown, as an estimate of the total", () => {
  expect(plotted({ public_fatalities_period: 2 })).toEqual([["Deaths", "", [2], true, true]]);
});

test("a size in another unit is left off the line, and a figure that is not the latest says so", () => {
  expect(
    plotted({ size: 90, size_unit: "acres" }, { size: 40, size_unit: "ha" }, { size: 50 }, {}),
  ).toEqual([["Size", "ha", [40, 50], false, false]]);
});

test("the next 209 keeps the totals, and nothing that was true of the last report alone", () => {
  const period = { from: "2020-01-01T06:00", to: "2020-01-01T18:00" };
  const last = { report_number: "9", size: 40, public_injured_to_date: 3, period };
  const passing = { public_injured_period: 2, significant_events: "Breach", approved_by: "IC" };
  const incident = { name: "Flood", time_zone: "UTC", periods: [] } as unknown as Incident;
  const next = afterReport({ ...last, ...passing }, incident);
  expect(next).toMatchObject({ report_number: "10", size: 40, public_injured_to_date: 3 });
  expect(Object.keys({ ...passing, period }).filter((key) => key in next)).toEqual([]);
});
