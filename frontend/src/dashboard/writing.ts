/** What the dashboard's buttons do. Each writes a form or a log line, as a person would have. */

import { localTime } from "../catalogue/clock.ts";
import { VOID } from "../catalogue/index.ts";
import { positionCode } from "../catalogue/scalars.ts";
import type { Values } from "../catalogue/values.ts";
import { isAnswered } from "../forms/messages.ts";
import { headerOf } from "../forms/prefill.ts";
import { tell } from "../shell/Toast.tsx";
import { database, type Incident, writing } from "../store/database.ts";
import { beginForm } from "../store/drafts.ts";
import { heldForm, valuesOf } from "../store/forms.ts";
import { definitionHere } from "../store/incidents.ts";
import { logTransmission, prepare, send, sendChanges } from "../store/outbox.ts";
import { settings } from "../store/settings.ts";
import { fetchForm } from "../sync/one-form.ts";
import type { Resource } from "./picture.ts";
import { STATUSES } from "./resources.ts";

export interface Change {
  status: "available" | "assigned" | "out_of_service";
  to: string;
  date: string;
  time: string;
}

export async function changeCard(card: Resource, change: Change, incident: Incident) {
  const header = headerOf(definitionHere({ form: "210", incidentId: incident.id }), incident);
  const from = [card.place, STATUSES[card.status][0].toLowerCase()].filter(Boolean).join(", ");
  const values = { ...header, changes: [{ resource: card.name, from, ...change }] };
  const formId = await writing(async () => {
    const id = await beginForm(incident.id, "210", values, { isTouched: true });
    const held = await heldForm(id);
    if (held) await send(prepare(held));
    return id;
  });
  tell(`A 210 says that ${card.name} is ${STATUSES[change.status][0].toLowerCase()}.`, () =>
    sendChanges(formId, { [VOID.key]: "Undone on the dashboard." }),
  );
}

/** The resources whose 210 from this device has not reached the server. */
export async function changesWaiting(incidentId: string): Promise<string[]> {
  const entries = await database.entries.where({ incidentId, stage: "waiting" }).toArray();
  return entries.flatMap((entry) =>
    entry.kind === "revisions" && entry.body.form === "210"
      ? Object.entries(entry.body.changes).flatMap(([path, name]) =>
          path.endsWith("/resource") ? String(name) : [],
        )
      : [],
  );
}

export async function noteHeard({ name }: Resource, incident: Incident): Promise<void> {
  await logTransmission(
    incident.id,
    { text: "Heard by voice.", station: name, action: "note" },
    { expected: { state: "noted", message: "", cause: "" } },
  );
  tell(`The radio log says that ${name} was heard.`);
}

/** For a message that asks nothing. Its sender sees that it was read. */
export async function replyNoted(formId: string, incident: Incident, now: number): Promise<void> {
  await fetchForm(incident.id, formId);
  // A board that is not live still shows it as waiting.
  const held = await heldForm(formId);
  if (held && isAnswered(valuesOf(held))) return tell("It already has a reply on this device.");
  const [{ name, position }, { date, time }] = [
    settings.peek(),
    localTime(incident.time_zone, now),
  ];
  const reply: Values = {
    reply: "Noted.",
    replied_by: name,
    replied_by_position: positionCode(position) ?? position,
    replied_at: `${date}T${time}`,
  };
  await sendChanges(formId, reply);
  const erased = Object.fromEntries(Object.keys(reply).map((key) => [key, null]));
  tell("Replied: Noted.", () => sendChanges(formId, erased));
}
