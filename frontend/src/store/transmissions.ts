/** The radio log as this device has it: the server's, with what still waits in the outbox on top. */

import { catalogue } from "../catalogue/index.ts";
import { decode } from "../des/index.ts";
import { database, type Entry, type ServerTransmission } from "./database.ts";
import { presentId } from "./forms.ts";
import { isRating, mayShow, readsRatings } from "./ratings.ts";
import { storedHolder } from "./settings.ts";

/** What stands for the text, here and in icsweb/radio/readers.py. */
export const WITHHELD = "A rating, which only command can read.";

const RATINGS = [...catalogue.keys()].filter(isRating).map((form) => [...form].join("\\s*"));
const OPENING = new RegExp(`(?:${RATINGS.join("|")})\\s*(?:[{(\\[]|[0-9]+\\s*~)`);

/** Also a string that is too damaged to read, or the first part of a readable one. */
const holdsRating = (text: string): boolean =>
  OPENING.test(text) &&
  decode(text).some(({ copy, fault }) => fault || !copy || isRating(copy.form));

export interface Logged extends Omit<ServerTransmission, "occurred_at" | "cursor" | "incidentId"> {
  at: number;
  /** False while the state is only what we expect the server to make of it. */
  isOnServer: boolean;
  isWithheld?: boolean;
}

/** Latest first. */
export async function radioLog(incidentId: string): Promise<Logged[]> {
  const [pulled, all] = await Promise.all([
    database.transmissions.where({ incidentId }).toArray(),
    database.entries.where({ incidentId }).toArray(),
  ]);
  const entries = all.filter(({ stage }) => stage !== "pulled");
  const log = new Map<string, Logged>(
    pulled.map((each) => [
      each.id,
      { ...each, at: Date.parse(each.occurred_at), isOnServer: true },
    ]),
  );
  for (const entry of entries) {
    if (entry.kind === "transmissions" && !log.has(entry.id)) log.set(entry.id, foreseen(entry));
    for (const partId of (entry.kind === "transmissions" && entry.body.part_ids) || []) {
      const part = log.get(partId);
      if (part?.state === "part") log.set(partId, { ...part, state: "joined" });
    }
    const decided = entry.kind === "decisions" && log.get(entry.body.transmission_id);
    if (decided) {
      const state = entry.body.action === "dismiss" ? "dismissed" : "filed";
      log.set(decided.id, { ...decided, state, isOnServer: false });
    }
  }
  const [hidden, ours] = [
    await hiddenIn([...log.values()], all, incidentId),
    new Map(all.map((each) => [each.id, each.formId])),
  ];
  return [...log.values()]
    .map((each) =>
      hidden.has(each.id)
        ? { ...each, text: WITHHELD, cause: "", form_id: null, isWithheld: true }
        : // The server's id for a form heard here is no use if it does not give us that form.
          { ...each, form_id: ours.get(each.id) ?? each.form_id },
    )
    .filter(({ state }) => state !== "split")
    .sort((one, other) => other.at - one.at);
}

/** The ids of those that carry a rating. Whoever sent one, or has yet to file it, may read it. */
async function hiddenIn(
  log: Pick<Logged, "id" | "text" | "state">[],
  entries: Entry[],
  incidentId: string,
): Promise<Set<string>> {
  const hidden = new Set(log.filter(({ text }) => text === WITHHELD).map(({ id }) => id));
  const suspects = log.filter(({ text }) => holdsRating(text));
  if (!suspects.length || (await readsRatings(incidentId))) return hidden;
  const [holder, ours] = [await storedHolder(), new Map(entries.map((each) => [each.id, each]))];
  for (const { id, state } of suspects) {
    const entry = ours.get(id);
    const own = entry?.formId
      ? await database.ownForms.get(await presentId(entry.formId))
      : undefined;
    const isOpen = entry?.person === holder && ["waiting", "part"].includes(state);
    if (isOpen || (own && (await mayShow(own, own)))) continue;
    hidden.add(id);
    for (const part of (entry?.kind === "transmissions" && entry.body.part_ids) || [])
      hidden.add(part);
  }
  return hidden;
}

function foreseen({
  expected,
  id,
  body,
  formId,
  flags,
  stage,
}: Extract<Entry, { kind: "transmissions" }>): Logged {
  const heard = body.action === "keep" || stage === "set_aside" ? "waiting" : "filed";
  return {
    id,
    text: body.text,
    state: body.revision_id || body.is_outgoing ? "sent" : heard,
    cause: flags?.join(" ") ?? "",
    operator: body.operator ?? "",
    form_id: formId ?? null,
    at: Date.parse(body.device_time),
    station: body.station ?? "",
    channel: body.channel ?? "",
    route: "radio",
    message: "",
    isOnServer: false,
    ...(stage === "set_aside" ? {} : expected),
  };
}
