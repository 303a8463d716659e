import type { Values } from "../catalogue/values.ts";
import type { Assignment } from "../catalogue/worksheet.ts";

export const pathOf = (table: string, row: Values | undefined) => `${table}/${row?.id}`;

export const assignmentName = ({ row }: Assignment): string =>
  row
    ? [row.branch, row.division].filter(Boolean).join(", ") || "Unnamed assignment"
    : "No assignment named";
