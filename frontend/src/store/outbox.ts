/** Sending: a draft becomes a revision, and waits with transmissions for the server's receipt. */

import CRC32 from "crc-32";
import { v4 as uuid } from "uuid";
import type { Seen } from "../catalogue/reference.ts";
import type { Values } from "../catalogue/values.ts";
import type { Copy } from "../des/index.ts";
import { isOrder, isSame, REMOVED } from "./cells.ts";
import { database, type Entry, type Noted, type Schemas, writing } from "./database.ts";
import { type Edit, ownForm } from "./drafts.ts";
import { type HeldForm, heldForm, seenOf, sentCells, valuesOf } from "./forms.ts";
import { layered } from "./layers.ts";
import { noteTransfers } from "./photos.ts";
import { freshTag, settings } from "./settings.ts";

type Revision = Schemas["NewRevision"];

/** A form as it would go out now: the revision, and the copy that a string would carry. */
export interface Prepared {
  incidentId: string;
  formId: string;
  revision: Revision;
  copy: Copy;
}

const now = () => new Date().toISOString();

function without(seen: Seen, tag: string): Seen {
  return Object.fromEntries(
    Object.entries(seen)
      .filter(([other]) => other !== tag)
      .sort(),
  );
}

function newRevision(
  held: HeldForm,
  tag: string,
  { seen, isSecondHand }: Pick<Edit, "seen" | "isSecondHand">,
  changes: Values,
): Revision {
  const number =
    Math.max(held.own?.shown?.number ?? 0, ...Object.values(seenOf(held)), ...Object.values(seen)) +
    1;
  const [author, parent] = [settings.peek().name, without(seen, tag)];
  return {
    id: uuid(),
    form_id: held.id,
    form: held.form,
    tag,
    number,
    seen: parent,
    ...(isSecondHand && { is_second_hand: true }),
    changes,
    author,
    device_time: now(),
  };
}

const digestOf = ({ seen, is_second_hand, changes }: Revision): number =>
  CRC32.str(JSON.stringify([seen, is_second_hand, changes]));

/** The draft, and the present value of whatever an earlier string may have told the other end. */
function changesOf(held: HeldForm): Values {
  const [under, changes] = [sentCells(held), {} as Values];
  for (const path of held.own?.shownPaths ?? []) changes[path] = under.get(path) ?? null;
  for (const { path, value } of held.draft) changes[path] = value ?? null;
  for (const path of Object.keys(changes).filter(
    (each) => isOrder(each) && changes[each] === null,
  )) {
    delete changes[path];
    changes[path.replace(/[^/]+$/, REMOVED)] = true;
  }
  return Object.fromEntries(
    Object.entries(changes).sort(([one], [other]) => (one < other ? -1 : 1)),
  );
}

/** Stores nothing, so that a string can be had even when storage fails. */
export function prepare(held: HeldForm): Prepared {
  const { own, draft } = held;
  const tag = own?.tag ?? freshTag();
  const [present, changes] = [layered(held), changesOf(held)];
  const { seen } = present;
  // What came while we drafted may lie hidden under the draft, so we do not claim to have seen it.
  const start =
    draft.length && own?.draftSeen
      ? { seen: own.draftSeen, isSecondHand: own.isDraftSecondHand }
      : present;
  let revision = newRevision(held, tag, start, changes);
  const last = held.revisions.at(-1)?.body;
  const isShownAgain =
    own?.shown?.digest === digestOf(revision) &&
    Object.values(seen).every((number) => number < (own.shown?.number ?? 0));
  if (
    last &&
    !Object.keys(changes).length &&
    isSame(last.seen, without(seen, tag)) &&
    last.number >= (own?.shown?.number ?? 0)
  ) {
    revision = last;
  } else if (own?.shown && isShownAgain) {
    revision = { ...revision, id: own.shown.id, number: own.shown.number };
  }
  const copy = {
    form: held.form,
    values: valuesOf(held),
    reference: held.reference,
    lineage: revision,
  };
  return { incidentId: held.incidentId, formId: held.id, revision, copy };
}

/** A string on screen may be read out, so no other content may ever go by its number. */
export const noteShown = ({ formId, incidentId, revision }: Prepared): Promise<void> =>
  writing(async () => {
    const own = await ownForm(formId, { incidentId, form: revision.form }, revision.tag);
    if (own.shown?.id === revision.id) return;
    const shown = { id: revision.id, number: revision.number, digest: digestOf(revision) };
    const isSent = await database.entries.get({ id: revision.id });
    if (!isSent)
      await database.ownForms.put({ ...own, shown, shownPaths: Object.keys(revision.changes) });
  });

async function enqueue(entry: Omit<Entry, "stage" | "id">): Promise<void> {
  const { id } = entry.body;
  if (!(await database.entries.get({ id }))) {
    await database.entries.add({
      ...entry,
      id,
      person: settings.peek().holder,
      stage: "waiting",
    } as Entry);
  }
}

async function enqueueRevision(
  formId: string,
  incidentId: string,
  body: Revision,
): Promise<string> {
  const own = await ownForm(formId, { incidentId, form: body.form }, body.tag);
  await enqueue({ kind: "revisions", incidentId: own.incidentId, formId, body });
  await noteTransfers(body.changes, { formId, incidentId: own.incidentId }, "waiting");
  await database.ownForms.put({ ...own, isTouched: true, changedAt: Date.now() });
  return own.incidentId;
}

/** Put the revision in the outbox. Gives the incident that the form is now in. */
export const send = ({ formId, revision, ...prepared }: Prepared): Promise<string> =>
  writing(async () => {
    const incidentId = await enqueueRevision(formId, prepared.incidentId, revision);
    const [own, draft] = [
      await database.ownForms.get(formId),
      await database.drafts.where({ formId }).toArray(),
    ];
    // What another tab typed since the revision was prepared stays in the draft.
    const sent = draft.filter(
      ({ path, value }) => path in revision.changes && isSame(value, revision.changes[path]),
    );
    await database.drafts.bulkDelete(sent.map(({ path }): [string, string] => [formId, path]));
    await database.ownForms.update(formId, {
      draftSeen: sent.length < draft.length ? own?.draftSeen : undefined,
      shownPaths: (own?.shown?.number ?? 0) > revision.number ? own?.shownPaths : undefined,
    });
    return incidentId;
  });

/** Change cells at once, apart from any draft: to void a form, or to settle a conflict. */
export const sendChanges = (formId: string, changes: Values): Promise<void> =>
  writing(async () => {
    const held = await heldForm(formId);
    if (!held) return;
    const { tag } = await ownForm(held.id, held);
    await enqueueRevision(held.id, held.incidentId, newRevision(held, tag, layered(held), changes));
  });

export type NewTransmission = Omit<Schemas["NewTransmission"], "id" | "operator" | "device_time">;

/** Gives its id. */
export async function logTransmission(
  incidentId: string,
  transmission: NewTransmission,
  noted: Noted & { formId?: string } = {},
): Promise<string> {
  const body = { ...transmission, id: uuid(), operator: settings.peek().name, device_time: now() };
  await writing(() => enqueue({ ...noted, kind: "transmissions", incidentId, body }));
  return body.id;
}

export function decide(
  incidentId: string,
  decision: Omit<Schemas["Decision"], "id">,
  noted: Pick<Noted, "heard"> & { formId?: string } = {},
): Promise<void> {
  const body = { ...decision, id: uuid() };
  return writing(() => enqueue({ ...noted, kind: "decisions", incidentId, body }));
}

export const waitingCount = (): Promise<number> =>
  database.entries.where({ stage: "waiting" }).count();
