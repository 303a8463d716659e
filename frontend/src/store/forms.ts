/** A form as this device has it: the server's state, then our revisions, then the draft. */

import { referenceOf, type Seen } from "../catalogue/reference.ts";
import { isBlank, type Values } from "../catalogue/values.ts";
import { type Cells, toValues } from "./cells.ts";
import { type DraftCell, database, type Entry, type OwnForm, type ServerForm } from "./database.ts";
import { groupBy } from "./grouping.ts";
import { layered } from "./layers.ts";
import { isRating, mayShow } from "./ratings.ts";
import { storedHolder } from "./settings.ts";

type Revision = Extract<Entry, { kind: "revisions" }>;

export interface HeldForm {
  id: string;
  incidentId: string;
  form: string;
  reference: string;
  server?: ServerForm;
  /** The server no longer gives it to this device: `server` is the last that it gave. */
  isKept?: boolean;
  own?: OwnForm;
  /** This device's, oldest first. */
  revisions: Revision[];
  entries: Entry[];
  draft: DraftCell[];
}

function hold(
  pulled: ServerForm | undefined,
  own: OwnForm | undefined,
  entries: Entry[],
  draft: DraftCell[],
) {
  const [known, server] = [pulled ?? own, pulled ?? own?.base];
  if (!known) return undefined;
  const { id, incidentId, form } = known;
  const revisions = entries
    .filter((entry) => entry.kind === "revisions")
    .sort((one, other) => one.body.number - other.body.number);
  const reference = server?.reference ?? referenceOf(id);
  const isKept = server !== pulled;
  return {
    id,
    incidentId,
    form,
    reference,
    server,
    isKept,
    own,
    revisions,
    entries,
    draft,
  } as HeldForm;
}

/** Follows a form that proved to be a copy of another, so the id given back may differ. */
export async function storedForm(wanted: string): Promise<HeldForm | undefined> {
  const formId = await presentId(wanted);
  const [server, own, entries, draft] = await Promise.all([
    database.forms.get(formId),
    database.ownForms.get(formId),
    database.entries.where({ formId }).toArray(),
    database.drafts.where({ formId }).toArray(),
  ]);
  return hold(server, own, entries, draft);
}

/** As `storedForm`, if it is for the eyes of whoever holds the device. */
export async function heldForm(wanted: string): Promise<HeldForm | undefined> {
  const held = await storedForm(wanted);
  if (!held || !(await mayShow(held, held.own))) return undefined;
  const isBare = !held.server && !held.entries.length && !held.draft.length;
  // All that there is of it is a draft, which is put by for its author.
  return isBare && (await database.parked.where({ formId: held.id }).count()) ? undefined : held;
}

export async function presentId(formId: string): Promise<string> {
  const original = (await database.forms.get(formId))?.merged_into;
  // The original can be a page behind its copy, in the middle of a pull.
  return original && (await database.forms.get(original)) ? presentId(original) : formId;
}

const byForm = <Row extends { formId?: string }>(rows: Row[]) => groupBy(rows, (row) => row.formId);

const pulledForms = (incidentId: string): Promise<ServerForm[]> =>
  database.forms
    .where({ incidentId })
    .filter((form) => !form.merged_into)
    .toArray();

async function shown<Form extends { id: string; form: string; incidentId: string }>(
  forms: Form[],
): Promise<Form[]> {
  const hidden = new Set<Form>();
  for (const each of forms.filter(({ form }) => isRating(form)))
    if (!(await mayShow(each, await database.ownForms.get(each.id)))) hidden.add(each);
  return forms.filter((each) => !hidden.has(each));
}

export const isWrittenBy = ({ own, draft, revisions }: HeldForm, holder: string): boolean =>
  Boolean(own?.isTouched) &&
  (draft.length > 0 || revisions.some(({ person }) => person === holder));

/** Someone else whose revision of it has not reached the server. */
export const otherAuthor = ({ revisions }: HeldForm, holder: string): string | undefined =>
  revisions.find(({ stage, person = holder }) => stage === "waiting" && person !== holder)?.person;

/** Those that the device's holder may see, latest change first. */
export async function heldForms(incidentId: string): Promise<HeldForm[]> {
  const [holder, pulled, written, entries, drafts] = await Promise.all([
    storedHolder(),
    pulledForms(incidentId),
    database.ownForms.where({ incidentId }).toArray(),
    database.entries.where({ incidentId }).toArray().then(byForm),
    database.drafts.toArray().then(byForm),
  ]);
  const server = new Map(pulled.map((form) => [form.id, form]));
  const own = new Map(
    written.filter((form) => form.isTouched || form.isHeard).map((form) => [form.id, form]),
  );
  const all = [...new Set([...server.keys(), ...own.keys()])]
    .flatMap(
      (id) => hold(server.get(id), own.get(id), entries.get(id) ?? [], drafts.get(id) ?? []) ?? [],
    )
    // An earlier holder's messages are not the next one's, once the server has all of them.
    .filter(
      (held) =>
        !held.isKept ||
        held.own?.isHeard ||
        isWrittenBy(held, holder) ||
        otherAuthor(held, holder) !== undefined,
    )
    .sort((one, other) => changedAt(other) - changedAt(one));
  return shown(all);
}

export const changedAt = ({ own, server }: HeldForm): number =>
  Math.max(own?.changedAt ?? 0, server ? Date.parse(server.changed_at) : 0);

/** The cells under the draft. */
export const sentCells = (held: HeldForm): Cells => layered(held).cells;

export const seenOf = (held: HeldForm): Seen => layered(held).seen;

export function valuesOf(held: HeldForm): Values {
  const cells = sentCells(held);
  for (const { path, value } of held.draft) cells.set(path, value);
  return toValues(cells);
}

export const isVoid = (values: Values): boolean => !isBlank(values.void);
