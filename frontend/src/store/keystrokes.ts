/**
 * Every edit on its way to the database. IndexedDB writes take a moment and die with the page, so
 * each edit first goes to localStorage, which is immediate. Any tab finishes what a dead one left.
 */

import { signal } from "@preact/signals";
import { v4 as uuid } from "uuid";
import { type Edit, storeEdits } from "./drafts.ts";

const PREFIX = "unsaved:";
const OWN_KEY = PREFIX + uuid();
const RETRY_AFTER = 2_000;

/** Why the last save failed, while there are edits that it did not store. */
export const storageTrouble = signal<string | null>(null);

const unsaved = new Map<string, Edit>();
let saving: Promise<void> | null = null;

export const unsavedEdits = (formId: string): Edit[] =>
  [...unsaved.values()].filter((edit) => edit.formId === formId);

/** All that the database lacks, from this tab and from any that died, oldest first. */
export const strandedEdits = (): Edit[] =>
  Object.keys(globalThis.localStorage ?? {})
    .filter((key) => key.startsWith(PREFIX) && key !== OWN_KEY)
    .flatMap((key): Edit[] => JSON.parse(localStorage.getItem(key) ?? "[]"))
    .concat([...unsaved.values()])
    .sort((one, other) => one.at - other.at);

export function saveEdits(edits: Edit[]): Promise<void> {
  for (const edit of edits) unsaved.set(`${edit.formId}/${edit.path}`, edit);
  note();
  return flush();
}

/** Resolves when all is stored, or when storing has failed and `storageTrouble` says why. */
export function flush(): Promise<void> {
  saving ??= drain().finally(() => {
    saving = null;
  });
  return saving;
}

async function drain(): Promise<void> {
  try {
    while (unsaved.size) {
      const batch = [...unsaved];
      await storeEdits(batch.map(([, edit]) => edit));
      for (const [key, edit] of batch) if (unsaved.get(key) === edit) unsaved.delete(key);
      note();
    }
    storageTrouble.value = null;
  } catch (error) {
    storageTrouble.value = describeStorageError(error);
    setTimeout(flush, RETRY_AFTER);
  }
}

export const describeStorageError = (error: unknown): string =>
  /quota|is full/i.test(`${error} ${(error as { inner?: unknown })?.inner}`)
    ? "This device's storage is full."
    : "This device's storage is not answering.";

function note(): void {
  try {
    if (unsaved.size) localStorage.setItem(OWN_KEY, JSON.stringify([...unsaved.values()]));
    else localStorage.removeItem(OWN_KEY);
  } catch {
    // The database write follows at once, and reports its own failure.
  }
}

export async function recoverEdits(): Promise<void> {
  for (const key of Object.keys(localStorage)) {
    if (!key.startsWith(PREFIX) || key === OWN_KEY) continue;
    await storeEdits(JSON.parse(localStorage.getItem(key) ?? "[]"), { areOld: true });
    localStorage.removeItem(key);
  }
}
