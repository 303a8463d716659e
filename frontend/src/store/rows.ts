/** Changes to an open form's tables. */

import { v4 as uuid } from "uuid";
import { isBlank, isRows, ROW_KEYS, type Values } from "../catalogue/values.ts";
import { ORDER, REMOVED } from "./cells.ts";
import { takeRowId } from "./drafts.ts";
import type { OpenForm } from "./open-form.ts";

/** The cells that put row `id` at `place` among the table's other rows. */
function placing(form: OpenForm, table: string, id: string, place: number): Values {
  const others = form
    .rows(table)
    .peek()
    .filter((other) => other !== id);
  const path = (row: string | undefined) => `${table}/${row}/${ORDER}`;
  const order = (index: number) => Number(form.cell(path(others[index])).peek() ?? 0);
  const before = place > 0 ? order(place - 1) : 0;
  if (place >= others.length) return { [path(id)]: Math.floor(before) + 1 };
  const between = (before + order(place)) / 2;
  if (before < between && between < order(place)) return { [path(id)]: between };
  // Rows added on two devices can share a place, which leaves no gap.
  others.splice(place, 0, id);
  return Object.fromEntries(others.map((row, index) => [path(row), index + 1]));
}

/** Gives the new row's path. It goes last unless `place` says otherwise. */
export async function addRow(
  form: OpenForm,
  table: string,
  row: Values,
  place = Number.POSITIVE_INFINITY,
): Promise<string> {
  const held = form.held.peek();
  // If storage has failed, a random id still lets the entry be typed and sent by radio.
  const id = await takeRowId(held.id, held, table).catch(() => uuid().slice(0, 8));
  void form.set(placing(form, table, id, Math.min(place, form.rows(table).peek().length)));
  await fillIn(form, row, `${table}/${id}/`);
  return `${table}/${id}`;
}

export const moveRow = (form: OpenForm, table: string, id: string, place: number): Promise<void> =>
  form.set(placing(form, table, id, place));

/** Gives the undo. */
export function removeRows(form: OpenForm, paths: string[]): () => void {
  const mark = (value: true | null) =>
    void form.set(Object.fromEntries(paths.map((path) => [`${path}/${REMOVED}`, value])));
  mark(true);
  return () => mark(null);
}

/** Fill the fields that are empty and add the rows. Nothing typed is overwritten. Gives the undo. */
export async function fillIn(form: OpenForm, values: Values, within = ""): Promise<() => void> {
  const given = Object.entries(values).filter(
    ([key, value]) => !ROW_KEYS.includes(key) && !isBlank(value),
  );
  const cells = given.filter(
    ([key, value]) => !isRows(value) && isBlank(form.cell(within + key).peek()),
  );
  if (cells.length)
    void form.set(Object.fromEntries(cells.map(([key, value]) => [within + key, value])));
  const added: string[] = [];
  for (const [key, value] of given) {
    for (const row of isRows(value) ? value : []) added.push(await addRow(form, within + key, row));
  }
  return () => {
    void form.set(Object.fromEntries(cells.map(([key]) => [within + key, null])));
    removeRows(form, added);
  };
}
