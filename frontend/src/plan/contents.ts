/** Which forms make up a period's plan, and what is to be said of each. */

import { count } from "../catalogue/display.ts";
import { signatureIn } from "../catalogue/drawings.ts";
import type { Definition } from "../catalogue/index.ts";
import { EARLIER_REVISION, isOutdated } from "../catalogue/signing.ts";
import { isBlank, squeeze, type Values } from "../catalogue/values.ts";
import { type Period, periodIn, periodName } from "../derive/periods.ts";
import { type Fit, fitOf } from "./fit.ts";

/** In the plan's order. */
export const PLAN_FORMS = ["202", "203", "204", "205", "205A", "206", "208", "220"];
const OPTIONAL = ["208", "220"];
/** A plan has one for each division or group. */
export const ASSIGNMENT_LIST = "204";

export interface PlanForm {
  id: string;
  definition: Definition;
  values: Values;
  reference: string;
  /** It has changes that were never sent. */
  isDraft: boolean;
  conflicts: number;
  /** When it last changed, as it is shown. */
  changed: string;
}

export interface Note {
  tone: "plain" | "good" | "waiting" | "problem";
  words: string;
}

export interface Line extends PlanForm {
  isIncluded: boolean;
  notes: Note[];
}

export interface Kind {
  form: string;
  lines: Line[];
  isMissing: boolean;
}

const FITS: Fit[] = ["exact", "date", "longer", "none"];

export const divisionOf = ({ definition, values }: PlanForm): string =>
  definition.form === ASSIGNMENT_LIST
    ? [values.branch, values.division].filter((each) => !isBlank(each)).join(", ")
    : "";

/** Forms with the same place compete for it. A 204 that names no division has one of its own. */
const placeOf = (form: PlanForm): string =>
  form.definition.form === ASSIGNMENT_LIST
    ? squeeze(divisionOf(form)).toLowerCase() || form.id
    : "";

export function approvalOf({ definition, values }: PlanForm): Note | undefined {
  const block = definition.blocks.find(({ fields }) =>
    fields.some(({ key }) => key === "approved_by"),
  );
  if (!block) return undefined;
  const key = block.fields.find(({ type }) => type === "signature")?.key;
  const [isNamed, isSigned] = [!isBlank(values.approved_by), !key || signatureIn(values[key])];
  const lack = (words: string): Note => ({ tone: "waiting", words });
  if (!isNamed) return lack(key && isSigned ? "Not approved: no name" : "Not approved");
  if (!isSigned) return lack("Not approved: no signature");
  if (key && isOutdated(definition, values, key, values[key]))
    return lack(`Not approved: ${EARLIER_REVISION.toLowerCase()}`);
  return { tone: "good", words: "Approved" };
}

function notesOn(form: PlanForm, fit: Fit, rivals: number): Note[] {
  const named = periodName(periodIn(form.values.period) ?? {});
  const doubts = [
    fit === "date" && `Period is only: ${named}`,
    fit === "longer" && `For a longer period: ${named}`,
    fit === "none" && "No period given",
    rivals > 1 && `One of ${rivals} for this ${placeOf(form) ? "division" : "period"}`,
    form.isDraft && "Has unsent changes",
  ];
  const approval = approvalOf(form);
  return [
    ...(approval ? [approval] : []),
    ...doubts.flatMap((words): Note[] => (words ? [{ tone: "waiting", words }] : [])),
    ...(form.conflicts
      ? [{ tone: "problem" as const, words: count(form.conflicts, "conflict") }]
      : []),
  ];
}

/**
 * `forms` come latest change first. Each place goes to the form whose period fits best, then to one
 * that was sent, then to the latest. One with no period is offered and left out. `chosen` overrules.
 */
export function contentsOf(
  forms: PlanForm[],
  period: Period,
  chosen: Map<string, boolean>,
): Kind[] {
  return PLAN_FORMS.map((kind) => {
    const offered = forms
      .filter(({ definition }) => definition.form === kind)
      .flatMap((form) => {
        const fit = fitOf(periodIn(form.values.period), period);
        return fit ? [{ form, fit }] : [];
      })
      .sort(
        (one, other) =>
          FITS.indexOf(one.fit) - FITS.indexOf(other.fit) ||
          +one.form.isDraft - +other.form.isDraft,
      );
    const lines = offered
      .map(({ form, fit }) => {
        const rivals = offered.filter(
          (each) => each.fit !== "none" && placeOf(each.form) === placeOf(form),
        );
        const isIncluded = chosen.get(form.id) ?? rivals[0]?.form === form;
        return {
          ...form,
          isIncluded,
          notes: notesOn(form, fit, fit === "none" ? 0 : rivals.length),
        };
      })
      .sort((one, other) =>
        divisionOf(one).localeCompare(divisionOf(other), "en", { numeric: true }),
      );
    const isMissing = !OPTIONAL.includes(kind) && !lines.some(({ isIncluded }) => isIncluded);
    return { form: kind, lines, isMissing };
  });
}

export const includedIn = (contents: Kind[]): Line[] =>
  contents.flatMap(({ lines }) => lines.filter(({ isIncluded }) => isIncluded));

/** The plan's forms for which another period's plan has nothing yet. */
export function lackingIn(other: Period, forms: PlanForm[], contents: Kind[]): Line[] {
  const there = includedIn(contentsOf(forms, other, new Map()));
  const isThere = (line: Line) =>
    there.some(
      (each) =>
        each.definition.form === line.definition.form &&
        (placeOf(each) === placeOf(line) || !(divisionOf(each) || divisionOf(line))),
    );
  return includedIn(contents).filter((line) => !isThere(line));
}

/** Such as a division's only 204: left out, with nothing in its place. */
const leftOutOf = ({ lines, isMissing }: Kind): Line[] =>
  lines.filter(
    (line) =>
      !isMissing && !lines.some((each) => each.isIncluded && placeOf(each) === placeOf(line)),
  );

const nameOf = (line: Line): string =>
  line.definition.form + (divisionOf(line) && ` (${divisionOf(line)})`);

/** What keeps the plan from being complete, a sentence for each sort of fault. */
export function faultsOf(contents: Kind[]): string[] {
  const named = (test: (line: Line) => unknown) => includedIn(contents).filter(test).map(nameOf);
  const faults = {
    Missing: contents.filter(({ isMissing }) => isMissing).map(({ form }) => form),
    "Left out": [...new Set(contents.flatMap(leftOutOf).map(nameOf))],
    "Not approved": named((line) => approvalOf(line)?.tone === "waiting"),
    "With unsent changes": named(({ isDraft }) => isDraft),
    "With conflicts": named(({ conflicts }) => conflicts),
  };
  return Object.entries(faults)
    .filter(([, forms]) => forms.length)
    .map(([fault, forms]) => `${fault}: ${forms.join(", ")}.`);
}
