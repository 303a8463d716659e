/** The plan in force, read from its forms. */

import { type Box, chartOf, staffed } from "../catalogue/chart.ts";
import { localTime } from "../catalogue/clock.ts";
import { type Block, definitionOf } from "../catalogue/index.ts";
import { isBlank } from "../catalogue/values.ts";
import { worksheetOf } from "../catalogue/worksheet.ts";
import { chartFrom } from "../derive/sources.ts";
import type { Schemas } from "../store/database.ts";
import type { Scene } from "./scene.ts";
import { dayName } from "./times.ts";

export type Excerpt = Schemas["Excerpt"];

export const hasLapsed = ({ until }: Excerpt, now: number): boolean =>
  until !== null && Date.parse(until) <= now;

/** Of these forms, those that have the field filled: in force first, then by the order given. */
export function planned({ picture, now }: Scene, forms: string[], key?: string): Excerpt[] {
  // The 201 is the plan only until there is another.
  const rank = (each: Excerpt) =>
    (each.form === "201" ? 200 : hasLapsed(each, now) ? 100 : 0) + forms.indexOf(each.form);
  const found = Object.values(picture.plan)
    .filter(({ form, values }) => forms.includes(form) && !(key && isBlank(values[key])))
    .sort(
      (one, other) =>
        rank(one) - rank(other) || Date.parse(other.written) - Date.parse(one.written),
    );
  return found.filter(({ form }) => form === found[0]?.form);
}

const laidOut = (form: string, layout: string) =>
  definitionOf(form).blocks.find((block) => block.layout === layout) as Block;

export const chartIn = ({ form, values }: Excerpt): Box =>
  staffed(
    form === "203"
      ? chartOf(laidOut("207", "chart"), chartFrom(values))
      : chartOf(laidOut(form, "chart"), values),
  );

interface Shortfall {
  where: string;
  kind: string;
  required: unknown;
  have: unknown;
  need: unknown;
}

export function shortfallsIn({ values }: Excerpt): Shortfall[] {
  const sheet = worksheetOf(laidOut("215", "worksheet"), values);
  return sheet.assignments.flatMap(({ row, resources }) =>
    resources
      .map((resource) => ({
        where: String(row?.division ?? row?.branch ?? ""),
        kind: String(resource.kind ?? ""),
        ...sheet.figures([resource]),
      }))
      .filter(({ need }) => need),
  );
}

export function periodWords({
  incident: { periods, time_zone },
  now,
}: Pick<Scene, "incident" | "now">): string {
  const { date, time } = localTime(time_zone, now);
  const place = periods.findIndex(
    ({ from = "", to = "" }) => from <= `${date}T${time}` && `${date}T${time}` < to,
  );
  const { from, to } = periods[place] ?? {};
  const said = (end: string) =>
    end.startsWith(date) ? end.slice(11) : `${dayName(end)} ${end.slice(11)}`;
  if (from && to) return `Period ${place + 1}, ${said(from)} to ${said(to)}`;
  return periods.length ? "Outside any operational period" : "";
}
