/** The server's picture of an incident, and the events that keep a copy of it equal. */

import type { Schemas } from "../store/database.ts";

export type Picture = Schemas["Picture"];
export type Snapshot = Schemas["Snapshot"];
export type Resource = Schemas["Resource"];

/** By section and key, what to put in place. Null takes it away. */
export type Changes = Record<string, Record<string, unknown>>;

export function withChanges(picture: Picture, changes: Changes): Picture {
  const sections = Object.entries(changes).map(([section, changed]) => {
    const entries = Object.entries({ ...picture[section as keyof Picture], ...changed });
    return [section, Object.fromEntries(entries.filter(([, shown]) => shown !== null))];
  });
  return { ...picture, ...Object.fromEntries(sections) };
}

interface Dated {
  at: string;
  key?: string;
}

/** In the server's order, so that the last one says where the next page begins. */
export const latestFirst = <Each extends Dated>(all: Iterable<Each>): Each[] =>
  [...all].sort(
    (one, other) =>
      Date.parse(other.at) - Date.parse(one.at) || ((other.key ?? "") < (one.key ?? "") ? -1 : 1),
  );

export const byName = new Intl.Collator("en", { numeric: true }).compare;
