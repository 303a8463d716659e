/** The server's state of a form, then what we wrote or heard that it does not yet include. */

import type { Lineage, Seen } from "../catalogue/reference.ts";
import { isBlank } from "../catalogue/values.ts";
import { type Cells, isOrder, isSame, toCells } from "./cells.ts";
import type { Entry, Noted } from "./database.ts";
import type { HeldForm } from "./forms.ts";

/** A value that was heard, and how much we had seen before of each device that its copy told of. */
interface Heard {
  value: unknown;
  before: Seen;
}

interface Write {
  by: Lineage;
  replaced: unknown;
  heard?: Heard;
}

const hasSeen = (one: Lineage, { tag, number }: Pick<Lineage, "tag" | "number">) =>
  one.tag === tag || (one.seen[tag] ?? 0) >= number;

class Layers {
  readonly cells: Cells;
  readonly seen: Seen;
  /** Cells that both ends wrote. Only the server merges, so ours stands until it has. */
  readonly withheld = new Map<string, Heard>();
  /** Part of `seen` is known only from a string. */
  isSecondHand = false;
  private readonly writes = new Map<string, Write[]>();
  /** Our revisions that lie over a different value, which may have been pulled after them. */
  private readonly covering = new Set<Lineage>();
  /** Others' revisions in the server's state. We do not know which cells they wrote. */
  private readonly pulled: Pick<Lineage, "tag" | "number">[];

  constructor({ server, revisions }: HeldForm) {
    [this.cells, this.seen] = [toCells(server?.values ?? {}), { ...server?.seen }];
    this.pulled = Object.entries(this.seen)
      .map(([tag, number]) => ({ tag, number }))
      .filter((each) => !revisions.some(({ body }) => body.tag === each.tag));
  }

  private note(path: string, write: Write): void {
    if (!this.writes.get(path)?.push(write)) this.writes.set(path, [write]);
  }

  write(by: Lineage, changes: object, isIncluded: boolean): void {
    for (const [path, value] of Object.entries(changes)) {
      const last = this.writes.get(path)?.at(-1);
      if (last?.heard && !hasSeen(by, last.by) && !isOrder(path))
        this.withheld.set(path, last.heard);
      const replaced = this.cells.get(path);
      this.note(path, { by, replaced });
      if (isIncluded) continue;
      // Two revisions here can be blind to each other when one of them came in a file.
      if (last && !last.heard && !hasSeen(by, last.by) && !isOrder(path) && !isBlank(replaced)) {
        const { tag } = last.by;
        this.withheld.set(path, { value: replaced, before: { [tag]: by.seen[tag] ?? 0 } });
      }
      this.cells.set(path, value);
      if (!isOrder(path) && !isBlank(replaced) && !isSame(replaced, value)) this.covering.add(by);
    }
    this.see({ [by.tag]: by.number });
  }

  hear({ lineage: by, values, isChanges }: NonNullable<Noted["heard"]>): void {
    if (by.number <= (this.seen[by.tag] ?? 0)) return;
    this.isSecondHand = true;
    const [told, before] = [{ ...by.seen, [by.tag]: by.number }, {} as Seen];
    for (const [tag, number] of Object.entries(told))
      if (number > (this.seen[tag] ?? 0)) before[tag] = this.seen[tag] ?? 0;
    const isCurrent = this.pulled.every((each) => hasSeen(by, each));
    const orders = [...this.cells].filter(([path]) => isChanges && isOrder(path));
    const lastOrder = orders.reduce((last, [, order]) => Math.max(last, Number(order)), 0);
    for (const [path, said] of toCells(values)) {
      const [ours, writes] = [this.cells.get(path), this.writes.get(path) ?? []];
      const value = isOrder(path) ? lastOrder + Number(said) : said;
      const heard = { value, before };
      const unseen = writes.filter((write) => !hasSeen(by, write.by));
      const isKnown = isCurrent || writes.at(-1)?.heard !== undefined || isBlank(ours);
      if (isOrder(path) && isChanges && !isBlank(ours)) continue;
      if (!unseen.length && isKnown) {
        if (!isSame(ours, value)) this.note(path, { by, replaced: ours, heard });
        this.cells.set(path, value);
        this.withheld.delete(path);
      } else if (!isOrder(path) && !unseen.some(({ replaced }) => isSame(replaced, value))) {
        this.withheld.set(path, {
          ...heard,
          before: { ...before, ...this.withheld.get(path)?.before },
        });
      }
    }
    this.see(told);
  }

  private see(more: Seen): void {
    for (const [tag, number] of Object.entries(more))
      this.seen[tag] = Math.max(this.seen[tag] ?? 0, number);
  }

  private seeOnly(tag: string, number = 0): void {
    if (number && this.seen[tag]) this.seen[tag] = Math.min(this.seen[tag], number);
    else delete this.seen[tag];
  }

  /** To claim to have seen a value that is withheld or covered would make our next copy overrule it. */
  settle(): this {
    for (const [path, { value, before }] of this.withheld) {
      if (isSame(value, this.cells.get(path))) this.withheld.delete(path);
      else for (const [tag, number] of Object.entries(before)) this.seeOnly(tag, number);
    }
    for (const by of this.covering)
      for (const each of this.pulled)
        if (!hasSeen(by, each)) this.seeOnly(each.tag, by.seen[each.tag]);
    return this;
  }
}

export function layered(
  held: HeldForm,
): Pick<Layers, "cells" | "seen" | "isSecondHand" | "withheld"> {
  const layers = new Layers(held);
  const isIncluded = ({ stage, wasPulled, kind, body }: Entry) =>
    held.server !== undefined &&
    (stage === "pulled" ||
      (wasPulled === true &&
        kind === "revisions" &&
        body.number <= (held.server.seen[body.tag] ?? 0)));
  const steps = held.entries.flatMap((entry): [Lineage, () => void][] => {
    if (entry.kind === "revisions") {
      const by = { ...entry.body, seen: entry.body.seen ?? {} };
      return [[by, () => layers.write(by, entry.body.changes, isIncluded(entry))]];
    }
    const { heard } = entry;
    return heard && !isIncluded(entry) ? [[heard.lineage, () => layers.hear(heard)]] : [];
  });
  // What the server's state includes lies under every copy, whatever its number.
  const rank = ({ tag, number }: Lineage) =>
    number <= (held.server?.seen[tag] ?? 0) ? number - Number.MAX_SAFE_INTEGER : number;
  for (const [, lay] of steps.sort(([one], [other]) => rank(one) - rank(other))) lay();
  return layers.settle();
}
