/** The plan on paper: a cover that lists it, and then its forms, numbered through. */

import { groupedReference } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import { type Period, periodName } from "../derive/periods.ts";
import { box } from "../paper/block.ts";
import { bodyRow, cell, headingCell, headingRow, ROW_HEIGHT } from "../paper/cells.ts";
import { type Page, type Photos, THICK, WARNING_INK } from "../paper/marks.ts";
import {
  bound,
  type IncidentOnPaper,
  type PaperSize,
  paginate,
  type Sheets,
} from "../paper/pages.ts";
import {
  framed,
  headed,
  middled,
  type Part,
  padded,
  space,
  stack,
  stretched,
} from "../paper/pieces.ts";
import { paginated } from "../paper/printout.ts";
import { centred, LABEL, text, VALUE } from "../paper/text.ts";
import type { Incident } from "../store/database.ts";
import { divisionOf, faultsOf, includedIn, type Kind, type Line } from "./contents.ts";

export interface PlanToPrint {
  incident: IncidentOnPaper & Pick<Incident, "number">;
  period: Period;
  contents: Kind[];
  /** When it was put together, in the incident's time zone. */
  at: string;
}

const HEADINGS = ["Form", "Title", "Reference", "Page", "Notes"];
const WIDTHS = [1, 5.2, 1.7, 1, 5];
const FAULT = { ...VALUE, isBold: true, colour: WARNING_INK };

const entry = (words: string[], notes: Part[]): Part =>
  bodyRow(
    [...words.map((each) => text(each, VALUE)), stack(notes)].map((part) =>
      padded(cell(part), 2, 1),
    ),
    WIDTHS,
    ROW_HEIGHT,
  );

function table(contents: Kind[], firstPages: Map<Line, number>): Part {
  const rows = contents.flatMap(({ form, lines, isMissing }) => {
    const { title } = definitionOf(form);
    if (isMissing) return [entry([form, title, "", ""], [text("Missing", FAULT)])];
    return lines
      .filter(({ isIncluded }) => isIncluded)
      .map((line) => {
        const name = [title, divisionOf(line)].filter(Boolean).join(": ");
        const notes = line.notes.map(({ tone, words }) =>
          text(words, tone === "good" ? VALUE : FAULT),
        );
        return entry(
          [form, name, groupedReference(line.reference), String(firstPages.get(line))],
          notes,
        );
      });
  });
  return headed(headingRow(HEADINGS.map(headingCell), WIDTHS), stack(rows));
}

function cover(
  { incident, period, contents, at }: PlanToPrint,
  firstPages: Map<Line, number>,
): Sheets {
  const faults = faultsOf(contents);
  const names = stack([
    centred(incident.name, { size: 28, isBold: true }),
    centred(incident.number, { size: 14 }),
    space(28),
    centred("Operational period", { ...LABEL, size: 11 }),
    centred(periodName(period), { size: 17, isBold: true }),
  ]);
  const body = stack([
    stretched(framed(middled(padded(names, 30)), THICK), 1),
    ...(faults.length
      ? [
          box(
            "This plan is not complete",
            padded(stack(faults.map((fault) => text(fault, FAULT))), 3, 3.5, 6),
          ),
        ]
      : []),
    box("Contents", table(contents, firstPages)),
  ]);
  return {
    title: "Incident Action Plan",
    footer: [`Put together ${at}`],
    stamps: [],
    isLandscape: false,
    head: stack([]),
    foot: stack([]),
    bodies: [body],
  };
}

export function planPages(plan: PlanToPrint, photos: Photos, size: PaperSize): Page[] {
  const forms = new Map(
    includedIn(plan.contents).map((line) => [line, paginated(line, photos, size)]),
  );
  const coverOf = (length: number) => {
    const firstPages = new Map<Line, number>();
    let next = length + 1;
    for (const [line, { pages }] of forms) {
      firstPages.set(line, next);
      next += pages.length;
    }
    const sheets = cover(plan, firstPages);
    return { sheets, pages: paginate(sheets, size) };
  };
  // The page numbers on the cover depend on how long the cover is.
  return bound([coverOf(coverOf(1).pages.length), ...forms.values()], plan.incident);
}
