/**
 * A table within a table, turned on its side: the 209's agencies by kinds of resource. The inner
 * table's first column names a kind, and its others are figures.
 */

import { display, numbered } from "../catalogue/display.ts";
import type { Field } from "../catalogue/index.ts";
import { totalOf } from "../catalogue/totals.ts";
import { squeeze } from "../catalogue/values.ts";
import { type Level, rowLevel, wordsIn } from "./answer.ts";
import { crosstab } from "./crosstab.ts";
import type { Part } from "./pieces.ts";
import { rowsOf } from "./table.ts";

const same = (kind: string) => squeeze(kind).toLowerCase();

export function matrix(level: Level, outer: Field): Part {
  const columns = outer.columns ?? [];
  const place = columns.findIndex(({ type }) => type === "rows");
  const inner = columns[place] as Field;
  const [name, ...figures] = inner.columns as [Field, ...Field[]];
  const entries = rowsOf(level, outer);
  const all = entries.flatMap((entry) => rowsOf(entry, inner));
  const kinds = new Map<string, string>();
  for (const kind of all.map((row) => wordsIn(row, name)))
    if (!kinds.has(same(kind))) kinds.set(same(kind), kind);
  const ofKind = (rows: Level[], kind: string) =>
    rows.filter((row) => same(wordsIn(row, name)) === same(kind));
  const total = (field: Field, rows: Level[]) => {
    const values = { [inner.key]: rows.map((row) => row.values) };
    return display(field, totalOf({ add: [`${inner.key}.${field.key}`] }, [inner], values));
  };
  return crosstab({
    before: columns.slice(0, place),
    after: columns.slice(place + 1),
    heading: numbered(inner),
    kinds: [...kinds.values()],
    figures: figures.map(({ label }) => label.split(" ")[0] ?? ""),
    blank: rowLevel(level, outer, {}),
    entries: entries.map((entry) => ({
      level: entry,
      of: (kind) =>
        figures.map((field) =>
          ofKind(rowsOf(entry, inner), kind)
            .map((row) => wordsIn(row, field))
            .filter(Boolean)
            .join(" + "),
        ),
    })),
    totals: figures.map((field) => ({
      label: `${field.label}, total`,
      of: (kind) => total(field, ofKind(all, kind)),
      ofAll: total(field, all),
    })),
  });
}
