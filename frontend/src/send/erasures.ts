import { describeCell } from "../catalogue/display.ts";
import { isBlank } from "../catalogue/values.ts";
import { isRemoval, ORDER, REMOVED } from "../store/cells.ts";
import type { HeldForm } from "../store/forms.ts";
import { definitionHere } from "../store/incidents.ts";
import type { Prepared } from "../store/outbox.ts";

/** The names of what was cleared or removed since the server last had the form. */
export function erasures(held: HeldForm, { revision, copy }: Prepared): string[] {
  const waiting = held.revisions.filter(({ stage }) => stage === "waiting").map(({ body }) => body);
  const erased = new Map<string, boolean>();
  // Nothing can have gone out before a form's first revision.
  for (const { changes } of [...waiting, revision].filter(({ number }) => number > 1)) {
    for (const [path, value] of Object.entries(changes)) {
      const isNewRow = path.replace(new RegExp(`${REMOVED}$`), ORDER) in changes;
      erased.set(path, isRemoval(path) ? value === true && !isNewRow : isBlank(value));
    }
  }
  return [...erased]
    .filter(([, isErased]) => isErased)
    .map(([path]) => describeCell(definitionHere(held), path, copy.values).name);
}
