/** Drafts: begun, saved a cell at a time, and thrown away. They are never synced. */

import { v4 as uuid } from "uuid";
import type { Seen } from "../catalogue/reference.ts";
import { isBlank, isRows, type Values } from "../catalogue/values.ts";
import { toCells } from "./cells.ts";
import { type DraftCell, database, type OwnForm, writing } from "./database.ts";
import { presentId } from "./forms.ts";
import { freshTag, storedHolder } from "./settings.ts";

const UNTOUCHED_LIFE = 24 * 3600_000;

/** A keystroke, with all that is needed to store it later. */
export interface Edit extends DraftCell {
  /** What had been seen of the form when it was typed. */
  seen: Seen;
  /** It puts back what lies under the draft. */
  isUndone: boolean;
  /** Nothing else has been typed since the form was opened. */
  isFirst: boolean;
  incidentId: string;
  form: string;
}

/** Give every row an id, counting from 1 in each table, and note the last. */
function numbered(values: Values, lastRows: Record<string, number>, within = ""): Values {
  const entries = Object.entries(values).map(([key, value]) => {
    if (!isRows(value)) return [key, value];
    lastRows[within + key] = value.length;
    const row = (each: Values, id: number) => ({
      ...numbered(each, lastRows, `${within}${key}/${id}/`),
      id: String(id),
      order: id,
    });
    return [key, value.map((each, index) => row(each, index + 1))];
  });
  return Object.fromEntries(entries);
}

/** `isTouched`: it holds more than a header, so it is listed even if nobody types in it. */
export async function beginForm(
  incidentId: string,
  form: string,
  values: Values,
  { isTouched = false } = {},
): Promise<string> {
  const [id, at, lastRows] = [uuid(), Date.now(), {}];
  const cells = [...toCells(numbered(values, lastRows))].filter(([, value]) => !isBlank(value));
  await writing(async () => {
    for (const old of await database.ownForms.where({ incidentId }).toArray()) {
      if (!old.isTouched && !old.tag && old.changedAt < at - UNTOUCHED_LIFE)
        await dropDraft(old.id);
    }
    await database.ownForms.add({
      id,
      incidentId,
      form,
      tag: "",
      author: await storedHolder(),
      isTouched,
      lastRows,
      changedAt: at,
    });
    await database.drafts.bulkAdd(
      cells.map(([path, value]) => ({ formId: id, path, value, at: 0 })),
    );
  });
  return id;
}

/**
 * Within a transaction: our record of a form, made if this is the first that we write in it. Each
 * has its own tag: two forms may prove to be one, and under one tag their writes would seem in line.
 */
export async function ownForm(
  id: string,
  { incidentId, form }: Pick<OwnForm, "incidentId" | "form">,
  tag = freshTag(),
): Promise<OwnForm> {
  const known = await database.ownForms.get(id);
  if (known) return known;
  const incident = (await database.forms.get(id))?.incidentId ?? incidentId;
  return { id, incidentId: incident, form, tag, isTouched: false, lastRows: {}, changedAt: 0 };
}

/** A browser that is killed can leave localStorage as it was some seconds before. */
const wasSentSince = async (formId: string, { path, at }: Edit): Promise<boolean> =>
  (await database.entries.where({ formId }).toArray()).some(
    ({ kind, body }) =>
      kind === "revisions" && path in body.changes && Date.parse(body.device_time) >= at,
  );

export const storeEdits = (edits: Edit[], { areOld = false } = {}): Promise<void> =>
  writing(async () => {
    for (const edit of edits) {
      const { path, value, at, seen, isUndone, isFirst } = edit;
      // Our record moves when the form does, which spares a keystroke reading the whole form.
      const formId =
        (await database.ownForms.get(edit.formId))?.id ?? (await presentId(edit.formId));
      const stored = await database.drafts.get([formId, path]);
      const beginsDraft = isFirst && !(await database.drafts.where({ formId }).count());
      if (areOld && (stored ? stored.at > at : await wasSentSince(formId, edit))) continue;
      if (isUndone) await database.drafts.delete([formId, path]);
      else await database.drafts.put({ formId, path, value, at });
      const own = await ownForm(formId, edit);
      await database.ownForms.put({
        ...own,
        draftSeen: beginsDraft ? seen : (own.draftSeen ?? seen),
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

/** Within a transaction. */
export async function dropDraft(formId: string): Promise<void> {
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
