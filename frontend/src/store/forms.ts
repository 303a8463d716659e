/** A form as this device has it: the server's state, then our revisions, then the draft. */

import { referenceOf, type Seen } from "../catalogue/reference.ts";
import { isBlank, type Values } from "../catalogue/values.ts";
import { type Cells, isOrder, toCells, toValues } from "./cells.ts";
import {
  type DraftCell,
  database,
  type Entry,
  type Noted,
  type OwnForm,
  type ServerForm,
} from "./database.ts";

type Revision = Extract<Entry, { kind: "revisions" }>;

export interface HeldForm {
  id: string;
  incidentId: string;
  form: string;
  reference: string;
  server?: ServerForm;
  own?: OwnForm;
  /** This device's, oldest first. */
  revisions: Revision[];
  entries: Entry[];
  draft: DraftCell[];
}

function hold(
  server: ServerForm | undefined,
  own: OwnForm | undefined,
  entries: Entry[],
  draft: DraftCell[],
) {
  const known = server ?? own;
  if (!known) return undefined;
  const { id, incidentId, form } = known;
  const revisions = entries
    .filter((entry) => entry.kind === "revisions")
    .sort((one, other) => one.body.number - other.body.number);
  const reference = server?.reference ?? referenceOf(id);
  return { id, incidentId, form, reference, server, own, revisions, entries, draft } as HeldForm;
}

/** Follows a form that proved to be a copy of another, so the id given back may differ. */
export async function heldForm(wanted: string): Promise<HeldForm | undefined> {
  const formId = await presentId(wanted);
  const [server, own, entries, draft] = await Promise.all([
    database.forms.get(formId),
    database.ownForms.get(formId),
    database.entries.where({ formId }).toArray(),
    database.drafts.where({ formId }).toArray(),
  ]);
  return hold(server, own, entries, draft);
}

export async function presentId(formId: string): Promise<string> {
  const original = (await database.forms.get(formId))?.merged_into;
  // The original can be a page behind its copy, in the middle of a pull.
  return original && (await database.forms.get(original)) ? presentId(original) : formId;
}

function byForm<Row extends { formId?: string }>(rows: Row[]): Map<string | undefined, Row[]> {
  const groups = new Map<string | undefined, Row[]>();
  for (const row of rows) {
    if (!groups.get(row.formId)?.push(row)) groups.set(row.formId, [row]);
  }
  return groups;
}

export const serverForms = (incidentId: string): Promise<ServerForm[]> =>
  database.forms
    .where({ incidentId })
    .filter((form) => !form.merged_into)
    .toArray();

/** Latest change first. */
export async function heldForms(incidentId: string): Promise<HeldForm[]> {
  const [pulled, written, entries, drafts] = await Promise.all([
    serverForms(incidentId),
    database.ownForms.where({ incidentId }).toArray(),
    database.entries.where({ incidentId }).toArray().then(byForm),
    database.drafts.toArray().then(byForm),
  ]);
  const server = new Map(pulled.map((form) => [form.id, form]));
  const own = new Map(
    written.filter((form) => form.isTouched || form.isHeard).map((form) => [form.id, form]),
  );
  return [...new Set([...server.keys(), ...own.keys()])]
    .flatMap(
      (id) => hold(server.get(id), own.get(id), entries.get(id) ?? [], drafts.get(id) ?? []) ?? [],
    )
    .sort((one, other) => changedAt(other) - changedAt(one));
}

export const changedAt = ({ own, server }: HeldForm): number =>
  Math.max(own?.changedAt ?? 0, server ? Date.parse(server.changed_at) : 0);

/** The server's state, then what we wrote or heard that it does not yet include, oldest first. */
function layered({ server, revisions, entries }: HeldForm): { cells: Cells; seen: Seen } {
  const [cells, seen] = [toCells(server?.values ?? {}), { ...server?.seen }];
  const copies = entries.flatMap(
    (entry) =>
      (entry.kind === "transmissions" && (entry.stage !== "pulled" || !server) && entry.heard) ||
      [],
  );
  const steps = [
    ...revisions.map((own) => ({ own, ...own.body })),
    ...copies.map((copy) => ({ copy, ...copy.lineage })),
  ];
  for (const step of steps.sort((one, other) => one.number - other.number)) {
    const { tag, number } = step;
    if ("own" in step) {
      const isIncluded = step.own.stage === "pulled" && server;
      for (const [path, value] of Object.entries(isIncluded ? {} : step.changes))
        cells.set(path, value);
    } else if (number > (seen[tag] ?? 0)) {
      // Only the server merges. A copy that has not seen all that we have may only fill blanks.
      const isAhead = Object.entries(seen).every(
        ([other, newest]) => other === tag || (step.seen[other] ?? 0) >= newest,
      );
      layCopy(cells, step.copy, isAhead);
      if (!isAhead) continue;
      Object.assign(seen, step.seen);
    }
    seen[tag] = Math.max(seen[tag] ?? 0, number);
  }
  return { cells, seen };
}

function layCopy(
  cells: Cells,
  { values, isChanges }: NonNullable<Noted["heard"]>,
  isAhead: boolean,
): void {
  const last = isChanges
    ? Math.max(0, ...[...cells].filter(([path]) => isOrder(path)).map(([, order]) => Number(order)))
    : 0;
  for (const [path, value] of toCells(values)) {
    const mayReplace = isAhead && !(isChanges && isOrder(path));
    if (mayReplace || isBlank(cells.get(path)))
      cells.set(path, isOrder(path) ? last + Number(value) : value);
  }
}

/** The cells under the draft. */
export const sentCells = (held: HeldForm): Cells => layered(held).cells;

export const seenOf = (held: HeldForm): Seen => layered(held).seen;

export function valuesOf(held: HeldForm): Values {
  const cells = sentCells(held);
  for (const { path, value } of held.draft) cells.set(path, value);
  return toValues(cells);
}

export const isVoid = (values: Values): boolean => !isBlank(values.void);
