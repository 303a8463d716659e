/** The radio log as this device has it: the server's, with what still waits in the outbox on top. */

import { database, type Entry, type ServerTransmission } from "./database.ts";

export interface Logged extends Omit<ServerTransmission, "occurred_at" | "cursor" | "incidentId"> {
  at: number;
  /** False while the state is only what we expect the server to make of it. */
  isOnServer: boolean;
}

/** Latest first. */
export async function radioLog(incidentId: string): Promise<Logged[]> {
  const [pulled, entries] = await Promise.all([
    database.transmissions.where({ incidentId }).toArray(),
    database.entries
      .where({ incidentId })
      .filter(({ stage }) => stage !== "pulled")
      .toArray(),
  ]);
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
  return [...log.values()]
    .filter(({ state }) => state !== "split")
    .sort((one, other) => other.at - one.at);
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
