import type { Block, Field } from "./index.ts";

interface GridRow {
  label: string;
  isTotal: boolean;
  /** One for each column. A total row has none under a column that is not of numbers. */
  cells: (Field | undefined)[];
}

/** A block's fixed table, row by row, and the block's other fields. */
export function gridOf({ grid, fields }: Block): { rows: GridRow[]; others: Field[] } {
  if (!grid) return { rows: [], others: fields };
  const lines = grid.total ? [...grid.rows, { key: "total", label: grid.total }] : grid.rows;
  const rows = lines.map(({ key, label }, index) => ({
    label,
    isTotal: index === grid.rows.length,
    cells: grid.columns.map((column) =>
      fields.find((field) => field.key === `${grid.key}_${key}_${column.key}`),
    ),
  }));
  return {
    rows,
    others: fields.filter((field) => !rows.some(({ cells }) => cells.includes(field))),
  };
}
