import { useState } from "preact/hooks";
import { isBlank, type Values } from "../catalogue/values.ts";
import { type Assignment, RESOURCES, type Worksheet } from "../catalogue/worksheet.ts";
import { useEditing } from "../editor/context.ts";
import { assignmentName, pathOf } from "./names.ts";
import { FIGURE_NAMES } from "./WorksheetView.tsx";

/** The first figure typed in a cell makes its row. */
export function FigureInput({
  rowFor,
  sheet,
  assignment,
  kind,
  figure,
}: {
  rowFor(assignment: Assignment, kind: string): Promise<string>;
  sheet: Worksheet;
  assignment: Assignment;
  kind: string;
  figure: "required" | "have";
}) {
  const { form } = useEditing();
  const rows = sheet.ofKind(assignment.resources, kind);
  const [early, setEarly] = useState<string>();
  async function type(text: string, row: Values | undefined): Promise<void> {
    const value = /^(0|[1-9]\d{0,8})$/.test(text.trim()) ? Number(text) : text;
    if (row) {
      setEarly(undefined);
      return form.set({ [`${pathOf(RESOURCES, row)}/${figure}`]: value });
    }
    setEarly(text);
    void form.set({ [`${await rowFor(assignment, kind)}/${figure}`]: value });
    setEarly((shown) => (shown === text ? undefined : shown));
  }
  // Two rows for one cell, as when two devices filled it, each keep an input.
  return (
    <>
      {(rows.length ? rows : [undefined]).map((row, index) => (
        <input
          key={index}
          inputMode="numeric"
          autocomplete="off"
          aria-label={`${assignmentName(assignment)}: ${kind}, ${FIGURE_NAMES[figure]}`}
          aria-invalid={!isBlank(row?.[figure]) && typeof row?.[figure] !== "number"}
          value={early ?? String(row?.[figure] ?? "")}
          onInput={(event) => type(event.currentTarget.value, row)}
        />
      ))}
    </>
  );
}
