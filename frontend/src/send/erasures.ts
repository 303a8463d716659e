/** What the other end may still hold, because no string can clear a field or remove a row. */

import { describeCell } from "../catalogue/display.ts";
import { isBlank } from "../catalogue/values.ts";
import { isOrder, isRemoval, ORDER, REMOVED, toCells } from "../store/cells.ts";
import type { Sending } from "../store/database.ts";
import type { HeldForm } from "../store/forms.ts";
import { definitionHere } from "../store/incidents.ts";
import type { Prepared } from "../store/outbox.ts";

/** The paths that this device has erased and the server does not know of. */
function unsynced({ revisions }: HeldForm, { revision }: Prepared): string[] {
  const waiting = revisions.filter(({ stage }) => stage === "waiting").map(({ body }) => body);
  const isSynced = revisions.some(
    ({ stage, body }) => body.id === revision.id && stage !== "waiting",
  );
  const erased = new Map<string, boolean>();
  // Nothing can have gone out before a form's first revision.
  for (const { number, changes } of isSynced ? waiting : [...waiting, revision]) {
    for (const [path, value] of number > 1 ? Object.entries(changes) : []) {
      const isNewRow = path.replace(new RegExp(`${REMOVED}$`), ORDER) in changes;
      erased.set(path, isRemoval(path) ? value === true && !isNewRow : isBlank(value));
    }
  }
  return [...erased].filter(([, isErased]) => isErased).map(([path]) => path);
}

/** Only since the last string: the sender was told of earlier ones when that went. */
function sinceLastString({ revision, copy }: Prepared, sendings: Sending[]): string[] {
  const last = sendings.find(({ state, revisionId }) => state && revisionId !== revision.id);
  const now = toCells(copy.values);
  return [...toCells(last?.state?.values ?? {})].flatMap(([path, value]) => {
    const isInRow = !path.includes("/") || now.has(path.replace(/[^/]+$/, ORDER));
    if (isOrder(path) && !isInRow) return path.replace(/[^/]+$/, REMOVED);
    return isInRow && !isBlank(value) && isBlank(now.get(path)) ? path : [];
  });
}

/** `sendings` come latest first. `haveSynced`: the server has the erasures, and the hearer's copy. */
export function erasures(held: HeldForm, prepared: Prepared, sendings: Sending[]) {
  const waiting = unsynced(held, prepared);
  const paths = new Set([...waiting, ...sinceLastString(prepared, sendings)]);
  return {
    names: [...paths].map(
      (path) => describeCell(definitionHere(held), path, prepared.copy.values).name,
    ),
    haveSynced:
      !waiting.length && held.server?.routes.some((route) => route !== "sync" && route !== "file"),
  };
}
