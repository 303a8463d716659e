/** Dates and times in an incident's own time zone, whatever the device's is. */

export interface Moment {
  date: string;
  time: string;
}

/** Nobody means a time further ahead than this. As in icsweb/board/sources.py. */
const SLIP_MINUTES = 18 * 60;
const DAY = 86_400_000;

const formats = new Map<string, Intl.DateTimeFormat>();

function formatIn(zone: string): Intl.DateTimeFormat {
  const digits = "2-digit";
  const options = {
    year: "numeric",
    month: digits,
    day: digits,
    hour: digits,
    minute: digits,
    hourCycle: "h23",
  } as const;
  let format = formats.get(zone);
  try {
    format ??= new Intl.DateTimeFormat("en", { ...options, timeZone: zone });
  } catch {
    // A zone newer than this browser. The device is most likely at the incident.
    format = new Intl.DateTimeFormat("en", options);
  }
  formats.set(zone, format);
  return format;
}

export function localTime(zone: string, at: number = Date.now()): Moment {
  const parts = formatIn(zone).formatToParts(at);
  const { year, month, day, hour, minute } = Object.fromEntries(
    parts.map((part) => [part.type, part.value]),
  );
  return { date: `${year}-${month}-${day}`, time: `${hour}:${minute}` };
}

const minutesOf = (time: string) => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));

/** The day on which something happened at this time: just after midnight, 23:50 was yesterday. */
export function dayMeant(time: string, now: Moment): string {
  if (minutesOf(time) - minutesOf(now.time) <= SLIP_MINUTES) return now.date;
  return new Date(Date.parse(now.date) - DAY).toISOString().slice(0, 10);
}

/** The time alone if it is today. */
export function shortTime(zone: string, at: number | string): string {
  const { date, time } = localTime(zone, typeof at === "string" ? Date.parse(at) : at);
  return date === localTime(zone).date ? time : `${date} ${time}`;
}

export const zoneName = (zone: string): string =>
  zone === "UTC" ? zone : `${zone.split("/").at(-1)?.replaceAll("_", " ")} time`;
