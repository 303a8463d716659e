/** The few things that a device knows about itself. */

import { signal } from "@preact/signals";
import { liveQuery } from "dexie";
import { base32, TAG_LENGTH } from "../catalogue/reference.ts";
import { database, writing } from "./database.ts";

export interface Settings {
  /** Tells this device's revisions from those of others who write in the same form. */
  tag: string;
  name: string;
  position: string;
  theme: "auto" | "day" | "night";
  token?: string;
  isAdmin?: boolean;
  incidentId?: string;
}

const [random = 0] = crypto.getRandomValues(new Uint32Array(1));
const DEFAULTS: Settings = {
  tag: base32(random, TAG_LENGTH),
  name: "",
  position: "",
  theme: "auto",
};

export const settings = signal(DEFAULTS);

export async function storedSettings(): Promise<Settings> {
  const rows = await database.settings.toArray();
  return { ...DEFAULTS, ...Object.fromEntries(rows.map(({ key, value }) => [key, value])) };
}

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

export async function changeSettings(changes: Partial<Settings>): Promise<void> {
  settings.value = { ...settings.peek(), ...changes };
  const rows = Object.entries(changes).map(([key, value]) => ({ key, value }));
  await writing(() => database.settings.bulkPut(rows));
}
