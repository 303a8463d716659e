/** Drafts put by for someone who does not hold the device, so that others can write in the form. */

import { v4 as uuid } from "uuid";
import { referenceOf } from "../catalogue/reference.ts";
import { type DraftCell, database, type OwnForm, type Parked, writing } from "./database.ts";
import { dropDraft, ownForm, startOfDraft } from "./drafts.ts";
import { type HeldForm, presentId, seenOf, storedForm } from "./forms.ts";
import { mayShow } from "./ratings.ts";
import { freshTag, storedHolder } from "./settings.ts";

/** The form's draft, with all that its author had seen, their own revisions included. */
export function asParked(held: HeldForm, own: OwnForm, person: string): Parked {
  const all = seenOf(held);
  const seen = { ...(own.draftSeen ?? all) };
  if (all[own.tag]) seen[own.tag] = all[own.tag] as number;
  return {
    id: uuid(),
    incidentId: held.incidentId,
    formId: held.id,
    form: held.form,
    person,
    cells: held.draft.map(({ path, value, at }) => ({ path, value, at })),
    seen,
    isSecondHand: own.isDraftSecondHand,
    begun: own.tag ? undefined : { author: own.author, lastRows: own.lastRows },
    changedAt: own.changedAt,
  };
}

/** Within a transaction. A form that was only opened is not worth keeping. */
export async function parkDrafts(person: string): Promise<void> {
  for (const formId of new Set((await database.drafts.toArray()).map((cell) => cell.formId))) {
    const held = await storedForm(formId);
    if (!held?.own) continue;
    if (held.own.isTouched) await database.parked.add(asParked(held, held.own, person));
    await dropDraft(held.id);
  }
}

/** Make it the holder's draft. Gives its form, or nothing if that has a draft already. */
export const resumeDraft = (id: string): Promise<string | undefined> =>
  writing(async () => {
    const parked = await database.parked.get(id);
    if (!parked) return undefined;
    const formId = await presentId(parked.formId);
    if (await database.drafts.where({ formId }).count()) return undefined;
    const held = await storedForm(formId);
    const own = await ownForm(formId, parked);
    if (!held && parked.begun) Object.assign(own, parked.begun, { tag: "" });
    // One tag replaces its own writes unasked. Under another, what was sent meanwhile conflicts.
    if (held && (seenOf(held)[own.tag] ?? 0) > (parked.seen[own.tag] ?? 0)) own.tag = freshTag();
    if (own.author === parked.person && !held?.revisions.length) own.author = await storedHolder();
    const changedAt = Math.max(own.changedAt, parked.changedAt);
    await database.ownForms.put({ ...own, ...startOfDraft(parked), isTouched: true, changedAt });
    await database.drafts.bulkPut(parked.cells.map((cell): DraftCell => ({ ...cell, formId })));
    await database.parked.delete(id);
    return formId;
  });

/** Within a transaction. */
export async function resumeDraftsOf(person: string): Promise<void> {
  for (const parked of await database.parked.toArray())
    if (parked.person === person) await resumeDraft(parked.id);
}

/** The form as its draft's author left it. */
export async function parkedForm({ formId, incidentId, form, cells }: Parked) {
  const draft = cells.map((cell) => ({ ...cell, formId }));
  const blank = { id: formId, incidentId, form, revisions: [], entries: [] };
  return {
    ...blank,
    reference: referenceOf(formId),
    ...(await storedForm(formId)),
    draft,
  } as HeldForm;
}

export const mayShowParked = async (parked: Parked): Promise<boolean> =>
  mayShow(parked, parked.begun ?? (await database.ownForms.get(parked.formId)));
