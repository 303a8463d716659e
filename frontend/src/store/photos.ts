/** Photos on the device. A cell holds only a photo's id. */

import { v4 as uuid } from "uuid";
import { isObject, isRows, type Values } from "../catalogue/values.ts";
import { database, writing } from "./database.ts";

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
