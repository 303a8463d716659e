/** Opening a file of unsent forms, and saying what came of it. */

import { count } from "../catalogue/display.ts";
import type { Incident } from "../store/database.ts";
import { readUnsent } from "./format.ts";
import { takeUnsent } from "./taking.ts";

function whereTheyWait({ name, link }: Incident): string {
  if (link === "joined")
    return `${name}: what was waiting now syncs from this device, under its author's name.`;
  return link === "local"
    ? `${name} was started in the field, and is now among this device's incidents. It is reported when a server answers.`
    : `This device has not joined ${name}. Its forms wait here, and sync once you join it.`;
}

export async function openUnsent(text: string): Promise<string[]> {
  const { forms, logged, drafts, incidents } = await takeUnsent(readUnsent(text));
  const taken = [
    forms && count(forms, "form"),
    drafts && count(drafts, "draft"),
    logged && count(logged, "radio log entry", "radio log entries"),
  ].filter(Boolean);
  if (!taken.length) return ["This device already has everything in that file."];
  const notes = [`Took in ${new Intl.ListFormat("en-GB").format(taken.map(String))}.`];
  notes.push(
    ...incidents.filter(({ link }) => forms || logged || link !== "joined").map(whereTheyWait),
  );
  if (drafts)
    notes.push("Drafts are under Forms. One that is sent from both devices is still one form.");
  return notes;
}
