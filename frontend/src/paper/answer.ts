/** One field's value, or the room to write it in. */

import { display } from "../catalogue/display.ts";
import { signatureIn, sketchIn } from "../catalogue/drawings.ts";
import type { Definition, Field } from "../catalogue/index.ts";
import { write } from "../catalogue/scalars.ts";
import { EARLIER_REVISION, isOutdated } from "../catalogue/signing.ts";
import { shownValue } from "../catalogue/totals.ts";
import { isBlank, type Values } from "../catalogue/values.ts";
import type { Photos, Style } from "./marks.ts";
import { photo, SIGNATURE_HEIGHT, signature, sketch } from "./pictures.ts";
import { type Part, padded, row, space, stack } from "./pieces.ts";
import { LABEL, text, WARNING } from "./text.ts";
import { choicesOf, tickBox, tickBoxes } from "./ticks.ts";

export interface Printed {
  definition: Definition;
  values: Values;
  photos: Photos;
}

/** A form, or one row of a table in it. */
export interface Level {
  form: Printed;
  fields: Field[];
  values: Values;
  /** What the paths of its cells start with. */
  path: string;
}

export const topLevel = (form: Printed): Level => ({
  form,
  fields: form.definition.fields,
  values: form.values,
  path: "",
});

export const rowLevel = ({ form, path }: Level, table: Field, values: Values): Level => ({
  form,
  fields: table.columns ?? [],
  values,
  path: `${path}${table.key}/${values.id}/`,
});

export const valueIn = (level: Level, field: Field): unknown =>
  shownValue(field, level.fields, level.values);

export const wordsIn = (level: Level, field: Field): string =>
  display(field, valueIn(level, field));

const PERIOD_WIDTH = 150;

const emptyPeriod: Part = (width) => {
  const ends = ["From", "To"].map((end) => padded(text(end, LABEL), 5, 0, 0));
  return (width < PERIOD_WIDTH ? stack(ends) : row(ends))(width);
};

export function answer(level: Level, field: Field, style: Style, align = 0): Part {
  const { definition, values, photos } = level.form;
  const [value, words] = [valueIn(level, field), wordsIn(level, field)];
  const asWords = text(words, { ...style, isBold: style.isBold || Boolean(field.total) }, align);
  if (!isBlank(value) && write(field, value) === null) return asWords;
  if (field.type === "tick") return tickBox(value === true, words, align);
  if (choicesOf(field).length) return tickBoxes(field, value);
  if (field.type === "signature") {
    const signed = signatureIn(value);
    if (!signed) return space(SIGNATURE_HEIGHT);
    const isOld = isOutdated(definition, values, level.path + field.key, value);
    return stack([signature(signed, words), ...(isOld ? [text(EARLIER_REVISION, WARNING)] : [])]);
  }
  if (field.type === "sketch") {
    const drawn = sketchIn(value);
    return drawn ? sketch(drawn, photos, words) : space(120, 1);
  }
  if (field.type === "photo" && words) return photo(String(value), photos, words);
  if (field.type === "period" && !words) return emptyPeriod;
  return asWords;
}
