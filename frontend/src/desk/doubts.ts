/** What to ask the operator before filing. The server decides alike, in icsweb/radio/. */

import { FIRST, writeLineage } from "../catalogue/reference.ts";
import { squeeze } from "../catalogue/values.ts";
import type { Copy, Reading } from "../des/index.ts";
import type { Incident, Schemas } from "../store/database.ts";
import type { Logged } from "../store/transmissions.ts";
import { mayRepeat } from "./repeats.ts";
import { pieceOf } from "./traffic.ts";

export type Doubt = NonNullable<Schemas["Decision"]["accepted"]>[number];

const MODES = { actual: "an actual incident", exercise: "an exercise", test: "a test" };

const isNamed = (incident: Incident, name: unknown) =>
  squeeze(String(name)).toLowerCase() === squeeze(incident.name).toLowerCase();

/** The incident that the string names, if this device has it; otherwise the desk's. */
export function destinationOf({ values, mode }: Copy, desk: Incident, known: Incident[]): Incident {
  const fits = (incident: Incident) =>
    isNamed(incident, values.incident_name) && (mode ?? incident.mode) === incident.mode;
  const others = known.filter(({ link }) => link === "joined");
  return (values.incident_name ? [desk, ...others].find(fits) : undefined) ?? desk;
}

export function doubtsAbout({ copy, isAltered }: Reading, incident: Incident): Map<Doubt, string> {
  const doubts = new Map<Doubt, string>();
  const named = copy?.values.incident_name;
  if (isAltered) doubts.set("altered", "The string was altered in transit.");
  if (copy?.mode && copy.mode !== incident.mode) {
    doubts.set(
      "other_mode",
      `The string is from ${MODES[copy.mode]}, and this is ${MODES[incident.mode]}.`,
    );
  }
  if (named && !isNamed(incident, named)) {
    doubts.set(
      "other_incident",
      `The string names another incident: ${String(named).slice(0, 200)}.`,
    );
  }
  return doubts;
}

const NOT_A_STRING: Reading = { text: "", warnings: [], isAltered: false };

export const readingOf = (logged: Logged): Reading => pieceOf(logged).reading ?? NOT_A_STRING;

const said = ({ copy, isAltered }: Reading) =>
  JSON.stringify([
    copy?.form,
    copy?.values,
    copy?.reference,
    writeLineage(copy?.lineage ?? FIRST),
    copy?.base,
    isAltered,
  ]);

/** The earlier hearing of which this is a repeat. */
export function firstHearing(reading: Reading, log: Logged[]): Logged | undefined {
  const { copy } = reading;
  if (!copy) return undefined;
  const words = said(reading);
  return log.find(
    (logged) =>
      logged.state === "filed" &&
      readingOf(logged).copy?.form === copy.form &&
      said(readingOf(logged)) === words &&
      mayRepeat(copy, Date.now() - logged.at),
  );
}
