/** Forgetting what the server gave, without harm to anything that was written or heard here. */

import { database, type OwnForm } from "./database.ts";
import { ownForm } from "./drafts.ts";
import { dropUnusedPhotos } from "./photos.ts";

/** Within a transaction. */
export async function dropPulled(incidentId: string): Promise<void> {
  await keepWhatIsOurs(incidentId);
  for (const table of [database.forms, database.transmissions, database.boards]) {
    await table.where({ incidentId }).delete();
  }
  await dropPhotos(incidentId);
  await database.entries
    .where({ incidentId, stage: "pulled" })
    .modify({ stage: "receipted", wasPulled: true });
  await database.incidents.update(incidentId, {
    cursor: 0,
    pulledAt: undefined,
    view: undefined,
    reads_ratings: false,
  });
}

/** A reply means nothing without its message, so a form that we wrote in keeps its last state. */
async function keepWhatIsOurs(incidentId: string): Promise<void> {
  const entries = await database.entries.where({ incidentId }).toArray();
  const written = new Set(
    [
      ...entries.filter(({ kind }) => kind === "revisions"),
      ...(await database.drafts.toArray()),
      ...(await database.parked.toArray()),
    ].map(({ formId }) => formId),
  );
  const heard = new Set(
    entries
      .filter((each) => "heard" in each && each.heard?.isChanges === false)
      .map(({ formId }) => formId),
  );
  const readAs = (await database.incidents.get(incidentId))?.pulledAs;
  for (const id of new Set([...written, ...heard])) {
    const base = id && (await database.forms.get(id));
    if (!base || base.incidentId !== incidentId || base.merged_into) continue;
    const kept: Partial<OwnForm> = written.has(id)
      ? { base, readAs }
      : { base: undefined, isHeard: true };
    const own = await ownForm(base.id, base);
    await database.ownForms.put({
      ...own,
      ...kept,
      changedAt: own.changedAt || Date.parse(base.changed_at),
    });
  }
}

async function dropPhotos(incidentId: string): Promise<void> {
  const pulled = database.transfers
    .where({ incidentId })
    .filter(({ stage }) => stage === "wanted" || stage === "fetched");
  const ids = (await pulled.toArray()).map(({ id }) => id);
  await pulled.delete();
  await dropUnusedPhotos(ids);
}
