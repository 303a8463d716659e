/** Pasted rows into an open form, as one change with one undo. */

import type { Field } from "../catalogue/index.ts";
import { overLimit } from "../catalogue/validation.ts";
import { isBlank, KEPT, type Values } from "../catalogue/values.ts";
import { ORDER, REMOVED } from "../store/cells.ts";
import { takeRowIds } from "../store/drafts.ts";
import type { OpenForm } from "../store/open-form.ts";

export interface Place {
  form: OpenForm;
  table: Field;
  path: string;
  /** The row that was pasted into. Without one, the rows go last. */
  rowId?: string;
}

export const limitPassed = ({ form }: Place, rows: Values[]): string | null =>
  overLimit({ ...form.values(), pasted: rows });

/** They follow the row that was pasted into, or replace it if it is empty. Gives the undo. */
export async function addRows(place: Place, rows: Values[]): Promise<() => void> {
  const { form, table, path, rowId = "" } = place;
  const held = form.held.peek();
  const ids = await takeRowIds(held.id, held, path, rows.length);
  const others = form.rows(path).peek();
  const at = others.indexOf(rowId) + 1 || others.length;
  const order = (id?: string) => Number(form.cell(`${path}/${id}/${ORDER}`).peek() ?? 0);
  const before = at ? order(others[at - 1]) : 0;
  const step = at < others.length ? (order(others[at]) - before) / (rows.length + 1) : 1;
  const cells: Values = {};
  for (const [index, id] of ids.entries()) {
    const row = { ...rows[index], [ORDER]: before + step * (index + 1) };
    for (const [key, value] of Object.entries(row)) cells[`${path}/${id}/${key}`] = value;
  }
  // Rows added on two devices can share a place, which leaves no gap.
  for (const [index, id] of step > 1e-6 ? [] : others.toSpliced(at, 0, ...ids).entries())
    cells[`${path}/${id}/${ORDER}`] = index + 1;
  const typed = form.watch(table.columns?.filter(({ fill }) => !fill) ?? [], `${path}/${rowId}/`);

  const isEmpty = [...Object.values(typed), form.cell(`${path}/${rowId}/${KEPT}`).peek()].every(
    isBlank,
  );
  const replaced = others.includes(rowId) && isEmpty ? [rowId] : [];
  const removal = (all: string[], value: true | null) =>
    Object.fromEntries(all.map((id) => [`${path}/${id}/${REMOVED}`, value]));
  // As when they are typed in the last row, these also set the form's own fields.
  const earlier: Values = {};
  for (const { key, is_present } of at === others.length ? (table.columns ?? []) : []) {
    if (!is_present || isBlank(rows.at(-1)?.[key])) continue;
    [earlier[key], cells[key]] = [form.cell(key).peek(), rows.at(-1)?.[key]];
  }
  void form.set({ ...cells, ...removal(replaced, true) });
  return () => void form.set({ ...earlier, ...removal(ids, true), ...removal(replaced, null) });
}
