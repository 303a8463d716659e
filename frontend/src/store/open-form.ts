/** A form in the editor: one signal for each cell, so that a keystroke redraws only its field. */

import { batch, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { liveQuery } from "dexie";
import type { Field } from "../catalogue/index.ts";
import type { Values } from "../catalogue/values.ts";
import {
  byOrder,
  type Cells,
  isOrder,
  isRemoval,
  isSame,
  ORDER,
  REMOVED,
  toValues,
} from "./cells.ts";
import { database } from "./database.ts";
import type { Edit } from "./drafts.ts";
import { type HeldForm, heldForm } from "./forms.ts";
import { saveEdits, unsavedEdits } from "./keystrokes.ts";
import { layered } from "./layers.ts";

export class OpenForm {
  /** As last loaded. For the draft as it is now, use `snapshot`. */
  readonly held: Signal<HeldForm>;
  /** Counts every change of any cell. */
  readonly edits = signal(0);
  readonly hasDraft = signal(false);
  #under: Cells = new Map();
  #cells: Cells = new Map();
  #draft = new Map<string, HeldForm["draft"][number]>();
  #start: Pick<Edit, "seen" | "isSecondHand"> = { seen: {} };
  #typed = 0;
  readonly #signals = new Map<string, Signal<unknown>>();
  readonly #tables = new Map<string, Signal<string[]>>();
  #otherTabs?: BroadcastChannel;

  constructor(held: HeldForm) {
    this.held = signal(held);
    this.#load(held);
  }

  /** Follow the server, the outbox and other tabs, until the function given back is called. */
  follow(): () => void {
    const otherTabs = new BroadcastChannel("drafts");
    otherTabs.onmessage = ({ data }) => data === this.held.peek().id && this.reload();
    this.#otherTabs = otherTabs;
    // Not the draft's own table: every keystroke would load the whole form again.
    const formId = this.held.peek().id;
    const changes = liveQuery(async () => {
      await database.forms.get(formId);
      const { id } = this.held.peek();
      return [await database.forms.get(id), await database.entries.where({ formId: id }).toArray()];
    }).subscribe({ next: () => this.reload(), error() {} });
    return () => {
      changes.unsubscribe();
      otherTabs.close();
      this.#otherTabs = undefined;
    };
  }

  async reload(): Promise<void> {
    const typed = this.#typed;
    const held = await database
      .transaction("r", database.tables, () => heldForm(this.held.peek().id))
      .catch(() => undefined);
    // A keystroke came while reading, and what was read may be from before it.
    if (typed !== this.#typed) return this.reload();
    if (held) this.#load(held);
  }

  #load(held: HeldForm): void {
    const { cells, seen, isSecondHand } = layered(held);
    [this.#under, this.#start] = [cells, { seen, isSecondHand }];
    this.#draft = new Map(
      [...held.draft, ...unsavedEdits(held.id)].map((cell) => [cell.path, cell]),
    );
    this.#cells = new Map(this.#under);
    for (const { path, value } of this.#draft.values()) this.#cells.set(path, value);
    batch(() => {
      this.held.value = held;
      for (const [path, cell] of this.#signals) {
        if (!isSame(cell.peek(), this.#cells.get(path))) cell.value = this.#cells.get(path);
      }
      this.#changed([...this.#tables.keys()]);
    });
  }

  #changed(tables: string[]): void {
    for (const table of tables) {
      const [rows, ids] = [this.#tables.get(table), this.#rowIds(table)];
      if (rows && !isSame(rows.peek(), ids)) rows.value = ids;
    }
    this.hasDraft.value = this.#draft.size > 0;
    this.edits.value = this.edits.peek() + 1;
  }

  cell(path: string): ReadonlySignal<unknown> {
    const cell = this.#signals.get(path) ?? signal(this.#cells.get(path));
    this.#signals.set(path, cell);
    return cell;
  }

  /** The ids of a table's rows, in order. */
  rows(table: string): ReadonlySignal<string[]> {
    const rows = this.#tables.get(table) ?? signal(this.#rowIds(table));
    this.#tables.set(table, rows);
    return rows;
  }

  #rowIds(table: string): string[] {
    const [prefix, ids] = [`${table}/`, new Set<string>()];
    for (const path of this.#cells.keys()) {
      if (path.startsWith(prefix))
        ids.add(path.slice(prefix.length, path.indexOf("/", prefix.length)));
    }
    return [...ids]
      .filter((id) => !this.#cells.get(`${prefix}${id}/${REMOVED}`))
      .map((id) => ({ id, order: this.#cells.get(`${prefix}${id}/${ORDER}`) }))
      .sort(byOrder)
      .map(({ id }) => id);
  }

  set(changes: Values): Promise<void> {
    const held = this.held.peek();
    const { id: formId, incidentId, form } = held;
    const about = {
      formId,
      incidentId,
      form,
      at: Date.now(),
      ...this.#start,
      isFirst: !this.#typed,
    };
    const edits = Object.entries(changes).map(([path, typed]) => {
      const value = typed === "" ? null : (typed ?? null);
      return { ...about, path, value, isUndone: isSame(value, this.#under.get(path)) };
    });
    this.#typed++;
    batch(() => {
      for (const edit of edits) {
        const { path, value, isUndone } = edit;
        if (isUndone) this.#draft.delete(path);
        else this.#draft.set(path, edit);
        this.#cells.set(path, value);
        (this.cell(path) as Signal<unknown>).value = value;
      }
      const moved = edits
        .map(({ path }) => path)
        .filter((path) => isOrder(path) || isRemoval(path));
      this.#changed([...new Set(moved.map((path) => path.split("/").slice(0, -2).join("/")))]);
    });
    return saveEdits(edits).then(() => this.#otherTabs?.postMessage(formId));
  }

  /** These fields' values. Read while drawing, it draws again when one of them changes. */
  watch(fields: Field[], within = ""): Values {
    const entries = fields.map(({ key, columns }) => {
      const path = within + key;
      const row = (id: string) => ({ id, ...this.watch(columns ?? [], `${path}/${id}/`) });
      return [key, columns ? this.rows(path).value.map(row) : this.cell(path).value];
    });
    return Object.fromEntries(entries);
  }

  values(): Values {
    return toValues(this.#cells);
  }

  snapshot(): HeldForm {
    return { ...this.held.peek(), draft: [...this.#draft.values()] };
  }
}
