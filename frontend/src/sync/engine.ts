/** When to sync, and what the server's answers say about the connection. */

import { computed, effect, signal } from "@preact/signals";
import { liveQuery } from "dexie";
import { database, type Incident, writing } from "../store/database.ts";
import { currentIncident } from "../store/incidents.ts";
import { waitingCount } from "../store/outbox.ts";
import { settings } from "../store/settings.ts";
import { pull } from "./pull.ts";
import { push, reportIncident } from "./push.ts";
import { Refused } from "./server.ts";
import { listen } from "./socket.ts";

const POLL = 30_000;
const FIRST_RETRY = 1_000;
const LONGEST_RETRY = 8_000;

/** From the server's answers alone: `navigator.onLine` is wrong too often, both ways. */
export const connection = signal<"unknown" | "online" | "offline">("unknown");
/** The server's own words, when it answers but takes nothing. */
export const serverTrouble = signal<string | null>(null);
/** How far this device's clock is ahead of the server's, in milliseconds. */
export const clockError = signal(0);
export const waiting = signal(0);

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
  } catch (error) {
    connection.value = "offline";
    serverTrouble.value = error instanceof Refused ? error.message : null;
    [pause, retryAfter] = [retryAfter, Math.min(2 * retryAfter, LONGEST_RETRY)];
  }
  running = null;
  timer = setTimeout(syncNow, pause);
}

/** The current incident, and any other with something to send. */
export async function syncRound(): Promise<void> {
  const { token, incidentId } = settings.peek();
  const all = await database.incidents.toArray();
  for (const incident of token ? all : []) {
    const hasWaiting = await database.entries
      .where({ incidentId: incident.id, stage: "waiting" })
      .count();
    if (incident.id === incidentId || hasWaiting) await syncIncident(incident);
  }
}

async function syncIncident(incident: Incident): Promise<void> {
  try {
    // Reported again when refused: a restored server may have lost it.
    const isOurs =
      incident.link === "local" ||
      (incident.link === "refused" && incident.standing === "reported");
    if (isOurs) await reportIncident(incident);
    await push(incident.id);
    const serverTime = await pull(incident.id);
    if (serverTime) clockError.value = Date.now() - Date.parse(serverTime);
  } catch (error) {
    if (!(error instanceof Refused && ["stranger", "not_a_member"].includes(error.code)))
      throw error;
    if (incident.link === "joined") {
      await writing(() => database.incidents.update(incident.id, { link: "refused" }));
    }
  }
  connection.value = "online";
  serverTrouble.value = null;
}

export function startSyncing(): void {
  liveQuery(waitingCount).subscribe((count) => {
    if (count > waiting.peek()) void syncNow();
    waiting.value = count;
  });
  // Narrowed to plain values, so that the socket is not reopened at every pull.
  const token = computed(() => settings.value.token);
  const incidentId = computed(() => currentIncident.value?.id);
  const isJoined = computed(() => currentIncident.value?.link === "joined");
  effect(() => {
    void syncNow();
    if (token.value && incidentId.value && isJoined.value) {
      return listen(incidentId.value, token.value, syncNow);
    }
  });
  addEventListener("online", syncNow);
  document.addEventListener("visibilitychange", () => document.hidden || syncNow());
}
