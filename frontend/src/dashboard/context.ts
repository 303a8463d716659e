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

const [SETTLE, RETRY] = [250, 3_000];

interface Asked<Answer> {
  key: string;
  cursor: number;
  answer: Answer | null;
  hasFailed: boolean;
}

/** An answer from the server, asked for again as the picture changes. Null if it cannot be had. */
export function useAsked<Answer>(
  ask: (() => Promise<Answer>) | false,
  key: string,
): Answer | null | undefined {
  const { cursor } = useScene();
  const [latest, setLatest] = useState<Asked<Answer>>();
  const known = latest?.key === key ? latest : undefined;
  const isDue = Boolean(ask) && (known?.cursor !== cursor || known.hasFailed);
  // Not at every change of the cursor: on a busy incident, no answer would ever be waited for.
  useEffect(() => {
    if (!ask || !isDue) return;
    let isWanted = true;
    const take = (answer: Answer | null, hasFailed: boolean) =>
      isWanted && setLatest({ key, cursor, answer, hasFailed });
    const timer = setTimeout(
      () =>
        ask().then(
          (answer) => take(answer, false),
          () => take(known?.answer ?? null, true),
        ),
      known?.hasFailed ? RETRY : SETTLE,
    );
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key, isDue, latest]);
  return ask && latest?.key === key ? latest.answer : undefined;
}
