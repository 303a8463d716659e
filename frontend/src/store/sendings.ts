/** What this device sent by radio, and the receipts that came back for it. */

import { database, type Sending, writing } from "./database.ts";
import { logTransmission, type Prepared, send } from "./outbox.ts";

export interface Outgoing {
  string: string;
  digest: string;
  isStandard: boolean;
  /** How it goes, in words for the log, and to whom. */
  channel: string;
  station?: string;
  name?: string;
  parts?: string[];
}

/** Queues the revision and logs the sending, once for each channel and station. */
export const sendByRadio = (
  prepared: Prepared,
  outgoing: Outgoing,
  ticks: Record<number, boolean> = {},
): Promise<void> =>
  writing(async () => {
    const { formId, revision, copy } = prepared;
    const { string, digest, name = "", parts = [], channel, station } = outgoing;
    const incidentId = await send(prepared);
    const routeTo = (whom = "") => `${channel}\n${whom}`;
    const route = routeTo(station);
    const alike = (await sendingsWith({ digest })).filter(
      (each) => each.name === name && each.revisionId === revision.id,
    );
    const known = alike.find((each) => each.route === route);
    // The station may have been typed in half way through the parts.
    const begun = known ?? alike.find((each) => each.route === routeTo());
    const id =
      known?.id ??
      (await logTransmission(
        incidentId,
        { text: string, revision_id: revision.id, channel, station },
        { formId },
      ));
    const state = outgoing.isStandard
      ? undefined
      : { tag: revision.tag, number: revision.number, values: copy.values };
    const ticked = parts
      .map((_, place) => place)
      .filter((place) => ticks[place] ?? begun?.ticked.includes(place));
    await database.sendings.put({
      ...known,
      id,
      formId,
      revisionId: revision.id,
      digest,
      name,
      parts,
      ticked,
      route,
      state,
      at: Date.now(),
    });
  });

/** Latest first. */
export const sendingsWith = async (
  key: { digest: string } | { name: string } | { formId: string },
): Promise<Sending[]> => (await database.sendings.where(key).sortBy("at")).reverse();

async function mark(sendings: Sending[], isAcknowledged: boolean): Promise<void> {
  for (const { id } of sendings) {
    await database.sendings.update(id, { isAcknowledged });
    await database.entries
      .where({ id })
      .modify((entry) => void Object.assign(entry, { isAcknowledged }));
  }
}

/** Gives the form that the receipt is for. Two forms may share a standard string: it is the later. */
export const acknowledge = (digest: string): Promise<string | undefined> =>
  writing(async () => {
    const sendings = await sendingsWith({ digest });
    await mark(
      sendings.filter(({ revisionId }) => revisionId === sendings[0]?.revisionId),
      true,
    );
    return sendings[0]?.formId;
  });

/** The other end lacks what it once acknowledged, so the form goes whole next time. */
export const forgetReceipts = (formId: string): Promise<void> =>
  writing(async () => mark(await sendingsWith({ formId }), false));

/** The latest state of the form that the other end is known to have. */
export const acknowledgedState = async (formId: string): Promise<Sending["state"]> =>
  (await sendingsWith({ formId })).find(({ isAcknowledged, state }) => isAcknowledged && state)
    ?.state;
