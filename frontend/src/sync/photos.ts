/** When photos move: one at a time, apart from the text and never ahead of it. */

import { database } from "../store/database.ts";
import { Refused } from "./server.ts";

let current: AbortController | undefined;
let moving: Promise<void> | null = null;
let isWantedAgain = false;

/** Text is waiting, and the link may be too thin for both. The photo goes on afterwards. */
export const giveWay = (): void => current?.abort();

/** Called after each round of text. Never rejects: whatever fails is tried after the next. */
export function movePhotos(): Promise<void> {
  isWantedAgain = true;
  moving ??= run();
  return moving;
}

async function run(): Promise<void> {
  while (isWantedAgain) {
    isWantedAgain = false;
    await moveAll().catch(() => {});
  }
  moving = null;
}

async function moveAll(): Promise<void> {
  current = new AbortController();
  // Sorted by stage, so that ours go up before others' come down.
  for (const transfer of await database.transfers
    .where("stage")
    .anyOf("waiting", "wanted")
    .toArray()) {
    const { incidentId } = transfer;
    if (await database.entries.where({ incidentId, stage: "waiting" }).count()) continue;
    const { move } = await import("./photo-slices.ts");
    try {
      await move(transfer, current.signal);
    } catch (error) {
      // One that the server refuses, or does not have yet, must not hold up the rest.
      if (!(error instanceof Refused)) throw error;
    }
  }
}
