/** Telling the server who holds the device, which decides what a responder may read and answer. */

import { isSame } from "../store/cells.ts";
import { database, type Entry, type Incident, writing } from "../store/database.ts";
import type { Named } from "../store/settings.ts";
import { answerTo, server } from "./server.ts";

/** Only when it differs from what we last said, so that an admin's correction stands. */
export async function nameHolder(incidentId: string, { name, position }: Named): Promise<void> {
  const [incident, body] = [await database.incidents.get(incidentId), { name, position }];
  if (!incident || !name.trim() || isSame(incident.told, body)) return;
  // If the answer is lost, the server may hold either name.
  if (incident.told)
    await writing(() => database.incidents.update(incidentId, { told: undefined }));
  const request = server.PUT("/api/v1/incidents/{incident_id}/holder", {
    params: { path: { incident_id: incidentId } },
    body,
  });
  await answerTo(request, (data) => data.name);
  await writing(() => database.incidents.update(incidentId, { told: body }));
}

/** A responder may write only in what they can read: who held the device when this form came. */
export async function readerOf(
  entry: Entry,
  incident: Incident | undefined,
): Promise<Named | undefined> {
  const { kind, formId = "", body } = entry;
  if (incident?.role !== "responder" || kind !== "revisions" || !body.tag) return undefined;
  return (await database.forms.where({ id: formId }).count())
    ? incident.pulledAs
    : (await database.ownForms.get(formId))?.readAs;
}
