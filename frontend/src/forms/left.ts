/** Unsent work on this device that is not simply the holder's. */

import { database } from "../store/database.ts";
import { storedHolder } from "../store/settings.ts";

export async function leftIn(incidentId: string) {
  const holder = await storedHolder();
  const waiting = await database.entries
    .where({ incidentId, stage: "waiting" })
    .filter(({ kind, person = holder }) => kind === "revisions" && person !== holder)
    .toArray();
  const drafts = await database.parked.where({ incidentId }).toArray();
  return [...new Set([...waiting, ...drafts].map(({ person }) => person))].map((person) => ({
    person,
    formIds: [
      ...new Set(waiting.flatMap((entry) => (entry.person === person && entry.formId) || [])),
    ],
    drafts: drafts.filter((each) => each.person === person),
  }));
}
