/** The block that every form ends with: its coordinates, and its photos two to a line. */

import { extraFields } from "../catalogue/display.ts";
import { CLOSING, headingOf } from "../catalogue/index.ts";
import { isBlank, isRows } from "../catalogue/values.ts";
import { type Level, valueIn } from "./answer.ts";
import { box } from "./block.ts";
import { TALL_ROW } from "./cells.ts";
import { fieldsOf } from "./fields.ts";
import { kept, type Part, row, space, stack, stretched } from "./pieces.ts";
import { rowsOf } from "./table.ts";

function filled(level: Level, fields: Level["fields"]): Part[] {
  const shown = fields.filter((field) => !isBlank(valueIn(level, field)));
  return fieldsOf(level, "Photo", shown, {});
}

export function closing(level: Level): Part {
  const tables = CLOSING.fields.filter((field) => isRows(valueIn(level, field)));
  const photos = tables
    .flatMap((table) => rowsOf(level, table))
    .map((photo) =>
      stack(filled(photo, [...photo.fields, ...extraFields(photo.fields, [photo.values])])),
    );
  const lines = filled(
    level,
    CLOSING.fields.filter((field) => !tables.includes(field)),
  );
  for (let index = 0; index < photos.length; index += 2) {
    const pair = [0, 1].map((side) => photos[index + side] ?? space(0));
    lines.push(kept(row(pair, undefined, { isRuled: true }), 1.5 * TALL_ROW));
  }
  return stretched(box(headingOf(CLOSING), stack(lines)), 0);
}
