/** Drafts: begun, saved a cell at a time, and thrown away. They never leave the device. */

import { v4 as uuid } from "uuid";
import type { Seen } from "../catalogue/reference.ts";
import { type Cells, isSame } from "./cells.ts";
import { type DraftCell, database, type OwnForm, writing } from "./database.ts";
import { presentId } from "./forms.ts";
import { storedSettings } from "./settings.ts";

const UNTOUCHED_LIFE = 24 * 3600_000;

/** A keystroke, with all that is needed to store it later. */
export interface Edit extends DraftCell {
  /** What had been seen of the form when it was typed. */
  seen: Seen;
  incidentId: string;
  form: string;
}

export async function beginForm(
  incidentId: string,
  form: string,
  prefilled: Cells,
): Promise<string> {
  const [id, at] = [uuid(), Date.now()];
  await writing(async () => {
    for (const old of await database.ownForms.where({ incidentId }).toArray()) {
      if (!old.isTouched && old.changedAt < at - UNTOUCHED_LIFE) await dropDraft(old.id);
    }
    await database.ownForms.add({
      id,
      incidentId,
      form,
      tag: "",
      isTouched: false,
      lastRows: {},
      changedAt: at,
    });
    await database.drafts.bulkAdd(
      [...prefilled].map(([path, value]) => ({ formId: id, path, value, was: null, at: 0 })),
    );
  });
  return id;
}

/** Within a transaction: our record of a form, made if this is the first that we write in it. */
export async function ownForm(
  id: string,
  { incidentId, form }: Pick<OwnForm, "incidentId" | "form">,
): Promise<OwnForm> {
  const known = await database.ownForms.get(id);
  if (known) return known;
  const { tag } = await storedSettings();
  const incident = (await database.forms.get(id))?.incidentId ?? incidentId;
  return { id, incidentId: incident, form, tag, isTouched: false, lastRows: {}, changedAt: 0 };
}

export const storeEdits = (edits: Edit[], { areOld = false } = {}): Promise<void> =>
  writing(async () => {
    for (const edit of edits) {
      const { path, value, was, at, seen } = edit;
      const formId = await presentId(edit.formId);
      const stored = await database.drafts.get([formId, path]);
      if (areOld && stored && stored.at > at) continue;
      if (isSame(value, was)) await database.drafts.delete([formId, path]);
      else await database.drafts.put({ formId, path, value, was: stored ? stored.was : was, at });
      const own = await ownForm(formId, edit);
      await database.ownForms.put({
        ...own,
        draftSeen: own.draftSeen ?? seen,
        isTouched: true,
        changedAt: at,
      });
    }
  });

/** Ids that count up cost nothing on the air. Given out in a transaction, so two tabs differ. */
export const takeRowId = (
  id: string,
  about: Pick<OwnForm, "incidentId" | "form">,
  table: string,
): Promise<string> =>
  writing(async () => {
    const own = await ownForm(id, about);
    const number = (own.lastRows[table] ?? 0) + 1;
    await database.ownForms.put({ ...own, lastRows: { ...own.lastRows, [table]: number } });
    return own.tag ? `${own.tag}-${number}` : String(number);
  });

async function dropDraft(formId: string): Promise<void> {
  await database.drafts.where({ formId }).delete();
  const [own, sent] = [
    await database.ownForms.get(formId),
    await database.entries.where({ formId }).count(),
  ];
  // The record stays while it remembers which numbers and row ids are spent.
  if (own && !sent && !own.shown && !own.tag) await database.ownForms.delete(formId);
  else await database.ownForms.update(formId, { draftSeen: undefined, isTouched: sent > 0 });
}

/** Gives back the undo. */
export const discardDraft = (formId: string): Promise<() => Promise<void>> =>
  writing(async () => {
    const [own, cells] = [
      await database.ownForms.get(formId),
      await database.drafts.where({ formId }).toArray(),
    ];
    await dropDraft(formId);
    return () =>
      writing(async () => {
        const now = await database.ownForms.get(formId);
        if (own)
          await database.ownForms.put({
            ...own,
            ...now,
            draftSeen: own.draftSeen,
            isTouched: true,
          });
        await database.drafts.bulkPut(cells);
      });
  });
