/** Times and ages, as short as they can be said. */

import { localTime } from "../catalogue/clock.ts";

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
