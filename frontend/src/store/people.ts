/** The people who share this device. Each has an id, so that a name can be corrected. */

import { v4 as uuid } from "uuid";
import { squeeze } from "../catalogue/values.ts";
import { writing } from "./database.ts";
import { flush, storageTrouble } from "./keystrokes.ts";
import { parkDrafts, resumeDraftsOf } from "./parked.ts";
import {
  type Named,
  type Person,
  type Settings,
  settings,
  storedSettings,
  storeSettings,
} from "./settings.ts";

const plain = (name: string) => squeeze(name).normalize("NFC").toLowerCase();

export const isSameName = (one: string, other: string): boolean => plain(one) === plain(other);

export const everyone = ({ holder, name, position, others }: Settings): Person[] => [
  { id: holder, name, position },
  ...others,
];

/** This person has the device from now on. Under the holder's own name, nothing changes hands. */
export async function handOver({ name, position }: Named): Promise<void> {
  await flush();
  settings.value = await writing(async () => {
    const before = await storedSettings();
    const known = everyone(before).find((each) => isSameName(each.name, name));
    const holder = known?.id ?? (before.name ? uuid() : before.holder);
    const others = everyone(before).filter(({ id }) => id !== holder);
    await storeSettings({ holder, name, position, others });
    if (holder !== before.holder) {
      // Typing that is not stored yet would become the next person's.
      if (storageTrouble.peek()) throw new Error(storageTrouble.peek() as string);
      await parkDrafts(before.holder);
      await resumeDraftsOf(holder);
    }
    return storedSettings();
  });
}

/** Within a transaction: the id here of someone named in a file. */
export async function personNamed({ name, position }: Named): Promise<string> {
  const stored = await storedSettings();
  const known = everyone(stored).find((each) => isSameName(each.name, name));
  if (known) return known.id;
  const person = { id: uuid(), name, position };
  await storeSettings({ others: [...stored.others, person] });
  return person.id;
}
