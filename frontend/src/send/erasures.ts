import { describeCell } from "../catalogue/display.ts";
import { isBlank } from "../catalogue/values.ts";
import { isOrder, isRemoval, ORDER, REMOVED, toCells } from "../store/cells.ts";
import type { Sending } from "../store/database.ts";
import type { HeldForm } from "../store/forms.ts";
import { definitionHere } from "../store/incidents.ts";
import type { Prepared } from "../store/outbox.ts";

/** The names of what is now cleared or removed, of all that the server has or a string carried. */
export function erasures(
  held: HeldForm,
  { revision, copy }: Prepared,
  sendings: Sending[],
): string[] {
  const waiting = held.revisions.filter(({ stage }) => stage === "waiting").map(({ body }) => body);
  const erased = new Map<string, boolean>();
  // Nothing can have gone out before a form's first revision.
  for (const { changes } of [...waiting, revision].filter(({ number }) => number > 1)) {
    for (const [path, value] of Object.entries(changes)) {
      const isNewRow = path.replace(new RegExp(`${REMOVED}$`), ORDER) in changes;
      erased.set(path, isRemoval(path) ? value === true && !isNewRow : isBlank(value));
    }
  }
  const now = toCells(copy.values);
  for (const [path, value] of sendings.flatMap(({ state }) => [...toCells(state?.values ?? {})])) {
    const isInRow = !path.includes("/") || now.has(path.replace(/[^/]+$/, ORDER));
    if (isOrder(path) && !isInRow) erased.set(path.replace(/[^/]+$/, REMOVED), true);
    else if (isInRow && !isBlank(value) && isBlank(now.get(path))) erased.set(path, true);
  }
  return [...erased]
    .filter(([, isErased]) => isErased)
    .map(([path]) => describeCell(definitionHere(held), path, copy.values).name);
}
