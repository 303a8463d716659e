/** What every panel draws from. */

import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { localTime } from "../catalogue/clock.ts";
import type { Incident } from "../store/database.ts";
import type { Picture } from "./picture.ts";

export interface Scene {
  incident: Incident;
  picture: Picture;
  cursor: number;
  /** By the server's clock. It stands still while the picture does. */
  now: number;
  /** The same clock, running. */
  serverNow(): number;
  isLive: boolean;
  view: string;
}

export const SceneContext = createContext<Scene>(undefined as never);

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

export const dayName = (date: string): string =>
  `${Number(date.slice(8, 10))} ${MONTHS[Number(date.slice(5, 7)) - 1]}`;

export function spanOf(milliseconds: number): string {
  const minutes = Math.max(0, Math.floor(milliseconds / 60_000));
  if (minutes < 60) return `${minutes} min`;
  if (minutes >= 48 * 60) return `${Math.floor(minutes / 1440)} days`;
  return `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")}`;
}

const HALF_A_DAY = 12 * 3600_000;

/** The time alone if it is today's, or so near that it can mean no other day. */
export function clockAt(zone: string, at: string | number, now: number): string {
  const { date, time } = localTime(zone, new Date(at).getTime());
  const isNear = Math.abs(new Date(at).getTime() - now) < HALF_A_DAY;
  return isNear || date === localTime(zone, now).date ? time : `${dayName(date)} ${time}`;
}

export function useScene() {
  const scene = useContext(SceneContext);
  const { incident, now, view } = scene;
  return {
    ...scene,
    path: { incident_id: incident.id },
    clock: (at: string) => clockAt(incident.time_zone, at, now),
    ago: (at: string) => spanOf(now - Date.parse(at)),
    /** The form opens over this view. */
    hrefOf: (formId: string) => `#/dashboard/${view}/${formId}`,
  };
}

const SETTLE = 250;

/** An answer from the server, asked for again as the picture changes. Null if it cannot be had. */
export function useAsked<Answer>(
  ask: (() => Promise<Answer>) | false,
  key: string,
): Answer | null | undefined {
  const { cursor, isLive } = useScene();
  const [latest, setLatest] = useState<{ key: string; cursor: number; answer: Answer | null }>();
  // Not on every change: on a busy incident, no answer would ever be waited for.
  const behind = latest?.key === key && latest.cursor !== cursor ? latest.cursor : undefined;
  useEffect(() => {
    let isWanted = true;
    if (!ask || (latest?.key === key && latest.answer && behind === undefined)) return;
    const take = (answer: Answer | null) =>
      isWanted &&
      setLatest((known) => ({
        key,
        cursor,
        answer: answer ?? (known?.key === key ? known.answer : null),
      }));
    const timer = setTimeout(() => ask().then(take, () => take(null)), SETTLE);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key, Boolean(ask), behind, isLive]);
  return ask && latest?.key === key ? latest.answer : undefined;
}
