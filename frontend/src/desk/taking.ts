/** What the desk makes of an item, and putting it in the log. */

import { keyOf } from "../relay/joining.ts";
import type { Piece } from "../relay/pieces.ts";
import { receipt, requestWhole } from "../relay/signals.ts";
import { takeSignal } from "../send/signals.ts";
import { type Incident, type Schemas, writing } from "../store/database.ts";
import { lacksBase, takeIn } from "../store/heard.ts";
import { incidents } from "../store/incidents.ts";
import { decide, logTransmission } from "../store/outbox.ts";
import type { Logged } from "../store/transmissions.ts";
import { type Doubt, destinationOf, doubtsAbout, firstHearing, readingOf } from "./doubts.ts";
import type { Item } from "./traffic.ts";

export type Action = NonNullable<Schemas["NewTransmission"]["action"]>;

export const NO_BASE = "These are changes to a revision that has not come. Ask for the whole form.";

export function assess(item: Item, desk: Incident, log: Logged[]) {
  const { reading, message } = item;
  const copy = reading?.fault ? undefined : reading?.copy;
  // A message stays in the incident that holds its parts.
  const destination = copy && !message ? destinationOf(copy, desk, incidents.value) : desk;
  const doubts = reading && copy ? doubtsAbout(reading, destination) : new Map<Doubt, string>();
  const repeats = reading && copy && destination === desk ? firstHearing(reading, log) : undefined;
  // These two need the operator's word on the one string, so File all passes them by.
  const isSuspect = doubts.has("altered") || doubts.has("other_mode");
  return { ...item, copy, destination, doubts, repeats, isSuspect };
}

export type Assessed = ReturnType<typeof assess>;

/** Log a piece as it is, without filing anything. Gives its id. */
export function keep(
  { text, part, signal }: Piece,
  incidentId: string,
  station: string,
): Promise<string> {
  const state = part ? "part" : signal ? "noted" : "waiting";
  return logTransmission(
    incidentId,
    { text, station, action: "keep" },
    { expected: { state, message: part ? keyOf(part) : "", cause: "" } },
  );
}

/** Gives the answer to send back, if there is one. */
export const take = (
  item: Assessed,
  action: Action,
  station: string,
): Promise<string | undefined> =>
  writing(async () => {
    const { pieces, reading, copy, message, destination, doubts, repeats } = item;
    const [first] = pieces;
    if (first?.signal)
      return void (await takeSignal(first.signal, destination.id, first.text, station));
    const part_ids = message?.held.map(({ id }) => id) ?? [];
    for (const piece of message ? pieces : [])
      part_ids.push(await keep(piece, destination.id, station));
    if (!reading) return undefined;
    const text = message?.string ?? first?.text ?? "";
    if (action === "note") {
      const expected = { state: "noted", message: "", cause: "" } as const;
      await logTransmission(destination.id, { text, action, station }, { expected });
      return undefined;
    }
    const transmission = { text, action, station, part_ids, accepted: [...doubts.keys()] };
    const isHeld = copy && (await lacksBase(destination.id, copy));
    const filed = repeats && (action === "file" || copy?.reference) ? "repeat" : "filed";
    const expected = {
      state: action === "keep" || isHeld ? "waiting" : filed,
      message: message?.key ?? "",
      cause: isHeld ? NO_BASE : "",
    } as const;
    const isSound = copy && action !== "keep" && !reading.isAltered;
    const laid = isSound && copy.reference && !isHeld ? await takeIn(destination.id, copy) : {};
    await logTransmission(destination.id, transmission, { expected, ...laid });
    if (!isSound) return undefined;
    return isHeld ? requestWhole(copy.reference ?? "") : receipt(reading.digest ?? "");
  });

/** With what was heard: after a restore, this may reach the server first, or alone. */
export const decisionOn = ({ id, text, station, operator, at, isWithheld }: Logged) => ({
  transmission_id: id,
  heard: isWithheld ? undefined : { text, station, operator, at: new Date(at).toISOString() },
});

/** Act on what waits in the inbox. Gives false for changes that cannot be filed yet. */
export const settle = (
  logged: Logged,
  incident: Incident,
  action: Schemas["Decision"]["action"],
): Promise<boolean> =>
  writing(async () => {
    const reading = readingOf(logged);
    const copy = action === "dismiss" || reading.fault ? undefined : reading.copy;
    if (copy && (await lacksBase(incident.id, copy))) return false;
    const accepted = [...doubtsAbout(reading, incident).keys()];
    const laid = copy?.reference && !reading.isAltered ? await takeIn(incident.id, copy) : {};
    await decide(incident.id, { ...decisionOn(logged), action, accepted }, laid);
    return true;
  });
