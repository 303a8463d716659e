/** Photos on the device. A cell holds only a photo's id. */

import { v4 as uuid } from "uuid";
import { isObject, isRows, type Values } from "../catalogue/values.ts";
import { type DraftCell, database, type Transfer, writing } from "./database.ts";

export async function keepPhoto(bytes: ArrayBuffer, id: string = uuid()): Promise<string> {
  await writing(() => database.photos.put({ id, bytes }));
  return id;
}

/** Undefined if it has not reached this device. */
export const photoBytes = async (id: string): Promise<ArrayBuffer | undefined> =>
  (await database.photos.get(id))?.bytes;

/** The photos that values, or a revision's changes, name: always under the key `photo`. */
export const photosIn = (values: Values): string[] =>
  Object.entries(values).flatMap(([key, value]) => {
    if (typeof value === "string") return /(^|\/)photo$/.test(key) ? [value] : [];
    return isRows(value) ? value.flatMap(photosIn) : isObject(value) ? photosIn(value) : [];
  });

export const photosInCells = (cells: Pick<DraftCell, "path" | "value">[]): string[] =>
  cells.flatMap(({ path, value }) => photosIn({ [path]: value }));

/** Within a transaction. Of a form that we send, those held go up; of one pulled, those lacking come. */
export async function noteTransfers(
  values: Values,
  form: Pick<Transfer, "formId" | "incidentId">,
  stage: "waiting" | "wanted",
): Promise<void> {
  for (const id of photosIn(values)) {
    const isHeld = (await database.photos.where({ id }).count()) > 0;
    const known = await database.transfers.get([form.formId, id]);
    // Even with nothing to fetch, the record says that this form needs the photo.
    if (stage === "wanted" && !known)
      await database.transfers.add({ ...form, id, stage: isHeld ? "fetched" : stage });
    else if (stage === "waiting" && isHeld && known?.stage !== "receipted")
      await database.transfers.put({ ...form, id, stage });
  }
}

/** Within a transaction. Not those that anything else names: a form started from another shares them. */
export async function dropUnusedPhotos(ids: string[]): Promise<void> {
  if (!ids.length) return;
  const needed = new Set([
    ...(await database.transfers.toArray()).map(({ id }) => id),
    ...photosInCells(await database.drafts.toArray()),
    ...(await database.parked.toArray()).flatMap(({ cells }) => photosInCells(cells)),
    ...(await database.ownForms.toArray()).flatMap(({ base }) => photosIn(base?.values ?? {})),
  ]);
  await database.photos.bulkDelete(ids.filter((id) => !needed.has(id)));
}
