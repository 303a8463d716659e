/** What a new form or row starts with, so that nothing is typed twice. */

import { localTime } from "../catalogue/clock.ts";
import type { Definition, Field } from "../catalogue/index.ts";
import { positionCode } from "../catalogue/scalars.ts";
import { isBlank, type Values } from "../catalogue/values.ts";
import type { Incident } from "../store/database.ts";
import { settings } from "../store/settings.ts";

export function nowFor({ type }: Pick<Field, "type">, zone: string): string {
  const { date, time } = localTime(zone);
  return type === "date" ? date : type === "time" ? time : `${date}T${time}`;
}

/** `formDate` is the form's own date, which a row repeats only when its day is another. */
export function prefilled(fields: Field[], incident: Incident, formDate?: unknown): Values {
  const { name, position } = settings.peek();
  const [zone, now] = [incident.time_zone, nowFor({ type: "datetime" }, incident.time_zone)];
  const today = localTime(zone).date;
  const filled = fields.map((field) => {
    const sources = {
      incident_name: incident.name,
      incident_number: incident.number,
      period: incident.periods.find(({ to = "" }) => now < to),
      my_name: name,
      my_position: positionCode(position) ?? position,
      now: nowFor(field, zone),
      other_day: today === formDate ? null : today,
    };
    return [field.key, field.fill && sources[field.fill]];
  });
  return Object.fromEntries(filled.filter(([, value]) => !isBlank(value)));
}

export const fieldsOf = ({ blocks }: Definition, { isReply }: { isReply: boolean }): Field[] =>
  blocks.filter((block) => Boolean(block.is_reply) === isReply).flatMap(({ fields }) => fields);

/** What a new form starts with. A reply's blocks wait for whoever replies. */
export const headerOf = (definition: Definition, incident: Incident): Values =>
  prefilled(fieldsOf(definition, { isReply: false }), incident);
