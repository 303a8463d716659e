/** The outbox to the server. An entry leaves it only on a receipt that names it. */

import CRC32 from "crc-32";
import { isSame } from "../store/cells.ts";
import { database, type Entry, type Incident, type Schemas, writing } from "../store/database.ts";
import { admit, sendAllAgain } from "../store/incidents.ts";
import { type Named, settings } from "../store/settings.ts";
import { nameHolder, readerOf } from "./holder.ts";
import { Pace, SMALLEST_SLICE } from "./pace.ts";
import { answerTo, server, Unreachable } from "./server.ts";

const BATCH_ENTRIES = 100;
/** Base 64 of more bytes than this would overflow the stack, and a slice has no need to be large. */
const LARGEST_SLICE = 60_000;

const pace = new Pace(500, 250_000);
/** How much the server holds of the batch that is going in slices. */
let sliced = { check: 0, held: 0 };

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
    const incident = await database.incidents.get(incidentId);
    const { batch, reader, isTooLarge } = await nextBatch(incidentId, incident);
    if (!batch.length) return;
    if (reader) await nameHolder(incidentId, reader);
    const known = incident?.receiptEpoch ?? incident?.epoch;
    const content = isTooLarge ? { slice: nextSlice(batch) } : bodiesOf(batch);
    const request = server.POST("/api/v1/incidents/{incident_id}/push", {
      params: { path: { incident_id: incidentId } },
      body: { device_time: new Date().toISOString(), epoch: known, ...content },
    });
    const { receipts, epoch, held } = await pace.follow(
      answerTo(request, (data) => Array.isArray(data.receipts) && data.epoch),
      JSON.stringify(content).length,
    );
    if (known && epoch !== known) {
      await writing(async () => {
        await sendAllAgain(incidentId);
        await database.incidents.update(incidentId, { receiptEpoch: epoch });
      });
    } else if (isTooLarge && typeof held === "number") {
      if (held === sliced.held) throw new Unreachable();
      sliced.held = held;
    } else {
      await takeReceipts(incidentId, batch, { receipts, epoch });
    }
  }
}

function bodiesOf(batch: Entry[]) {
  const bodies = <Kind extends Entry["kind"]>(kind: Kind) =>
    batch.filter((entry) => entry.kind === kind).map(({ body }) => body) as Extract<
      Entry,
      { kind: Kind }
    >["body"][];
  return {
    revisions: bodies("revisions"),
    transmissions: bodies("transmissions"),
    decisions: bodies("decisions"),
  };
}

function nextSlice(batch: Entry[]): Schemas["PushSlice"] {
  const bytes = new TextEncoder().encode(JSON.stringify(bodiesOf(batch)));
  const check = CRC32.buf(bytes) >>> 0;
  if (sliced.check !== check) sliced = { check, held: 0 };
  const size = Math.floor(0.75 * Math.min(Math.max(pace.size, SMALLEST_SLICE), LARGEST_SLICE));
  const content = btoa(String.fromCharCode(...bytes.subarray(sliced.held, sliced.held + size)));
  return { check, length: bytes.length, start: sliced.held, content };
}

async function takeReceipts(
  incidentId: string,
  batch: Entry[],
  { receipts, epoch }: Schemas["Receipts"],
): Promise<void> {
  const named = new Map(receipts.map((receipt) => [receipt?.id, receipt]));
  await writing(async () => {
    const stored = await database.incidents.get(incidentId);
    // Another tab has learnt of a restore since these were given.
    if ((stored?.receiptEpoch ?? stored?.epoch ?? epoch) !== epoch) return;
    for (const { id } of batch) {
      const { outcome, flags } = named.get(id) ?? {};
      if (outcome !== "stored" && outcome !== "set_aside") continue;
      await database.entries
        .where({ id })
        .modify({ stage: outcome === "stored" ? "receipted" : outcome, flags });
    }
    // The first receipt ties us to an epoch, even if no pull ever follows it.
    if (!stored?.epoch) await database.incidents.update(incidentId, { epoch });
  });
  if (batch.some(({ id }) => !named.get(id)?.outcome)) throw new Unreachable();
}

/** A revision goes with the note that it was radioed, or for a moment its copy is a second form. */
function inseparable(waiting: Entry[]): [Entry, ...Entry[]][] {
  const groups: [Entry, ...Entry[]][] = [];
  for (const [index, entry] of waiting.entries()) {
    const last = groups.at(-1);
    if (last && entry.kind === "transmissions" && entry.body.revision_id === last[0].id)
      last.push(entry);
    else if (index < BATCH_ENTRIES) groups.push([entry]);
  }
  return groups;
}

/** In the order of writing, except that other forms pass one that has to go in slices. */
async function nextBatch(
  incidentId: string,
  incident: Incident | undefined,
): Promise<{ batch: Entry[]; reader?: Named; isTooLarge?: boolean }> {
  const groups = inseparable(
    await database.entries
      .where({ incidentId, stage: "waiting" })
      .limit(BATCH_ENTRIES + 1)
      .toArray(),
  );
  const [batch, passed] = [[] as Entry[], new Set<string | undefined>()];
  let characters = 0;
  let reader: Named | undefined;
  for (const group of groups) {
    const [first] = group;
    const size = group.reduce((sum, { body }) => sum + JSON.stringify(body).length, 0);
    const mustFollow = passed.has(first.formId) || (passed.size > 0 && first.kind === "decisions");
    if (mustFollow || (!pace.isFull && size > Math.max(pace.size, SMALLEST_SLICE))) {
      passed.add(first.formId);
      continue;
    }
    characters += size;
    if (batch.length && characters > pace.size) break;
    const needed = await readerOf(first, incident);
    if (reader && needed && !isSame(reader, needed)) break;
    reader ??= needed;
    batch.push(...group);
  }
  if (batch.length || !groups[0]) return { batch, reader };
  return { batch: groups[0], reader: await readerOf(groups[0][0], incident), isTooLarge: true };
}
