/** A file's drafts, put by for their authors. Every function here runs within a transaction. */

import { v5 as derivedId, v4 as uuid } from "uuid";
import { isSame } from "../store/cells.ts";
import { database, type Imported, type Parked } from "../store/database.ts";
import { dropDraft } from "../store/drafts.ts";
import { presentId, sentCells, storedForm } from "../store/forms.ts";
import type { Unsent } from "./format.ts";

export const isOnlyDraft = ({ entries, forms }: Unsent, formId: string): boolean =>
  !entries.some((entry) => entry.formId === formId) &&
  !forms.some(({ id, base }) => id === formId && base);

const digestOf = (formId: string, cells: Parked["cells"]): string =>
  derivedId(
    formId +
      cells
        .map(({ path, value }) => JSON.stringify([path, value]))
        .sort()
        .join(),
    derivedId.URL,
  );

/** Gives how many were new. */
export async function takeDrafts(
  unsent: Unsent,
  here: (person: string) => string | undefined,
): Promise<number> {
  for (const earlier of await database.imported.toArray())
    if (isOvertaken(earlier, unsent)) await dropIfUnchanged(earlier);
  let taken = 0;
  for (const draft of unsent.drafts)
    if (await takeDraft(draft, unsent, here(draft.person) ?? uuid())) taken++;
  return taken;
}

/** Its author has since written on in it, or sent it. Both times are by their device's clock. */
function isOvertaken(
  { source, changedAt, digest }: Imported,
  { device, drafts, entries }: Unsent,
): boolean {
  const isIt = ({ formId, person }: { formId?: string; person?: string }) =>
    device === source.device && formId === source.formId && person === source.person;
  const draft = drafts.find(isIt);
  if (draft) return draft.changedAt > changedAt && digestOf(draft.formId, draft.cells) !== digest;
  return entries.some(
    (entry) =>
      isIt(entry) && entry.kind === "revisions" && Date.parse(entry.body.device_time) >= changedAt,
  );
}

async function dropIfUnchanged({ digest, source, formId }: Imported): Promise<void> {
  const isUnchanged = (cells: Parked["cells"]) => digestOf(source.formId, cells) === digest;
  await database.parked
    .where({ formId })
    .filter(({ cells }) => isUnchanged(cells))
    .delete();
  if (isUnchanged(await database.drafts.where({ formId }).toArray())) await dropDraft(formId);
}

/** It stays the same form, so if it is also sent from its first device, the two are merged. */
async function takeDraft(theirs: Parked, unsent: Unsent, person: string): Promise<boolean> {
  const [held, digest] = [await storedForm(theirs.formId), digestOf(theirs.formId, theirs.cells)];
  const formId = await presentId(theirs.formId);
  const ours = [
    held?.draft ?? [],
    ...(await database.parked.where({ formId }).toArray()).map(({ cells }) => cells),
  ];
  const sent = held ? sentCells(held) : new Map();
  const isKnown =
    (await database.imported.get(digest)) ||
    ours.some((cells) => digestOf(theirs.formId, cells) === digest) ||
    theirs.cells.every(({ path, value }) => isSame(value, sent.get(path)));
  if (isKnown) return false;
  const source = { device: unsent.device, formId: theirs.formId, person: theirs.person };
  await database.imported.add({ digest, source, formId, changedAt: theirs.changedAt });
  await database.parked.add({ ...theirs, id: uuid(), formId, person, begun: undefined });
  return true;
}
