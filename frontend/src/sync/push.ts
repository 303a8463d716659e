/** The outbox to the server. An entry leaves it only on a receipt that names it. */

import { isSame } from "../store/cells.ts";
import { database, type Entry, type Incident, writing } from "../store/database.ts";
import { admit } from "../store/incidents.ts";
import { type Named, settings } from "../store/settings.ts";
import { nameHolder, readerOf } from "./holder.ts";
import { answerTo, Pace, server, Unreachable } from "./server.ts";

const BATCH_CHARACTERS = 250_000;

const pace = new Pace(100);

export async function reportIncident({
  id,
  name,
  number,
  mode,
  time_zone,
}: Incident): Promise<void> {
  const reported_by = {
    name: settings.peek().name || "Not given",
    position: settings.peek().position,
  };
  const request = server.PUT("/api/v1/incidents/{incident_id}", {
    params: { path: { incident_id: id } },
    body: { name, number, mode, time_zone, reported_by },
  });
  const state = await answerTo(request, (data) => data.standing);
  // If it was merged in the meantime, the next pull moves us over.
  await admit([{ ...state, id }]);
}

export async function push(incidentId: string): Promise<void> {
  for (;;) {
    const { batch, reader } = await nextBatch(incidentId);
    if (!batch.length) return;
    if (reader) await nameHolder(incidentId, reader);
    const bodies = <Kind extends Entry["kind"]>(kind: Kind) =>
      batch.filter((entry) => entry.kind === kind).map(({ body }) => body) as Extract<
        Entry,
        { kind: Kind }
      >["body"][];
    const request = server.POST("/api/v1/incidents/{incident_id}/push", {
      params: { path: { incident_id: incidentId } },
      body: {
        device_time: new Date().toISOString(),
        revisions: bodies("revisions"),
        transmissions: bodies("transmissions"),
        decisions: bodies("decisions"),
      },
    });
    const { receipts, epoch } = await pace.follow(
      answerTo(request, (data) => Array.isArray(data.receipts) && data.epoch),
    );
    const named = new Map(receipts.map((receipt) => [receipt?.id, receipt]));
    await writing(async () => {
      for (const { id } of batch) {
        const { outcome, flags } = named.get(id) ?? {};
        if (outcome !== "stored" && outcome !== "set_aside") continue;
        await database.entries
          .where({ id })
          .modify({ stage: outcome === "stored" ? "receipted" : outcome, flags });
      }
      // The first receipt ties us to an epoch, even if no pull ever follows it.
      await database.incidents.where({ id: incidentId }).modify((incident) => {
        incident.epoch ??= epoch;
      });
    });
    if (batch.some(({ id }) => !named.get(id)?.outcome)) throw new Unreachable();
  }
}

async function nextBatch(incidentId: string): Promise<{ batch: Entry[]; reader?: Named }> {
  const incident = await database.incidents.get(incidentId);
  const waiting = await database.entries
    .where({ incidentId, stage: "waiting" })
    .limit(pace.size + 1)
    .toArray();
  const batch: Entry[] = [];
  let characters = 0;
  let reader: Named | undefined;
  for (const entry of waiting) {
    characters += JSON.stringify(entry.body).length;
    // A revision goes with the note that it was radioed, or for a moment its copy is a second form.
    const isItsSending =
      entry.kind === "transmissions" && entry.body.revision_id === batch.at(-1)?.id;
    const isFull = batch.length >= pace.size || characters > BATCH_CHARACTERS;
    if (batch.length && isFull && !isItsSending) break;
    const needed = await readerOf(entry, incident);
    if (reader && needed && !isSame(reader, needed)) break;
    reader ??= needed;
    batch.push(entry);
  }
  return { batch, reader };
}
