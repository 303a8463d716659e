/** What one form can take from another. */

import { definitionOf } from "../catalogue/index.ts";
import { isBlank, isRows, type Values } from "../catalogue/values.ts";
import { worksheetOf } from "../catalogue/worksheet.ts";
import { isNamedIn, isSameUnit } from "./divisions.ts";

const MOST_OF_A_KIND = 20;

const rowsOf = (value: unknown): Values[] => (isRows(value) ? value : []);
const joined = (parts: unknown[], joint: string) =>
  parts.filter((part) => !isBlank(part)).join(joint);

const called = (name: unknown, word: string) =>
  /\b(div|division|group|grp|branch|staging)\b/i.test(String(name ?? ""))
    ? String(name)
    : joined([word, name], " ");

/** The 207's chart, from the 203's list. */
export function chartFrom(list: Values): Values {
  const standard = definitionOf("207").fields.filter(({ chart }) => chart);
  const placed = definitionOf("203").fields.filter(({ chart }) => chart);
  const isDrawn = (box: string) =>
    standard.some(({ chart }) => chart?.box === box) ||
    placed.some(({ key, chart }) => chart?.box === box && !isBlank(list[key]));
  const above = (box = "IC"): string =>
    isDrawn(box) ? box : above(placed.find(({ chart }) => chart?.box === box)?.chart?.under);
  const organization: Values[] = rowsOf(list.unified_commanders).map(({ name, agency }) => ({
    position: "IC",
    name,
    agency,
  }));
  for (const { key, chart } of placed) {
    if (isBlank(list[key]) || standard.some((field) => field.key === key)) continue;
    const place =
      chart?.part === "deputy" ? { is_deputy: true } : { reports_to: above(chart?.under) };
    organization.push({ position: chart?.box, name: list[key], ...place });
  }
  for (const { agency, name } of rowsOf(list.representatives)) {
    organization.push({ position: "Agency Representative", name, agency, reports_to: "LO" });
  }
  for (const { specialty, name } of rowsOf(list.specialists)) {
    organization.push({
      position: joined(["Technical Specialist", specialty], ": "),
      name,
      reports_to: "PSC",
    });
  }
  for (const [index, { branch, director, deputy, divisions }] of rowsOf(list.branches).entries()) {
    const isBranch = [branch, director, deputy].some((each) => !isBlank(each));
    const position = isBranch ? called(branch || index + 1, "Branch") : "OSC";
    if (isBranch) organization.push({ position, name: director, reports_to: "OSC" });
    if (deputy) organization.push({ position, name: deputy, is_deputy: true });
    for (const { division, supervisor } of rowsOf(divisions)) {
      const title = String(division ?? "").length > 2 ? division : called(division, "Division");
      organization.push({ position: title, name: supervisor, reports_to: position });
    }
  }
  return { ...Object.fromEntries(standard.map(({ key }) => [key, list[key]])), organization };
}

/** A 204 for each assignment of the 215, with its leaders from the 203 if there is one. */
export function assignmentsFrom(worksheet: Values, list: Values = {}): Values[] {
  const block = definitionOf("215").blocks.find(({ layout }) => layout === "worksheet");
  const assignments = block ? worksheetOf(block, worksheet).assignments : [];
  return assignments.map(({ row = {}, resources }) => {
    const remarks = joined(
      [row.location && `Report to ${row.location}`, row.arrival && `at ${row.arrival}`],
      " ",
    );
    const wanted = resources.flatMap(({ kind, required }) => {
      const isCounted = typeof required === "number" && required <= MOST_OF_A_KIND;
      const resource =
        isCounted || isBlank(required) ? `${kind} (TBD)` : `${required} × ${kind} (TBD)`;
      return Array.from({ length: isCounted ? required : 1 }, () => ({ resource, remarks }));
    });
    const leaders = rowsOf(list.branches)
      .filter(({ branch }) => isBlank(row.branch) || isSameUnit(branch, row.branch))
      .flatMap(({ director, divisions }) =>
        rowsOf(divisions).map((division): Values => ({ director, ...division })),
      )
      .filter(({ division }) => isSameUnit(division, row.division));
    // Two branches may each have a Division A: then nobody is named.
    const { director, supervisor } = (leaders.length === 1 && leaders[0]) || {};
    return {
      branch: row.branch,
      division: row.division,
      operations_chief: list.operations_chief,
      director,
      supervisor,
      resources: wanted,
      work_assignments: row.work,
      special_instructions: joined(
        [
          row.overhead && `Overhead: ${row.overhead}`,
          row.equipment && `Equipment: ${row.equipment}`,
        ],
        "\n",
      ),
    };
  });
}

const isFor = ({ assignment }: Values, division: unknown) =>
  isBlank(division) ||
  isBlank(assignment) ||
  /^all\b/i.test(String(assignment)) ||
  isNamedIn(String(assignment), division);

/** The 205's channels that a division's 204 does not take, each with whom it is assigned to. */
export const channelsLeftOut = (plan: Values, division: unknown): string[] =>
  rowsOf(plan.channels)
    .filter((row) => !isFor(row, division))
    .map(
      (row) =>
        `${row.channel || row.function || row.rx_frequency || "Unnamed"} (${row.assignment})`,
    );

/** A 204's channels from the 205. With a division, those assigned to it, to all, or to nobody. */
export function channelsFrom(plan: Values, division?: unknown): Values[] {
  return rowsOf(plan.channels)
    .filter((row) => isFor(row, division))
    .map((row) => {
      const [rx, tx] = ["rx", "tx"].map((way) =>
        joined([row[`${way}_frequency`], row[`${way}_tone`] && `tone ${row[`${way}_tone`]}`], " "),
      );
      const frequency = rx === tx ? rx : joined([rx && `RX ${rx}`, tx && `TX ${tx}`], ", ");
      return {
        function: row.function,
        frequency,
        system: row.system,
        channel: joined([row.channel, row.zone && `(${row.zone})`], " "),
      };
    });
}

/** What a 221 can know of each resource that checked in (211) or has a card (219). */
export function releasesFrom(form: string, values: Values): Values[] {
  const resources = form === "211" ? rowsOf(values.check_ins) : form === "219" ? [values] : [];
  return resources
    .filter(({ resource }) => !isBlank(resource))
    .map(({ resource, home_unit, departure_point, travel }) => ({
      resource,
      destination: home_unit ?? departure_point,
      transportation: form === "211" ? travel : undefined,
    }));
}
