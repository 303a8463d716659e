/** The few things that a device knows about itself. */

import { signal } from "@preact/signals";
import { liveQuery } from "dexie";
import { base32, TAG_LENGTH } from "../catalogue/reference.ts";
import { database, writing } from "./database.ts";

export interface Named {
  name: string;
  position: string;
}

export interface Person extends Named {
  id: string;
}

export interface Settings extends Named {
  /** Tells this device's files from those of others. */
  tag: string;
  /** The id of the person who has the device, and those who had it or whose work is on it. */
  holder: string;
  others: Person[];
  theme: "auto" | "day" | "night";
  token?: string;
  isAdmin?: boolean;
  incidentId?: string;
}

export const freshTag = (): string =>
  base32(crypto.getRandomValues(new Uint32Array(1))[0] ?? 0, TAG_LENGTH);

const DEFAULTS: Settings = {
  tag: freshTag(),
  holder: "",
  others: [],
  name: "",
  position: "",
  theme: "auto",
};

export const settings = signal(DEFAULTS);

export async function storedSettings(): Promise<Settings> {
  const rows = await database.settings.toArray();
  return { ...DEFAULTS, ...Object.fromEntries(rows.map(({ key, value }) => [key, value])) };
}

export const storedHolder = async (): Promise<string> =>
  String((await database.settings.get("holder"))?.value ?? DEFAULTS.holder);

export const nameOf = (person: string | undefined): string =>
  (person === settings.value.holder
    ? settings.value.name
    : settings.value.others.find(({ id }) => id === person)?.name) || "someone else";

export async function loadSettings(): Promise<void> {
  if (!(await database.settings.get("tag"))) {
    // Another tab may be doing the same; the first to write wins.
    await writing(async () =>
      database.settings.put({ key: "tag", value: (await storedSettings()).tag }),
    );
  }
  settings.value = await storedSettings();
}

export const followSettings = () =>
  liveQuery(storedSettings).subscribe((stored) => {
    settings.value = stored;
  });

/** Within a transaction. */
export const storeSettings = (changes: Partial<Settings>): Promise<unknown> =>
  database.settings.bulkPut(Object.entries(changes).map(([key, value]) => ({ key, value })));

export async function changeSettings(changes: Partial<Settings>): Promise<void> {
  settings.value = { ...settings.peek(), ...changes };
  await writing(() => storeSettings(changes));
}
