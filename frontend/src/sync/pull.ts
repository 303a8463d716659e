/** The server's changes to this device, a page at a time from the cursor. */

import { referenceOf } from "../catalogue/reference.ts";
import {
  database,
  type Incident,
  type Schemas,
  type ServerForm,
  writing,
} from "../store/database.ts";
import { dropPulled, sendAllAgain } from "../store/incidents.ts";
import { noteTransfers } from "../store/photos.ts";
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
        query: { cursor: asked.cursor, epoch: asked.epoch, limit: pace.size },
      },
    });
    const changes = await pace.follow(
      answerTo(request, (data) => data.epoch && Array.isArray(data.forms)),
    );
    const isFinished = await writing(async () => {
      const stored = await database.incidents.get(incidentId);
      // Another tab stored a later page meanwhile.
      if (stored?.cursor !== asked.cursor || stored.epoch !== asked.epoch) return false;
      if (changes.incident.id !== incidentId) await moveInto(changes.incident, incidentId);
      else await storePage(stored, changes, changes.has_more ? [] : included);
      return changes.incident.id !== incidentId || !changes.has_more;
    });
    if (changes.is_from_start) included = [];
    if (isFinished) return changes.server_time;
  }
}

async function storePage(stored: Incident, changes: Changes, included: number[]): Promise<void> {
  const { cursor, epoch, is_from_start: isRestored } = changes;
  const incidentId = stored.id;
  if (isRestored) {
    await dropPulled(incidentId);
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
  const pulledAt = changes.has_more ? stored.pulledAt : changes.server_time;
  await database.incidents.put({
    ...stored,
    ...changes.incident,
    cursor,
    epoch,
    pulledAt,
    role: changes.role,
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

/** What we wrote in a form that proved to be a copy belongs to the original. */
async function moveWriting(copyId: string, formId: string): Promise<void> {
  const own = await database.ownForms.get(copyId);
  if (!own) return;
  const original = await database.ownForms.get(formId);
  await database.ownForms.delete(copyId);
  // With a draft on each, neither author's view covers the other's.
  await database.ownForms.put({
    ...own,
    ...original,
    id: formId,
    ...(original?.draftSeen ? { draftSeen: {} } : { draftSeen: own.draftSeen }),
  });
  await database.entries.where({ formId: copyId }).modify({ formId });
  await database.sendings.where({ formId: copyId }).modify({ formId });
  for (const cell of await database.drafts.where({ formId: copyId }).toArray()) {
    const rival = (await database.drafts.get([formId, cell.path]))?.value;
    const areTwoTexts =
      typeof rival === "string" && typeof cell.value === "string" && rival !== cell.value;
    await database.drafts.put({
      ...cell,
      formId,
      value: areTwoTexts ? `${rival}\n${cell.value}` : (rival ?? cell.value),
    });
    await database.drafts.delete([copyId, cell.path]);
  }
}

/** An admin merged our incident into another. Everything that we wrote follows it. */
async function moveInto(target: Schemas["IncidentState"], sourceId: string): Promise<void> {
  const incidentId = target.id;
  await dropPulled(sourceId);
  await database.ownForms.where({ incidentId: sourceId }).modify({ incidentId });
  await database.entries.where({ incidentId: sourceId }).modify({ incidentId });
  await database.transfers.where({ incidentId: sourceId }).modify({ incidentId });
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
