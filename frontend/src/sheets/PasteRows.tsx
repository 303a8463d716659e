/** Cells pasted into a table: added at once if they plainly fit, and otherwise shown first. */

import { createPortal } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import * as limits from "../catalogue/limits.ts";
import { utf8 } from "../catalogue/values.ts";
import { Labelled, Notice } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import { addRows, limitPassed, type Place } from "./adding.ts";
import { PartPreview, Questions, Warnings } from "./Preview.tsx";
import { cellsOf, MOST_COLUMNS, type PartChoice, readPasted } from "./pasted.ts";

export interface Paste {
  /** Empty to ask for it. */
  text: string;
  /** Of the cell that was pasted into. */
  rowId?: string;
  startKey?: string;
  /** Puts the text in that cell instead. */
  asText?(): void;
  /** The cell takes paragraphs, so the text may be meant for it. */
  mayBeText?: boolean;
}

export function PasteRows({
  paste,
  onClose,
  ...within
}: Omit<Place, "rowId"> & { paste: Paste; onClose(): void }) {
  const [place, { table }] = [{ ...within, rowId: paste.rowId }, within];
  const [text, setText] = useState(paste.text);
  const [choice, setChoice] = useState<PartChoice>({});
  const [given, setGiven] = useState<Record<string, string>>({});
  const { pasted, refusal } = useMemo(() => {
    if (utf8(text).length > limits.PASTED_BYTES)
      return { refusal: "The text is longer than the limit of 1 MB." };
    const cells = cellsOf(text);
    if (cells.some(({ length }) => length > MOST_COLUMNS))
      return { refusal: `There are more than the limit of ${MOST_COLUMNS} columns.` };
    if (!cells.length) return {};
    const options = { startKey: paste.startKey, choice, given: Object.values(given) };
    const pasted = readPasted(cells, table, options);
    return { pasted, refusal: limitPassed(place, pasted.rows) };
  }, [text, choice, given]);
  const rows = pasted?.rows ?? [];

  function add(): void {
    onClose();
    addRows(place, rows).then(
      (undo) => tell(`${count(rows.length, "row")} pasted.`, undo),
      tellFailure,
    );
  }
  const [isPlain] = useState(pasted && !pasted.isInDoubt && !refusal && !paste.mayBeText);
  useLayoutEffect(() => void (isPlain && add()), []);
  if (isPlain) return null;

  const isOpen = pasted?.questions.some(({ answer }) => !answer);
  return createPortal(
    <Sheet title={`Paste into ${table.label.toLowerCase()}`} onClose={onClose}>
      {!paste.text && (
        <Labelled
          label="Cells"
          hint="Copy them in the spreadsheet, with any header, and paste here."
        >
          {(id) => (
            <textarea
              id={id}
              class="sheet-text"
              autofocus
              value={text}
              onInput={(event) => {
                setText(event.currentTarget.value);
                setChoice({});
              }}
            />
          )}
        </Labelled>
      )}
      {refusal && (
        <Notice tone="problem">
          <p>{refusal}</p>
        </Notice>
      )}
      {pasted && (
        <>
          <Questions questions={pasted.questions} given={given} onAnswer={setGiven} />
          <PartPreview part={pasted.part} table={table} choice={choice} onChange={setChoice} />
          <Warnings warnings={pasted.warnings} />
        </>
      )}
      <div class="sheet-foot buttons">
        <button
          type="button"
          class="primary"
          disabled={!rows.length || isOpen || Boolean(refusal)}
          onClick={add}
        >
          Add {count(rows.length, "row")}
        </button>
        {paste.asText && (
          <button
            type="button"
            onClick={() => {
              onClose();
              paste.asText?.();
            }}
          >
            Paste as text
          </button>
        )}
        {isOpen && <p role="status">Answer the question above first.</p>}
      </div>
    </Sheet>,
    document.body,
  );
}
