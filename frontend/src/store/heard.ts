/** Forms heard at this device's desk, so that they can be read and answered with no server. */

import { v4 as uuid } from "uuid";
import { ALPHABET, FIRST, referenceOf } from "../catalogue/reference.ts";
import type { Copy } from "../des/index.ts";
import { database, type Noted, writing } from "./database.ts";
import { ownForm } from "./drafts.ts";
import { type HeldForm, seenOf, storedForm } from "./forms.ts";

/** Any form number if none is given. */
export async function formWithReference(
  incidentId: string,
  reference: string,
  form?: string,
): Promise<HeldForm | undefined> {
  const isIt = (each: { id: string; form: string; reference?: string }) =>
    (each.reference ?? referenceOf(each.id)) === reference && each.form === (form ?? each.form);
  const found =
    (await database.ownForms.where({ incidentId }).toArray()).find(isIt) ??
    // Also a copy that has been merged: its reference leads to the original.
    (await database.forms.where({ incidentId }).filter(isIt).first());
  return found && storedForm(found.id);
}

export async function lacksBase(
  incidentId: string,
  { form, reference, base }: Copy,
): Promise<boolean> {
  if (!base || !reference) return false;
  const held = await formWithReference(incidentId, reference, form);
  const heard = held?.entries.some(
    (entry) =>
      entry.kind !== "revisions" &&
      entry.heard?.lineage.tag === base.tag &&
      entry.heard.lineage.number >= base.number,
  );
  return !held || (!heard && (seenOf(held)[base.tag] ?? 0) < base.number);
}

/** An id from which the form's reference derives, as the server's provisional ones do. */
function idFor(reference: string): string {
  const start = [...reference]
    .reduce((number, each) => number * 32 + ALPHABET.indexOf(each), 0)
    .toString(16)
    .padStart(10, "0");
  return `${start.slice(0, 8)}-${start.slice(8)}${uuid().slice(11)}`;
}

/** What to note on the entry that files a sound string with a reference, to lay it over its form. */
export const takeIn = (
  incidentId: string,
  copy: Copy,
): Promise<Pick<Noted, "heard"> & { formId: string }> =>
  writing(async () => {
    const { form, reference = "", values, lineage = FIRST } = copy;
    let formId = (await formWithReference(incidentId, reference, form))?.id;
    if (!formId) {
      formId = idFor(reference);
      await database.ownForms.put({
        ...(await ownForm(formId, { incidentId, form })),
        isHeard: true,
        changedAt: Date.now(),
      });
    }
    return { formId, heard: { lineage, values, isChanges: Boolean(copy.base) } };
  });
