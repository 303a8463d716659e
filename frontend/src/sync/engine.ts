/** When to sync, and what the server's answers say about the connection. */

import { computed, effect, signal } from "@preact/signals";
import { liveQuery } from "dexie";
import { database, type Incident } from "../store/database.ts";
import { currentIncident, noteRefusal } from "../store/incidents.ts";
import { describeStorageError } from "../store/keystrokes.ts";
import { waitingCount } from "../store/outbox.ts";
import { settings } from "../store/settings.ts";
import { nameHolder } from "./holder.ts";
import { giveWay, movePhotos } from "./photos.ts";
import { pull } from "./pull.ts";
import { push, reportIncident } from "./push.ts";
import { Refused, Unreachable } from "./server.ts";
import { listen } from "./socket.ts";

const POLL = 30_000;
const FIRST_RETRY = 1_000;
const LONGEST_RETRY = 8_000;

/** From the server's answers alone: `navigator.onLine` is wrong too often, both ways. */
export const connection = signal<"unknown" | "online" | "offline">("unknown");
/** Why nothing syncs, when it is not simply that the server is out of reach. */
export const serverTrouble = signal<string | null>(null);
/** How far this device's clock is ahead of the server's, in milliseconds. */
export const clockError = signal(0);
export const waiting = signal(0);
/** A dashboard has its own socket. If each also pulled at every change, many would swamp the server. */
export const isWatching = signal(false);

let running: Promise<void> | null = null;
let isWantedAgain = false;
let timer: ReturnType<typeof setTimeout> | undefined;
let retryAfter = FIRST_RETRY;

/** Never rejects. A call during a round asks for one more. */
export function syncNow(): Promise<void> {
  isWantedAgain = true;
  running ??= run();
  return running;
}

async function run(): Promise<void> {
  clearTimeout(timer);
  let pause = POLL;
  try {
    while (isWantedAgain) {
      isWantedAgain = false;
      await syncRound();
    }
    retryAfter = FIRST_RETRY;
    void movePhotos();
  } catch (error) {
    checked.clear();
    connection.value = "offline";
    serverTrouble.value = troubleIn(error);
    [pause, retryAfter] = [retryAfter, Math.min(2 * retryAfter, LONGEST_RETRY)];
  }
  running = null;
  timer = setTimeout(syncNow, pause);
}

function troubleIn(error: unknown): string | null {
  if (error instanceof Unreachable) return null;
  if (error instanceof Refused) return error.message;
  console.error(error);
  return `Syncing has stopped. ${describeStorageError(error)}`;
}

/** The incidents synced since the server was last out of reach, when it may have been restored. */
const checked = new Set<string>();

/** The current incident, and any other that we wrote in and that may lack some of it. */
export async function syncRound(): Promise<void> {
  const { token, incidentId } = settings.peek();
  const all = await database.incidents.toArray();
  for (const incident of token ? all : []) {
    const written = checked.has(incident.id)
      ? { incidentId: incident.id, stage: "waiting" }
      : { incidentId: incident.id };
    if (incident.id === incidentId || (await database.entries.where(written).count()))
      await syncIncident(incident);
    checked.add(incident.id);
  }
}

async function syncIncident(incident: Incident): Promise<void> {
  try {
    // Reported again when refused: a restored server may have lost it.
    const isOurs =
      incident.link === "local" ||
      (incident.link === "refused" && incident.standing === "reported");
    if (isOurs) await reportIncident(incident);
    const speak = () => push(incident.id).then(() => nameHolder(incident.id, settings.peek()));
    await speak();
    const serverTime = await pull(incident.id, speak);
    if (serverTime) clockError.value = Date.now() - Date.parse(serverTime);
  } catch (error) {
    if (!(error instanceof Refused && ["stranger", "not_a_member"].includes(error.code)))
      throw error;
    // An incident started here is refused too, if another device brought it first from a file.
    const isTaken = incident.link === "local" && error.code === "not_a_member";
    if (incident.link === "joined" || isTaken) await noteRefusal(incident.id);
  }
  connection.value = "online";
  serverTrouble.value = null;
}

/** The socket's word. Most often it is of our own push, which the round under way will pull. */
export async function takeHint(incidentId: string, cursor?: number): Promise<void> {
  if (cursor !== undefined) {
    await running;
    const stored = await database.incidents.get(incidentId).catch(() => undefined);
    if (stored && stored.cursor >= cursor) return;
  }
  await syncNow();
}

export function startSyncing(): void {
  liveQuery(waitingCount).subscribe((count) => {
    if (count > waiting.peek()) {
      giveWay();
      void syncNow();
    }
    waiting.value = count;
  });
  // Narrowed to plain values, so that the socket is not reopened at every pull.
  const token = computed(() => settings.value.token);
  const incidentId = computed(() => currentIncident.value?.id);
  const isJoined = computed(() => currentIncident.value?.link === "joined");
  const who = computed(() =>
    JSON.stringify([settings.value.name, settings.value.position, settings.value.isAdmin]),
  );
  effect(() => {
    // Read, so that a change of hands is told to the server at once.
    void who.value;
    void syncNow();
    const id = incidentId.value;
    if (token.value && id && isJoined.value && !isWatching.value) {
      return listen(id, token.value, (cursor) => takeHint(id, cursor));
    }
  });
  addEventListener("online", syncNow);
  document.addEventListener("visibilitychange", () => document.hidden || syncNow());
}
