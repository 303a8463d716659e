/** The server's changes to this device, a page at a time from the cursor. */

import { referenceOf } from "../catalogue/reference.ts";
import {
  database,
  type Incident,
  type Schemas,
  type ServerForm,
  writing,
} from "../store/database.ts";
import { presentId } from "../store/forms.ts";
import { sendAllAgain } from "../store/incidents.ts";
import { moveWriting } from "../store/moving.ts";
import { noteTransfers } from "../store/photos.ts";
import { dropPulled } from "../store/pulled.ts";
import { Pace, SMALLEST_SLICE } from "./pace.ts";
import { answerTo, server } from "./server.ts";

type Changes = Schemas["Changes"];

const pace = new Pace(SMALLEST_SLICE, 512_000);
/** What has come of a page that is coming in slices. */
let gathered: Schemas["PageSlice"] | undefined;

/** Nothing while the page is not yet whole. */
async function nextPage({ id, cursor, epoch, view }: Incident): Promise<Changes | undefined> {
  const earlier = gathered;
  const size = pace.isFull ? undefined : pace.size;
  const request = server.GET("/api/v1/incidents/{incident_id}/changes", {
    params: {
      path: { incident_id: id },
      query: { cursor, epoch, view, size, check: earlier?.check, start: earlier?.end },
    },
  });
  const changes = await pace.follow(
    answerTo(request, (data) => data.epoch && Array.isArray(data.forms)),
  );
  const { slice } = changes;
  const text = slice?.start ? `${earlier?.text}${slice.text}` : (slice?.text ?? "{}");
  gathered = slice && !slice.is_last ? { ...slice, text } : undefined;
  return gathered ? undefined : { ...changes, ...JSON.parse(text) };
}

/** Gives the server's time. `between` runs between requests, so a long pull holds nothing up. */
export async function pull(
  incidentId: string,
  between = async () => {},
): Promise<string | undefined> {
  // Only what had a receipt before we asked is sure to be in the answer.
  let included = await database.entries.where({ incidentId, stage: "receipted" }).primaryKeys();
  for (; ; await between()) {
    const asked = await database.incidents.get(incidentId);
    if (!asked) return;
    const changes = await nextPage(asked);
    if (!changes) continue;
    const isFinished = await writing(async () => {
      const stored = await database.incidents.get(incidentId);
      // Another tab stored a later page meanwhile.
      if (
        stored?.cursor !== asked.cursor ||
        stored.epoch !== asked.epoch ||
        stored.view !== asked.view
      )
        return false;
      if (hasLostOurs(stored, changes)) included = [];
      else if (changes.is_new_view || changes.is_from_start)
        included = included.concat(
          await database.entries.where({ incidentId, stage: "pulled" }).primaryKeys(),
        );
      if (changes.incident.id !== incidentId) await moveInto(changes, stored);
      else await storePage(stored, changes, changes.has_more ? [] : included);
      return changes.incident.id !== incidentId || !changes.has_more;
    });
    if (isFinished) return changes.server_time;
  }
}

/** A restore that no push has yet answered by sending everything again. */
const hasLostOurs = ({ receiptEpoch }: Incident, { is_from_start, epoch }: Changes): boolean =>
  is_from_start && receiptEpoch !== epoch;

async function storePage(stored: Incident, changes: Changes, included: number[]): Promise<void> {
  const { cursor, epoch, view, role, reads_ratings } = changes;
  const incidentId = stored.id;
  const isAfresh = changes.is_from_start || changes.is_new_view;
  if (isAfresh) await dropPulled(incidentId);
  if (hasLostOurs(stored, changes)) {
    await sendAllAgain(incidentId);
  } else {
    await database.entries
      .where(":id")
      .anyOf(included)
      .filter(({ stage }) => stage === "receipted")
      .modify({ stage: "pulled" });
  }
  const here = <Row>(rows: Row[]) => rows.map((row) => ({ ...row, incidentId }));
  if (changes.forms.length) await database.forms.bulkPut(here(changes.forms));
  if (changes.transmissions.length)
    await database.transmissions.bulkPut(here(changes.transmissions));
  await adoptNamesakes(here(changes.forms), incidentId);
  await askAgain(changes.forms, incidentId);
  for (const { id, merged_into, values } of changes.forms) {
    if (merged_into) await moveWriting(id, await presentId(merged_into));
    else await noteTransfers(values, { formId: id, incidentId }, "wanted");
  }
  const pulledAt = changes.has_more
    ? isAfresh
      ? undefined
      : stored.pulledAt
    : changes.server_time;
  await database.incidents.put({
    ...stored,
    ...changes.incident,
    cursor,
    epoch,
    receiptEpoch: undefined,
    pulledAt,
    view,
    role,
    reads_ratings,
    pulledAs: stored.told,
    isFromFile: false,
    link: "joined",
  });
}

/** A revision that was set aside, and that an admin has since filed, now gets its receipt. */
async function askAgain(forms: Changes["forms"], incidentId: string): Promise<void> {
  if (!forms.length) return;
  await database.entries
    .where({ incidentId, stage: "set_aside" })
    .filter(
      ({ formId, kind, body }) =>
        kind === "revisions" &&
        forms.some(({ id, seen }) => id === formId && (seen[body.tag] ?? 0) >= body.number),
    )
    .modify({ stage: "waiting" });
}

/** A form that we knew from a string, or before a restore, is the one with its reference. */
async function adoptNamesakes(forms: ServerForm[], incidentId: string): Promise<void> {
  const loose = forms.length
    ? await database.ownForms
        .where({ incidentId })
        .filter(({ isHeard, base }) => Boolean(isHeard || base))
        .toArray()
    : [];
  for (const { id, form } of loose) {
    const alike = forms.filter((each) => each.form === form && each.reference === referenceOf(id));
    const found = alike.find((each) => !each.merged_into) ?? alike[0];
    if (!found) continue;
    await database.ownForms.update(id, { isHeard: false });
    const originalId = found.merged_into ?? found.id;
    if (originalId === id || (await database.forms.get(id))) continue;
    await database.forms.put({ ...found, id, merged_into: originalId });
    await moveWriting(id, await presentId(originalId));
  }
}

/** An admin merged our incident into another. Everything that we wrote follows it. */
async function moveInto({ incident: target, epoch }: Changes, source: Incident): Promise<void> {
  const [incidentId, sourceId] = [target.id, source.id];
  await dropPulled(sourceId);
  // The two have different epochs, so we cannot tell whether the server was also restored.
  if (source.receiptEpoch !== epoch) await sendAllAgain(sourceId);
  await database.ownForms.where({ incidentId: sourceId }).modify({ incidentId });
  await database.entries.where({ incidentId: sourceId }).modify({ incidentId });
  await database.transfers.where({ incidentId: sourceId }).modify({ incidentId });
  await database.parked.where({ incidentId: sourceId }).modify({ incidentId });
  await database.incidents.delete(sourceId);
  // From the start: if we held both incidents, dropping the one took forms that are now the other's.
  await database.incidents.put({
    epoch,
    ...(await database.incidents.get(incidentId)),
    ...target,
    cursor: 0,
    link: "joined",
  });
  await database.settings
    .where({ key: "incidentId" })
    .filter(({ value }) => value === sourceId)
    .modify({ value: incidentId });
}
