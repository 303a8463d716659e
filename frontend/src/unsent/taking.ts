/** Another device's unsent forms into this one's outbox, all or nothing. Safe to repeat. */

import { referenceOf } from "../catalogue/reference.ts";
import { database, type Entry, type Incident, writing } from "../store/database.ts";
import { ownForm } from "../store/drafts.ts";
import { presentId } from "../store/forms.ts";
import { moveWriting } from "../store/moving.ts";
import { resumeDraftsOf } from "../store/parked.ts";
import { personNamed } from "../store/people.ts";
import { noteTransfers, photosIn } from "../store/photos.ts";
import { storedSettings } from "../store/settings.ts";
import { isOnlyDraft, takeDrafts } from "./drafts.ts";
import type { Unsent } from "./format.ts";

export interface Taken {
  /** How many of each were new here. */
  forms: number;
  logged: number;
  drafts: number;
  /** The file's incidents, as this device has them. */
  incidents: Incident[];
}

type PersonHere = (id: string | undefined) => string | undefined;

export const takeUnsent = (unsent: Unsent): Promise<Taken> =>
  writing(async () => {
    const people = new Map<string | undefined, string>();
    for (const person of unsent.people) people.set(person.id, await personNamed(person));
    const here: PersonHere = (id) => people.get(id);
    const incidents: Incident[] = [];
    for (const incident of unsent.incidents) incidents.push(await takeIncident(incident));
    for (const photo of unsent.photos)
      if (!(await database.photos.where({ id: photo.id }).count()))
        await database.photos.add(photo);
    const { tag, holder } = await storedSettings();
    for (const form of unsent.forms)
      if (unsent.device !== tag || !isOnlyDraft(unsent, form.id)) await takeForm(form, here);
    const fresh: Entry[] = [];
    for (const entry of unsent.entries) if (await takeEntry(entry, here)) fresh.push(entry);
    for (const sending of unsent.sendings) {
      if (!(await database.sendings.get(sending.id)))
        await database.sendings.add({ ...sending, formId: await presentId(sending.formId) });
    }
    const drafts = await takeDrafts(unsent, here);
    await resumeDraftsOf(holder);
    const revised = fresh.filter(({ kind }) => kind === "revisions").map(({ formId }) => formId);
    const logged = fresh.filter(
      ({ kind, body }) => kind !== "revisions" && !("revision_id" in body),
    );
    return { forms: new Set(revised).size, logged: logged.length, drafts, incidents };
  });

/** Its forms wait here until the server lets us in, as it does if it was merged into one of ours. */
async function takeIncident(theirs: Incident): Promise<Incident> {
  const known = await database.incidents.get(theirs.id);
  if (known) return known;
  const { epoch, receiptEpoch, pulledAt, role, reads_ratings, view, told, pulledAs, ...state } =
    theirs;
  const link = theirs.link === "local" ? "local" : "refused";
  const incident: Incident = { ...state, link, cursor: 0, isFromFile: true };
  await database.incidents.add(incident);
  return incident;
}

/** Under a tag of our own, whoever began it: the other device may go on writing under its own. */
async function takeForm(theirs: Unsent["forms"][number], here: PersonHere): Promise<void> {
  const id = await presentId(theirs.id);
  const [own, pulled] = [await ownForm(id, theirs), await database.forms.get(id)];
  const isNewer = theirs.base && theirs.base.cursor > (own.base?.cursor ?? -1);
  await database.ownForms.put({
    ...own,
    author: own.author ?? here(theirs.author),
    base: !pulled && isNewer ? theirs.base : own.base,
    isHeard: own.isHeard || (theirs.isHeard && !pulled),
    changedAt: Math.max(own.changedAt, theirs.changedAt),
  });
  if (theirs.isHeard) return;
  for (const heard of await database.ownForms.where({ incidentId: own.incidentId }).toArray()) {
    const isItsCopy =
      heard.isHeard &&
      heard.id !== id &&
      heard.form === own.form &&
      referenceOf(heard.id) === referenceOf(id);
    if (isItsCopy) await moveWriting(heard.id, id);
  }
}

/** Earlier revisions are sent too: the server may have lost them, and knows them if it has not. */
async function takeEntry(theirs: Entry, here: PersonHere): Promise<boolean> {
  if (await database.entries.get({ id: theirs.id })) return false;
  const { sequence, flags, ...rest } = theirs;
  const formId = theirs.formId && (await presentId(theirs.formId));
  const entry = { ...rest, formId, person: here(theirs.person), stage: "waiting" } as Entry;
  if (entry.kind === "revisions" && formId) {
    const { tag, number, changes } = entry.body;
    // An old file must not lay old words over what its device has synced since.
    const isOvertaken = number < ((await database.forms.get(formId))?.seen[tag] ?? 0);
    entry.wasPulled ||= theirs.stage === "pulled" || isOvertaken;
    await database.ownForms.update(formId, { isTouched: true });
    await database.transfers
      .where({ stage: "wanted" })
      .filter((each) => each.formId === formId && photosIn(changes).includes(each.id))
      .delete();
    await noteTransfers(changes, { formId, incidentId: entry.incidentId }, "waiting");
  }
  await database.entries.add(entry);
  return true;
}
