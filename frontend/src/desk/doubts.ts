/** What to ask the operator before filing. The server decides alike, in icsweb/radio/. */

import { definitionOf, type Field } from "../catalogue/index.ts";
import { FIRST, writeLineage } from "../catalogue/reference.ts";
import { write } from "../catalogue/scalars.ts";
import { isRows, squeeze, type Values } from "../catalogue/values.ts";
import type { Copy, Reading } from "../des/index.ts";
import type { Incident, Schemas } from "../store/database.ts";
import type { Logged } from "../store/transmissions.ts";
import { pieceOf } from "./traffic.ts";

export type Doubt = NonNullable<Schemas["Decision"]["accepted"]>[number];

const REPEAT_WINDOW = 10 * 60_000;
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

function* moments(fields: Field[], values: Values): Generator<string> {
  for (const field of fields) {
    const value = values[field.key];
    if (isRows(value)) for (const row of value) yield* moments(field.columns ?? [], row);
    else if (write(field, value) === null) continue;
    else if (field.type === "datetime")
      yield* String(value).includes("T") ? ["date", "time"] : ["date"];
    else yield field.type;
  }
}

/** The earlier hearing of which this is a repeat. */
export function firstHearing(
  reading: Reading,
  log: Logged[],
  now = Date.now(),
): Logged | undefined {
  const { copy } = reading;
  if (!copy) return undefined;
  const parts = new Set(moments(definitionOf(copy.form).fields, copy.values));
  const isTimeless = !copy.reference && !(parts.has("date") && parts.has("time"));
  const words = said(reading);
  return log
    .filter(
      ({ state, at }) => state === "filed" && !(isTimeless && Math.abs(now - at) > REPEAT_WINDOW),
    )
    .find(
      (logged) => readingOf(logged).copy?.form === copy.form && said(readingOf(logged)) === words,
    );
}
