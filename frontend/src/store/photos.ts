/** Photos on the device. A cell holds only a photo's id. */

import { v4 as uuid } from "uuid";
import { isObject, isRows, type Values } from "../catalogue/values.ts";
import { database, type Transfer, writing } from "./database.ts";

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

/** Within a transaction. A photo that we hold goes up; one that we lack is wanted. */
export async function noteTransfers(
  values: Values,
  form: Pick<Transfer, "formId" | "incidentId">,
  stage: "waiting" | "wanted",
): Promise<void> {
  for (const id of photosIn(values)) {
    const isHeld = (await database.photos.where({ id }).count()) > 0;
    if (isHeld === (stage === "waiting") && !(await database.transfers.get([form.formId, id]))) {
      await database.transfers.add({ ...form, id, stage });
    }
  }
}
