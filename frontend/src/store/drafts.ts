/** Drafts: begun, saved a cell at a time, and thrown away. They are never synced. */

import { v4 as uuid } from "uuid";
import type { Seen } from "../catalogue/reference.ts";
import { isBlank, isRows, type Values } from "../catalogue/values.ts";
import { toCells } from "./cells.ts";
import { type DraftCell, database, type OwnForm, writing } from "./database.ts";
import { presentId } from "./forms.ts";
import { groupBy } from "./grouping.ts";
import { dropUnusedPhotos, photosInCells } from "./photos.ts";
import { freshTag, storedHolder } from "./settings.ts";

const UNTOUCHED_LIFE = 24 * 3600_000;

/** A keystroke, with all that is needed to store it later. */
export interface Edit extends DraftCell {
  /** What had been seen of the form when it was typed. */
  seen: Seen;
  isSecondHand?: boolean;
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

/** What a form's record notes of the state that its draft began from. */
export const startOfDraft = ({ seen, isSecondHand }: Pick<Edit, "seen" | "isSecondHand">) => ({
  draftSeen: seen,
  isDraftSecondHand: isSecondHand,
});

/** A browser that is killed can leave localStorage as it was some seconds before. */
async function notOvertaken(formId: string, edits: Edit[]): Promise<Edit[]> {
  const stored = await database.drafts.bulkGet(edits.map(({ path }) => [formId, path]));
  const sent = await database.entries.where({ formId }).toArray();
  const wasSentSince = ({ path, at }: Edit) =>
    sent.some(
      ({ kind, body }) =>
        kind === "revisions" && path in body.changes && Date.parse(body.device_time) >= at,
    );
  return edits.filter((edit, index) => {
    const cell = stored[index];
    return cell ? cell.at <= edit.at : !wasSentSince(edit);
  });
}

/** At most one for each cell. A paste of thousands takes as many steps as one keystroke. */
export const storeEdits = (all: Edit[], { areOld = false } = {}): Promise<void> =>
  writing(async () => {
    for (const [typedIn, typed] of groupBy(all, ({ formId }) => formId)) {
      // Our record moves when the form does, which spares a keystroke reading the whole form.
      const formId = (await database.ownForms.get(typedIn))?.id ?? (await presentId(typedIn));
      const edits = areOld ? await notOvertaken(formId, typed) : typed;
      const [first] = edits;
      if (!first) continue;
      const own = await ownForm(formId, first);
      const beginsDraft = first.isFirst && !(await database.drafts.where({ formId }).count());
      const [undone, kept] = [
        edits.filter((each) => each.isUndone),
        edits.filter((each) => !each.isUndone),
      ];
      await database.drafts.bulkDelete(undone.map(({ path }): [string, string] => [formId, path]));
      await database.drafts.bulkPut(
        kept.map(({ path, value, at }) => ({ formId, path, value, at })),
      );
      await database.ownForms.put({
        ...own,
        ...((beginsDraft || !own.draftSeen) && startOfDraft(first)),
        isTouched: true,
        changedAt: edits.reduce((latest, { at }) => Math.max(latest, at), 0),
      });
    }
  });

/** Ids that count up cost nothing on the air. Given out in a transaction, so two tabs differ. */
export const takeRowIds = (
  id: string,
  about: Pick<OwnForm, "incidentId" | "form">,
  table: string,
  count: number,
): Promise<string[]> =>
  writing(async () => {
    const own = await ownForm(id, about);
    const [last, prefix] = [own.lastRows[table] ?? 0, own.tag && `${own.tag}-`];
    await database.ownForms.put({ ...own, lastRows: { ...own.lastRows, [table]: last + count } });
    return Array.from({ length: count }, (_, index) => `${prefix}${last + index + 1}`);
  });

export const takeRowId = async (
  id: string,
  about: Pick<OwnForm, "incidentId" | "form">,
  table: string,
): Promise<string> => (await takeRowIds(id, about, table, 1)).join();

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

/** Gives back the undo, which alone still holds the cells and their photos. */
export const discardDraft = (formId: string): Promise<() => Promise<void>> =>
  writing(async () => {
    const [own, cells] = [
      await database.ownForms.get(formId),
      await database.drafts.where({ formId }).toArray(),
    ];
    await dropDraft(formId);
    const held = await database.photos.bulkGet(photosInCells(cells));
    const photos = held.filter((photo) => photo !== undefined);
    await dropUnusedPhotos(photos.map(({ id }) => id));
    return () =>
      writing(async () => {
        const now = await database.ownForms.get(formId);
        if (own)
          await database.ownForms.put({
            ...own,
            ...now,
            draftSeen: own.draftSeen,
            isDraftSecondHand: own.isDraftSecondHand,
            isTouched: true,
          });
        await database.drafts.bulkPut(cells);
        await database.photos.bulkPut(photos);
      });
  });
