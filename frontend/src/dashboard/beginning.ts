/** Forms that are begun on the dashboard, with what it knows. Each gives the draft's id. */

import { definitionOf } from "../catalogue/index.ts";
import type { Values } from "../catalogue/values.ts";
import { otherForms } from "../derive/others.ts";
import { forNextPeriod } from "../derive/periods.ts";
import { releasesFrom } from "../derive/sources.ts";
import { headerOf } from "../forms/prefill.ts";
import type { Incident } from "../store/database.ts";
import { beginForm } from "../store/drafts.ts";
import { heldForm, valuesOf } from "../store/forms.ts";
import { fetchForm } from "../sync/one-form.ts";
import type { Resource } from "./picture.ts";

const begin = (form: string, known: Values, incident: Incident): Promise<string> =>
  beginForm(incident.id, form, { ...headerOf(definitionOf(form), incident), ...known });

export async function beginCheckOut({ name, spellings }: Resource, incident: Incident) {
  const checkedIn = (await otherForms(incident.id, ["211", "219"]))
    .flatMap(({ form, values }) => releasesFrom(form, values))
    .find(({ resource }) => spellings.includes(String(resource)));
  return begin("221", { ...checkedIn, resource: name }, incident);
}

/** Without what was true of that report alone: its period, its events and that period's counts. */
export function afterReport(last: Values, incident: Incident): Values {
  const isOfThatReport = (key: string) => /^(period|significant_events|.+_period)$/.test(key);
  const carried = Object.entries(forNextPeriod(definitionOf("209"), last, incident));
  const number = /^\d+$/.test(String(last.report_number)) ? Number(last.report_number) + 1 : "";
  return {
    ...Object.fromEntries(carried.filter(([key]) => !isOfThatReport(key))),
    report_version: ["update"],
    report_number: String(number),
  };
}

export async function beginReport(lastId: string | undefined, incident: Incident) {
  if (lastId) await fetchForm(incident.id, lastId);
  const last = lastId && (await heldForm(lastId));
  const first = { report_version: ["initial"], report_number: "1" };
  return begin("209", last ? afterReport(valuesOf(last), incident) : first, incident);
}
