/**
 * The 215's worksheet: assignments down, kinds of resource across. A row of `resources` is one kind
 * for one row of `assignments`, and the two are tied by the same text in their `line` column.
 */

import type { Block, Field } from "./index.ts";
import { shownValue, totalOf } from "./totals.ts";
import { isRows, squeeze, type Values } from "./values.ts";

export const [ASSIGNMENTS, RESOURCES] = ["assignments", "resources"];
export const FIGURES = ["required", "have", "need"] as const;

/** Null where nothing was entered; otherwise a number, text as typed, or "?" for a doubtful sum. */
export type Figures = Record<(typeof FIGURES)[number], unknown>;

export interface Assignment {
  /** Absent for resources that name no assignment, as in a standard string. */
  row?: Values;
  resources: Values[];
}

export interface Worksheet {
  kinds: string[];
  assignments: Assignment[];
  ofKind(resources: Values[], kind: string): Values[];
  /** Of any rows: one cell, one kind, or all. */
  figures(resources: Values[]): Figures;
  resources: Values[];
}

const same = (kind: unknown) => squeeze(String(kind ?? "")).toLowerCase();

export const tableOf = (block: Block, key: string) =>
  block.fields.find((field) => field.key === key) as Field;

export function worksheetOf(block: Block, values: Values): Worksheet {
  const [rows, resources] = [ASSIGNMENTS, RESOURCES].map((key) =>
    isRows(values[key]) ? values[key] : [],
  ) as [Values[], Values[]];
  const table = tableOf(block, RESOURCES);
  const owner = (resource: Values) =>
    resource.line && rows.find(({ line }) => line === resource.line);
  const assignments: Assignment[] = rows.map((row) => ({
    row,
    resources: resources.filter((each) => owner(each) === row),
  }));
  const loose = resources.filter((each) => !owner(each));
  const kinds = new Map<string, string>();
  for (const { kind } of resources)
    if (!kinds.has(same(kind))) kinds.set(same(kind), String(kind ?? ""));
  function figures([first, ...others]: Values[]): Figures {
    const figure = (key: string) => {
      const column = table.columns?.find((each) => each.key === key) as Field;
      if (first && !others.length) return shownValue(column, table.columns ?? [], first) ?? null;
      return totalOf({ add: [`${RESOURCES}.${key}`] }, [table], {
        [RESOURCES]: first ? [first, ...others] : [],
      });
    };
    return { required: figure("required"), have: figure("have"), need: figure("need") };
  }
  return {
    kinds: [...kinds.values()],
    assignments: loose.length ? [...assignments, { resources: loose }] : assignments,
    resources,
    ofKind: (some, kind) => some.filter((each) => same(each.kind) === same(kind)),
    figures,
  };
}
