/** Photos up and down, one at a time, apart from the text and never ahead of it. */

import { database, type Transfer, writing } from "../store/database.ts";
import { keepPhoto } from "../store/photos.ts";
import { answerTo, Refused, server, withToken } from "./server.ts";

const ROUTE = "/api/v1/incidents/{incident_id}/forms/{form_id}/photos/{photo_id}";
const PATIENCE = 10 * 60_000;

let current: AbortController | undefined;
let isMoving = false;
let isWantedAgain = false;

/** Text is waiting, and the link may be too thin for both. The photo goes again afterwards. */
export const giveWay = (): void => current?.abort();

/** Called after each round of text. Never rejects: whatever fails is tried after the next. */
export async function movePhotos(): Promise<void> {
  isWantedAgain = true;
  if (isMoving) return;
  isMoving = true;
  while (isWantedAgain) {
    isWantedAgain = false;
    await moveAll().catch(() => {});
  }
  isMoving = false;
}

async function moveAll(): Promise<void> {
  // Sorted by stage, so that ours go up before others' come down.
  for (const transfer of await database.transfers
    .where("stage")
    .anyOf("waiting", "wanted")
    .toArray()) {
    const { incidentId } = transfer;
    if (await database.entries.where({ incidentId, stage: "waiting" }).count()) continue;
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), PATIENCE);
    current = controller;
    try {
      await move(transfer, controller.signal);
    } catch (error) {
      // One that the server refuses, or does not have yet, must not hold up the rest.
      if (!(error instanceof Refused)) throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}

async function move(
  { id, formId, incidentId, stage }: Transfer,
  signal: AbortSignal,
): Promise<void> {
  const options = {
    params: { path: { incident_id: incidentId, form_id: formId, photo_id: id } },
    fetch: (request: Request) => withToken(request, signal),
  };
  if (stage === "waiting") {
    const photo = await database.photos.get(id);
    const sending = {
      body: "",
      bodySerializer: () => photo?.bytes,
      headers: { "Content-Type": "image/jpeg" },
    };
    await answerTo(server.PUT(ROUTE, { ...options, ...sending }), (receipt) => receipt.id === id);
  } else {
    const isJpeg = (bytes: ArrayBuffer) => new DataView(bytes).getUint16(0) === 0xffd8;
    await keepPhoto(
      await answerTo(server.GET(ROUTE, { ...options, parseAs: "arrayBuffer" }), isJpeg),
      id,
    );
  }
  await writing(() =>
    database.transfers.update([formId, id], {
      stage: stage === "waiting" ? "receipted" : "fetched",
    }),
  );
}
