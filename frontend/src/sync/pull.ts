/** The server's changes to this device, a page at a time from the cursor. */

import { referenceOf } from "../catalogue/reference.ts";
import {
  database,
  type Incident,
  type Schemas,
  type ServerForm,
  writing,
} from "../store/database.ts";
import { sendAllAgain } from "../store/incidents.ts";
import { moveWriting } from "../store/moving.ts";
import { noteTransfers } from "../store/photos.ts";
import { dropPulled } from "../store/pulled.ts";
import { answerTo, Pace, server } from "./server.ts";

type Changes = Schemas["Changes"];

const pace = new Pace(200);

/** Gives the server's time. */
export async function pull(incidentId: string): Promise<string | undefined> {
  // Only what had a receipt before we asked is sure to be in the answer.
  let included = await database.entries.where({ incidentId, stage: "receipted" }).primaryKeys();
  for (;;) {
    const asked = await database.incidents.get(incidentId);
    if (!asked) return;
    const request = server.GET("/api/v1/incidents/{incident_id}/changes", {
      params: {
        path: { incident_id: incidentId },
        query: { cursor: asked.cursor, epoch: asked.epoch, view: asked.view, limit: pace.size },
      },
    });
    const changes = await pace.follow(
      answerTo(request, (data) => data.epoch && Array.isArray(data.forms)),
    );
    const isFinished = await writing(async () => {
      const stored = await database.incidents.get(incidentId);
      // Another tab stored a later page meanwhile.
      if (
        stored?.cursor !== asked.cursor ||
        stored.epoch !== asked.epoch ||
        stored.view !== asked.view
      )
        return false;
      if (changes.is_new_view)
        included = included.concat(
          await database.entries.where({ incidentId, stage: "pulled" }).primaryKeys(),
        );
      if (changes.incident.id !== incidentId) await moveInto(changes.incident, incidentId);
      else await storePage(stored, changes, changes.has_more ? [] : included);
      return changes.incident.id !== incidentId || !changes.has_more;
    });
    if (changes.is_from_start) included = [];
    if (isFinished) return changes.server_time;
  }
}

async function storePage(stored: Incident, changes: Changes, included: number[]): Promise<void> {
  const { cursor, epoch, view, role, reads_ratings, is_from_start: isRestored } = changes;
  const incidentId = stored.id;
  const isAfresh = isRestored || changes.is_new_view;
  if (isAfresh) await dropPulled(incidentId);
  if (isRestored) {
    await sendAllAgain(incidentId);
  } else {
    await database.entries
      .where(":id")
      .anyOf(included)
      .filter(({ stage }) => stage === "receipted")
      .modify({ stage: "pulled" });
  }
  const here = <Row>(rows: Row[]) => rows.map((row) => ({ ...row, incidentId }));
  if (changes.forms.length) await database.forms.bulkPut(here(changes.forms));
  if (changes.transmissions.length)
    await database.transmissions.bulkPut(here(changes.transmissions));
  if (changes.set_aside.length) await database.setAside.bulkPut(here(changes.set_aside));
  await adoptHeard(here(changes.forms), incidentId);
  for (const { id, merged_into, values } of changes.forms) {
    if (merged_into) await moveWriting(id, merged_into);
    else await noteTransfers(values, { formId: id, incidentId }, "wanted");
  }
  const pulledAt = changes.has_more
    ? isAfresh
      ? undefined
      : stored.pulledAt
    : changes.server_time;
  await database.incidents.put({
    ...stored,
    ...changes.incident,
    cursor,
    epoch,
    pulledAt,
    view,
    role,
    reads_ratings,
    pulledAs: stored.told,
    isFromFile: false,
    link: "joined",
  });
}

/** A form that we knew only from a string is the one with its reference, once that comes. */
async function adoptHeard(forms: ServerForm[], incidentId: string): Promise<void> {
  const heard = forms.length
    ? await database.ownForms
        .where({ incidentId })
        .filter(({ isHeard }) => isHeard === true)
        .toArray()
    : [];
  for (const { id, form } of heard) {
    const original = forms.find(
      (each) => each.form === form && each.reference === referenceOf(id) && !each.merged_into,
    );
    if (!original) continue;
    await database.ownForms.update(id, { isHeard: false });
    if (original.id === id) continue;
    await database.forms.put({ ...original, id, merged_into: original.id });
    await moveWriting(id, original.id);
  }
}

/** An admin merged our incident into another. Everything that we wrote follows it. */
async function moveInto(target: Schemas["IncidentState"], sourceId: string): Promise<void> {
  const incidentId = target.id;
  await dropPulled(sourceId);
  await database.ownForms.where({ incidentId: sourceId }).modify({ incidentId });
  await database.entries.where({ incidentId: sourceId }).modify({ incidentId });
  await database.transfers.where({ incidentId: sourceId }).modify({ incidentId });
  await database.parked.where({ incidentId: sourceId }).modify({ incidentId });
  await database.incidents.delete(sourceId);
  // From the start: if we held both incidents, dropping the one took forms that are now the other's.
  await database.incidents.put({
    ...(await database.incidents.get(incidentId)),
    ...target,
    cursor: 0,
    link: "joined",
  });
  await database.settings
    .where({ key: "incidentId" })
    .filter(({ value }) => value === sourceId)
    .modify({ value: incidentId });
}
