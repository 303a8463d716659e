/** A way out for what the server lacks: strings in a text file, which any radio desk can file. */

import { encode } from "../des/index.ts";
import { database } from "../store/database.ts";
import { heldForms } from "../store/forms.ts";
import { noteShown, prepare } from "../store/outbox.ts";

export async function unsentStrings(): Promise<string[]> {
  const strings: string[] = [];
  for (const { id: incidentId, mode } of await database.incidents.toArray()) {
    for (const held of await heldForms(incidentId)) {
      if (!held.draft.length && !held.revisions.some(({ stage }) => stage === "waiting")) continue;
      const prepared = prepare(held);
      // A full device is one of the reasons to be here.
      await noteShown(prepared).catch(() => {});
      try {
        strings.push(encode({ ...prepared.copy, mode }).string);
      } catch {
        strings.push(JSON.stringify({ form: held.form, values: prepared.copy.values }));
      }
    }
    for (const entry of await database.entries.where({ incidentId, stage: "waiting" }).toArray()) {
      if (entry.kind === "transmissions" && !entry.body.revision_id)
        strings.push(entry.body.text.trim());
    }
  }
  return strings;
}

export function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
