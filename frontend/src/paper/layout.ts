/** Where each block goes, from the form's `[paper]` table. forms/catalogue/paper.py is its format. */

import type { Block, Definition } from "../catalogue/index.ts";
import built from "../generated/paper.json" with { type: "json" };

type Named = string | Named[];

export interface BoxLayout {
  width?: number | null;
  height?: number | null;
  style?: "list" | "matrix" | null;
  across?: number | null;
  stacked?: string[][];
}

interface Paper {
  orientation?: "portrait" | "landscape";
  pages?: Named[][];
  head?: Named[];
  foot?: Named[];
  card?: string;
  boxes?: Record<string, BoxLayout>;
}

/** Rows run down. In each, cells run across, and each cell is rows again. */
export type Rows = (Block | Rows[])[];

export interface Layout {
  isLandscape: boolean;
  head: Rows;
  pages: Rows[];
  foot: Rows;
  card?: Block;
  boxOf(block: Block): BoxLayout;
}

const SHORT_TYPES = [
  "text",
  "position",
  "date",
  "time",
  "datetime",
  "period",
  "integer",
  "decimal",
];
const MOST_ACROSS = 3;

const isNamed = (block: Block, name: string) =>
  !block.isAdapted && (block.number === name || block.fields.some(({ key }) => key === name));

export const blocksIn = (rows: Rows): Block[] =>
  rows.flatMap((row) => (Array.isArray(row) ? row.flatMap(blocksIn) : [row]));

function resolve(rows: Named[], blocks: Block[]): Rows {
  return rows.flatMap((row): Rows => {
    if (typeof row === "string") return blocks.filter((block) => isNamed(block, row));
    const cells = row
      .map((cell) => resolve(typeof cell === "string" ? [cell] : cell, blocks))
      .filter((cell) => cell.length);
    return cells.length ? [cells] : [];
  });
}

/** In a row of its own, under the row that holds `before` in the innermost column. */
function insert(rows: Rows, block: Block, before: Block): boolean {
  const index = rows.findIndex((row) => blocksIn([row]).includes(before));
  const row = rows[index];
  if (!row) return false;
  const columns = Array.isArray(row) ? row.filter((cell) => cell.length > 1) : [];
  if (!columns.some((column) => insert(column, block, before))) rows.splice(index + 1, 0, block);
  return true;
}

/** For a form with no layout of its own: short blocks go side by side. */
function packed(blocks: Block[]): Rows {
  const rows: Rows = [];
  for (const block of blocks) {
    const last = rows.at(-1);
    const isShort =
      block.fields.length < 3 && block.fields.every(({ type }) => SHORT_TYPES.includes(type));
    if (!isShort) rows.push(block);
    else if (Array.isArray(last) && last.length < MOST_ACROSS && !block.section) last.push([block]);
    else rows.push([[block]]);
  }
  return rows;
}

/** Every one of `blocks` gets a place: one that the table does not name follows the one before it. */
export function layoutOf({ form }: Definition, blocks: Block[]): Layout {
  const paper = (built as Record<string, Paper>)[form] ?? {};
  const card = blocks.find((block) => paper.card && isNamed(block, paper.card));
  const [head, foot] = [resolve(paper.head ?? [], blocks), resolve(paper.foot ?? [], blocks)];
  const flowing = blocks.filter(
    (block) => block !== card && !blocksIn([...head, ...foot]).includes(block),
  );
  const pages = paper.pages?.length
    ? paper.pages.map((page) => resolve(page, flowing))
    : [packed(flowing)];
  const placed = pages.flatMap(blocksIn);
  for (const [index, block] of flowing.entries()) {
    if (placed.includes(block)) continue;
    const before = flowing[index - 1];
    if (before) pages.some((page) => insert(page, block, before));
    else pages[0]?.unshift(block);
  }
  const boxOf = (block: Block) =>
    Object.entries(paper.boxes ?? {}).find(([name]) => isNamed(block, name))?.[1] ?? {};
  return { isLandscape: paper.orientation === "landscape", head, pages, foot, card, boxOf };
}
