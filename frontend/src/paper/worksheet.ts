/** The 215's worksheet. */

import { display } from "../catalogue/display.ts";
import { type Block, type Field, headingOf } from "../catalogue/index.ts";
import { ASSIGNMENTS, FIGURES, RESOURCES, tableOf, worksheetOf } from "../catalogue/worksheet.ts";
import { type Level, rowLevel, wordsIn } from "./answer.ts";
import { crosstab } from "./crosstab.ts";
import type { Part } from "./pieces.ts";

const LABELS = ["Req.", "Have", "Need"];
const TIE = "line";

/** The blocks that add up a figure. They are the worksheet's last lines, and have no box. */
export const totalBlocks = (blocks: Block[]): (Block | undefined)[] =>
  FIGURES.map((key) =>
    blocks.find(
      ({ fields: [first, other] }) => !other && String(first?.total?.add) === `${RESOURCES}.${key}`,
    ),
  );

export function worksheet(level: Level, block: Block): Part {
  const sheet = worksheetOf(block, level.values);
  const [assignments, resources] = [tableOf(block, ASSIGNMENTS), tableOf(block, RESOURCES)];
  const columnOf = (key: string) => resources.columns?.find((each) => each.key === key) as Field;
  const number = Number(columnOf("kind").number);
  const columns = (assignments.columns ?? []).filter(({ key }) => key !== TIE);
  const blocks = totalBlocks(level.form.definition.blocks);
  return crosstab({
    before: columns.filter((column) => Number(column.number) < number),
    after: columns.filter((column) => !(Number(column.number) < number)),
    heading: `${number}. ${resources.label}`,
    kinds: sheet.kinds,
    figures: LABELS,
    blank: rowLevel(level, assignments, {}),
    entries: sheet.assignments.map((assignment) => ({
      level: rowLevel(level, assignments, assignment.row ?? {}),
      of(kind) {
        const rows = sheet.ofKind(assignment.resources, kind);
        return FIGURES.map((key) =>
          rows
            .map((row) => wordsIn(rowLevel(level, resources, row), columnOf(key)))
            .filter(Boolean)
            .join(" + "),
        );
      },
    })),
    totals: FIGURES.map((key, index) => {
      const total = (rows: typeof sheet.resources) =>
        display(columnOf(key), sheet.figures(rows)[key]);
      return {
        label: blocks[index] ? headingOf(blocks[index]) : columnOf(key).label,
        of: (kind) => total(sheet.ofKind(sheet.resources, kind)),
        ofAll: total(sheet.resources),
      };
    }),
  });
}
