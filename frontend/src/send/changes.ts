/** A form as just its changes since a revision that the other end acknowledged. */

import { isBlank } from "../catalogue/values.ts";
import type { Copy } from "../des/index.ts";
import { type Cells, isOrder, isSame, ORDER, toCells, toValues } from "../store/cells.ts";
import type { Sending } from "../store/database.ts";
import type { HeldForm } from "../store/forms.ts";
import type { Prepared } from "../store/outbox.ts";

const tableOf = (orderPath: string) => orderPath.split("/").slice(0, -2).join("/");

/** Whether each table is as it was, with any new rows at its end: all that changes can say. */
function onlyGrew(before: Cells, now: Cells): boolean {
  const [old, rows] = [[...before.keys()], [...now.keys()]].map((paths) =>
    paths.filter(isOrder),
  ) as [string[], string[]];
  return [...new Set(rows.map(tableOf))].every((table) => {
    const kept = old.filter((path) => tableOf(path) === table && now.has(path));
    return isSame(kept, rows.filter((path) => tableOf(path) === table).slice(0, kept.length));
  });
}

/** Nothing if the form must go whole, or has not changed. */
export function changesSince(
  base: Sending["state"],
  held: HeldForm,
  { copy, revision }: Prepared,
): Copy | undefined {
  if (!base || base.number >= revision.number) return undefined;
  const [before, now] = [toCells(base.values), toCells(copy.values)];
  if (!onlyGrew(before, now)) return undefined;
  // A value changed and then changed back goes too: the other end may have heard the first change.
  const later = [...held.revisions.map(({ body }) => body), revision].filter(
    ({ number }) => number > base.number,
  );
  const touched = new Set(later.flatMap(({ changes }) => Object.keys(changes)));
  const changed: Cells = new Map();
  for (const [path, value] of now) {
    if (isOrder(path) || isBlank(value) || (!touched.has(path) && isSame(value, before.get(path))))
      continue;
    changed.set(path, value);
    const steps = path.split("/");
    for (let depth = 2; depth < steps.length; depth += 2) {
      const order = `${steps.slice(0, depth).join("/")}/${ORDER}`;
      changed.set(order, now.get(order));
    }
  }
  return changed.size
    ? { ...copy, values: toValues(changed), base: { tag: base.tag, number: base.number } }
    : undefined;
}
