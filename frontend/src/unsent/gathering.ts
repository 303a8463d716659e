/** What the server lacks, with all that another device needs to deliver it. Needs no free storage. */

import type { Lineage } from "../catalogue/reference.ts";
import { encode } from "../des/index.ts";
import { database, type Entry, type Parked } from "../store/database.ts";
import { ownForm, startOfDraft } from "../store/drafts.ts";
import { type HeldForm, presentId, seenOf, storedForm, valuesOf } from "../store/forms.ts";
import { strandedEdits } from "../store/keystrokes.ts";
import { noteShown, prepare } from "../store/outbox.ts";
import { asParked, mayShowParked, parkedForm } from "../store/parked.ts";
import { everyone } from "../store/people.ts";
import { photosIn, photosInCells } from "../store/photos.ts";
import { mayShow } from "../store/ratings.ts";
import { freshTag, storedSettings } from "../store/settings.ts";
import { radioLog } from "../store/transmissions.ts";
import type { Strings, Unsent } from "./format.ts";

export interface Gathered {
  unsent: Unsent;
  strings: Strings;
  /** Ratings, and strings that carry one, which the holder may not read. */
  leftOut: number;
}

/** Every form with something unsent. Typing that could not be stored is laid over its draft. */
async function unsentForms(waiting: Entry[], parked: Parked[]): Promise<HeldForm[]> {
  const edits = strandedEdits();
  const rows = [
    ...waiting,
    ...parked,
    ...edits,
    ...(await database.drafts.toArray()),
    ...(await database.transfers.where({ stage: "waiting" }).toArray()),
  ];
  const forms = new Map<string, HeldForm>();
  for (const formId of new Set(rows.flatMap((row) => row.formId ?? []))) {
    const held = await storedForm(formId);
    if (held)
      forms.set(
        held.id,
        held.own?.isTouched
          ? held
          : { ...held, draft: edits.some((edit) => edit.formId === formId) ? held.draft : [] },
      );
  }
  for (const edit of edits) {
    const held = forms.get(await presentId(edit.formId));
    if (!held || held.draft.some(({ path, at }) => path === edit.path && at > edit.at)) continue;
    const own = held.own ?? (await ownForm(held.id, held));
    held.own = {
      ...own,
      ...(!own.draftSeen && startOfDraft(edit)),
      changedAt: Math.max(own.changedAt, edit.at),
    };
    held.draft = held.draft
      .filter(({ path }) => path !== edit.path)
      .concat(edit.isUndone ? [] : edit);
  }
  return [...forms.values()];
}

/** The transmissions that these were joined from or decide on, in case the server was restored. */
async function withEarlier(entries: Entry[]): Promise<Entry[]> {
  const ids = entries.flatMap(({ kind, body }) =>
    kind === "decisions"
      ? body.transmission_id
      : kind === "transmissions"
        ? (body.part_ids ?? [])
        : [],
  );
  const all = [...entries, ...(await database.entries.where("id").anyOf(ids).toArray())];
  return [...new Map(all.map((entry) => [entry.id, entry])).values()].sort(
    (one, other) => (one.sequence ?? 0) - (other.sequence ?? 0),
  );
}

async function read() {
  const [settings, incidents, waiting, allParked] = await Promise.all([
    storedSettings(),
    database.incidents.toArray(),
    database.entries.where({ stage: "waiting" }).toArray(),
    database.parked.toArray(),
  ]);
  const [forms, parked, hiddenForms, hiddenEntries] = [
    [] as HeldForm[],
    [] as Parked[],
    new Set<string>(),
    new Set<string>(),
  ];
  for (const held of await unsentForms(waiting, allParked)) {
    if (!(await mayShow(held, held.own))) hiddenForms.add(held.id);
    else if (
      held.draft.length ||
      held.entries.length ||
      allParked.some(({ formId }) => formId === held.id)
    )
      forms.push(held);
  }
  for (const each of allParked) {
    if (await mayShowParked(each)) parked.push(each);
    else hiddenForms.add(each.formId);
  }
  for (const { id } of incidents)
    for (const logged of await radioLog(id)) if (logged.isWithheld) hiddenEntries.add(logged.id);
  const isHidden = ({ id, formId = "", kind, body }: Entry) =>
    hiddenForms.has(formId) || hiddenEntries.has(kind === "decisions" ? body.transmission_id : id);
  const entries = (
    await withEarlier([...waiting, ...forms.flatMap((held) => held.entries)])
  ).filter((entry) => !isHidden(entry));
  const drafts = [
    ...parked,
    ...forms.flatMap((held) =>
      held.own && held.draft.length ? asParked(held, held.own, settings.holder) : [],
    ),
  ];
  const photoIds = [
    ...entries.flatMap(({ kind, body }) => (kind === "revisions" ? photosIn(body.changes) : [])),
    ...drafts.flatMap(({ cells }) => photosInCells(cells)),
  ];
  const named = new Set(
    [...entries, ...drafts].map(({ person }) => person).concat(forms.map(({ own }) => own?.author)),
  );
  const used = new Set([...forms, ...entries, ...drafts].map(({ incidentId }) => incidentId));
  const unsent: Unsent = {
    device: settings.tag,
    people: everyone(settings).filter(({ id }) => named.has(id)),
    incidents: incidents.filter(({ id }) => used.has(id)),
    forms: forms.map(({ id, incidentId, form, own, server }) => ({
      id,
      incidentId,
      form,
      author: own?.author,
      isHeard: own?.isHeard,
      base: server,
      changedAt: own?.changedAt ?? 0,
    })),
    entries,
    drafts,
    sendings: await database.sendings
      .where("formId")
      .anyOf(forms.map(({ id }) => id))
      .toArray(),
    photos: (await database.photos.bulkGet([...new Set(photoIds)])).flatMap((each) => each ?? []),
  };
  const loose = waiting.filter((entry) => !entry.formId && isHidden(entry));
  const left = await Promise.all(parked.map(parkedForm));
  return { unsent, forms, left, leftOut: hiddenForms.size + loose.length };
}

/** A stamp that no revision will ever have, so it cannot come to mean two things. */
const onceOnly = (seen: Lineage["seen"]): Lineage => ({
  tag: freshTag(),
  number: Math.max(0, ...Object.values(seen)) + 1,
  seen,
});

export async function gatherUnsent(): Promise<Gathered> {
  const { unsent, forms, left, leftOut } = await database.transaction("r", database.tables, read);
  function stringOf(held: HeldForm, lineage: Lineage): string {
    const { form, reference, incidentId } = held;
    const [values, mode] = [
      valuesOf(held),
      unsent.incidents.find(({ id }) => id === incidentId)?.mode,
    ];
    try {
      return encode({ form, values, reference, lineage, mode }).string;
    } catch {
      return `A ${form} has no string. It is in the content below.`;
    }
  }
  const strings: Strings = { waiting: [], drafts: [] };
  for (const held of forms) {
    const last = held.revisions.at(-1)?.body;
    if (last && held.revisions.some(({ stage }) => stage === "waiting")) {
      const seen = seenOf(held);
      const isCurrent = Object.entries(seen).every(
        ([tag, number]) => number <= (tag === last.tag ? last.number : (last.seen[tag] ?? 0)),
      );
      strings.waiting.push(stringOf({ ...held, draft: [] }, isCurrent ? last : onceOnly(seen)));
    }
    if (!held.draft.length) continue;
    const prepared = prepare(held);
    const lineage = await noteShown(prepared).then(
      () => prepared.revision,
      () => onceOnly(held.own?.draftSeen ?? {}),
    );
    strings.drafts.push(stringOf(held, lineage));
  }
  for (const [index, held] of left.entries())
    strings.drafts.push(stringOf(held, onceOnly(unsent.drafts[index]?.seen ?? {})));
  for (const { kind, stage, body } of unsent.entries) {
    if (kind === "transmissions" && stage === "waiting" && !body.revision_id && !body.is_outgoing)
      strings.waiting.push(body.text.trim());
  }
  return { unsent, strings, leftOut };
}
