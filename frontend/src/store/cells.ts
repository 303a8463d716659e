/** A form as flat cells, the unit that revisions change. Mirrors icsweb/records/cells.py. */

import { isBlank, isRows, type Values } from "../catalogue/values.ts";

/** By path: a field's key, or `table/row id/column`. Rows also have `order` and `removed`. */
export type Cells = Map<string, unknown>;

export const ORDER = "order";
export const REMOVED = "removed";

export const isOrder = (path: string): boolean => path.endsWith(`/${ORDER}`);
export const isRemoval = (path: string): boolean => path.endsWith(`/${REMOVED}`);

export const isSame = (one: unknown, other: unknown): boolean =>
  JSON.stringify(one ?? null) === JSON.stringify(other ?? null);

export function toCells(values: Values, within = "", cells: Cells = new Map()): Cells {
  for (const [key, value] of Object.entries(values)) {
    if (isRows(value)) {
      for (const [index, row] of value.entries()) {
        const rowPath = `${within}${key}/${row.id}/`;
        toCells(row, rowPath, cells.set(rowPath + ORDER, index + 1));
      }
    } else if (key !== "id") {
      cells.set(within + key, value);
    }
  }
  return cells;
}

export const byOrder = (one: Values, other: Values): number =>
  Number(one[ORDER] ?? 0) - Number(other[ORDER] ?? 0) ||
  (String(one.id) < String(other.id) ? -1 : 1);

export function toValues(cells: Cells): Values {
  const values: Values = {};
  const tables = new Map<string, Map<string, Cells>>();
  for (const [path, value] of cells) {
    const [key = "", rowId, ...rest] = path.split("/");
    if (rowId !== undefined) {
      const table = tables.get(key) ?? new Map<string, Cells>();
      tables.set(key, table.set(rowId, (table.get(rowId) ?? new Map()).set(rest.join("/"), value)));
    } else if (!isBlank(value) && path !== REMOVED) {
      values[path] = value;
    }
  }
  for (const [key, table] of tables) {
    const rows = [...table]
      .filter(([, row]) => !row.get(REMOVED))
      .map(([id, row]) => ({ id, ...toValues(row) }));
    if (!rows.length) continue;
    if (Object.hasOwn(values, key)) values[`${key}_as_text`] = values[key];
    values[key] = rows.sort(byOrder);
  }
  return values;
}
