/** Keeping the picture live: over its socket, or by asking where a socket cannot be had. */

import { signal } from "@preact/signals";
import { database } from "../store/database.ts";
import { answerTo, server } from "../sync/server.ts";
import { type Changes, type Snapshot, withChanges } from "./picture.ts";

/** The server speaks every 15 seconds. A link can die without the socket closing. */
const SILENCE = 35_000;
const [FIRST_RETRY, LONGEST_RETRY] = [1_000, 8_000];
const KEEP_EVERY = 2_000;

export interface Followed extends Snapshot {
  isLive: boolean;
  /** How far this device's clock is ahead of the server's. */
  clockError: number;
}

type Event = Omit<Snapshot, "picture"> & ({ picture: Snapshot["picture"] } | { changes: Changes });

/** The signal is undefined until storage has answered, and null while there is no picture. */
export function follow(incidentId: string, token: string) {
  const board = signal<Followed | null | undefined>(undefined);
  const address = `${location.origin.replace(/^http/, "ws")}/api/v1/incidents/${incidentId}/board/socket`;
  let socket: WebSocket | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let keeping: ReturnType<typeof setTimeout> | undefined;
  let [retryAfter, isStopped] = [FIRST_RETRY, false];

  function keep(): void {
    clearTimeout(keeping);
    keeping = undefined;
    const picture = board.peek();
    // Not if the device has lost its place meanwhile, and with it what it had pulled.
    database
      .transaction("rw", database.boards, database.incidents, async () => {
        const isJoined = (await database.incidents.get(incidentId))?.link === "joined";
        if (picture && isJoined) await database.boards.put({ incidentId, picture });
      })
      .catch(console.error);
  }

  function show(event: Event): void {
    const known = board.peek()?.picture;
    const picture = "picture" in event ? event.picture : known && withChanges(known, event.changes);
    if (!picture) return;
    const { cursor, server_time } = event;
    const clockError = Date.now() - Date.parse(server_time);
    board.value = { picture, cursor, server_time, isLive: true, clockError };
    if ("picture" in event) keep();
    else keeping ??= setTimeout(keep, KEEP_EVERY);
  }

  function hangUp(): void {
    clearTimeout(timer);
    if (!socket) return;
    socket.onclose = socket.onmessage = null;
    socket.close();
  }

  function goStale(): void {
    const known = board.peek();
    if (known?.isLive) board.value = { ...known, isLive: false };
  }

  async function recover(hadSpoken: boolean): Promise<void> {
    hangUp();
    if (hadSpoken) goStale();
    const request = server.GET("/api/v1/incidents/{incident_id}/board", {
      params: { path: { incident_id: incidentId } },
    });
    const snapshot = await answerTo(request, (data) => data.picture).catch(goStale);
    if (isStopped) return;
    if (snapshot) show(snapshot);
    timer = setTimeout(connect, retryAfter);
    retryAfter = Math.min(2 * retryAfter, LONGEST_RETRY);
  }

  function connect(): void {
    let hasSpoken = false;
    const giveUp = () => {
      goStale();
      void recover(hasSpoken);
    };
    socket = new WebSocket(address, ["icsweb", `token.${token}`]);
    socket.onclose = () => recover(hasSpoken);
    socket.onmessage = ({ data }) => {
      [hasSpoken, retryAfter] = [true, FIRST_RETRY];
      clearTimeout(timer);
      timer = setTimeout(giveUp, SILENCE);
      show(JSON.parse(data));
    };
    timer = setTimeout(giveUp, SILENCE);
  }

  const recall = (kept?: { picture: unknown }) => {
    board.value ??= kept ? { ...(kept.picture as Followed), isLive: false } : null;
  };
  database.boards.get(incidentId).then(recall, () => recall());
  const keepNow = () => keeping && keep();
  document.addEventListener("visibilitychange", keepNow);
  connect();
  return {
    board,
    stop(): void {
      isStopped = true;
      hangUp();
      keepNow();
      document.removeEventListener("visibilitychange", keepNow);
    },
  };
}
