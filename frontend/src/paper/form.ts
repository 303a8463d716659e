/** A whole form, as sheets ready to be broken into pages. */

import { display, extraFields, groupedReference, standIn } from "../catalogue/display.ts";
import {
  type Block,
  CLOSING,
  type Definition,
  type Field,
  headingOf,
  VOID,
} from "../catalogue/index.ts";
import { isFilled, isShown } from "../catalogue/shown.ts";
import { isRows, type Values } from "../catalogue/values.ts";
import { isVoid } from "../store/forms.ts";
import { type Level, topLevel, wordsIn } from "./answer.ts";
import { blockBox } from "./block.ts";
import { card } from "./card.ts";
import { cell } from "./cells.ts";
import { closing } from "./closing.ts";
import { likedWidth } from "./fields.ts";
import { blocksIn, type Layout, layoutOf, type Rows } from "./layout.ts";
import { type Photos, THICK, WARNING_INK } from "./marks.ts";
import type { Sheets } from "./pages.ts";
import { framed, headed, type Part, padded, row, shaded, stack, stretched, sum } from "./pieces.ts";
import { byScale, ratings } from "./ratings.ts";
import { centred, TITLE, text, VALUE } from "./text.ts";
import { widthOf } from "./typeface.ts";
import { totalBlocks } from "./worksheet.ts";

export interface FormToPrint {
  definition: Definition;
  /** Undefined for a blank form. */
  values?: Values;
  reference?: string;
  isDraft?: boolean;
}

const BAND = "#d9d9d9";

const band = (words: string): Part =>
  framed(shaded(padded(centred(words, { size: 8, isBold: true }), 1.5), BAND), THICK);

/** The field of a block that is only a grade on a scale. */
const gradeOf = (row: Rows[number]) =>
  Array.isArray(row) || row.isAdapted || row.fields.length > 1 ? undefined : row.fields[0];

/** As the layout gives them, or else as the columns' first blocks need. */
function widthsOf(level: Level, layout: Layout, columns: Rows[]): number[] {
  const blocks = columns.map((column) => blocksIn(column)[0] as Block);
  const given = blocks.map((block) => layout.boxOf(block).width);
  if (given.some(Boolean)) return given.map((width) => width ?? 1);
  return blocks.map((block) => {
    const liked = sum(block.fields.map((field) => likedWidth(level, field)));
    return Math.max(liked, widthOf(headingOf(block), TITLE) + 6);
  });
}

function arranged(level: Level, layout: Layout, rows: Rows, isPage = false): Part {
  const partOf = (run: Rows): Part => {
    const [first] = run as [Rows[number]];
    if (Array.isArray(first)) {
      const columns = first.map((column) => arranged(level, layout, column));
      return row(columns, widthsOf(level, layout, first));
    }
    if (run.length === 1) return blockBox(level, first, layout.boxOf(first));
    const factors = blocksIn(run).map((block) => ({
      field: block.fields[0] as Field,
      label: headingOf(block),
      help: block.help ?? "",
    }));
    return framed(ratings(level, factors), THICK);
  };
  return stack(
    byScale(rows, gradeOf).map((run) => {
      const section = isPage && blocksIn(run).find((block) => block.section)?.section;
      return section ? headed(band(section), partOf(run)) : partOf(run);
    }),
  );
}

function voiding(level: Level): Part {
  const words = text(`VOID. ${VOID.label}: ${wordsIn(level, VOID)}`, {
    ...VALUE,
    isBold: true,
    colour: WARNING_INK,
  });
  return framed(padded(cell(words), 2), THICK);
}

function shownBlocks({ blocks }: Definition, values: Values | undefined): Block[] {
  const totals = blocks.some(({ layout }) => layout === "worksheet") ? totalBlocks(blocks) : [];
  // A tick that offers further blocks belongs to the screen. Those blocks are printed if filled.
  const offers = blocks.flatMap(({ shown_for }) =>
    shown_for?.values.includes("true") ? shown_for.key : [],
  );
  return blocks.filter((block) => {
    if (block === CLOSING || totals.includes(block)) return false;
    const isOffer = ({ key }: Field) => offers.includes(key) && typeof values?.[key] !== "string";
    if (block.fields.every(isOffer)) return false;
    if (offers.includes(block.shown_for?.key ?? "")) return isFilled(block, values ?? {});
    // Nothing is chosen yet on a blank form, so it has every block that some choice calls for.
    return values ? isShown(block, values) : block.shown_for?.values.length !== 0;
  });
}

export function sheetsOf(form: FormToPrint, photos: Photos): Sheets {
  const { definition, values = {}, reference, isDraft } = form;
  const level = topLevel({ definition, values, photos });
  const layout = layoutOf(definition, shownBlocks(definition, form.values));
  const bodies = layout.pages.map((rows) => {
    const body = arranged(level, layout, rows, true);
    return [layout.card ? card(level, layout.card, body) : body];
  });
  if (isVoid(values)) bodies[0]?.unshift(voiding(level));
  const extras = {
    number: "",
    title: "Also carried",
    fields: extraFields(definition.fields, [values]),
  };
  if (extras.fields.length) bodies.at(-1)?.push(stretched(blockBox(level, extras, {}), 0));
  if (definition.blocks.includes(CLOSING) && isFilled(CLOSING, values)) {
    if (isRows(values.photos)) bodies.push([]);
    bodies.at(-1)?.push(closing(level));
  }
  return {
    title: `${definition.title} (ICS ${definition.form})`,
    subtitle: definition.adaptedFor && `Adapted for ${definition.adaptedFor}`,
    incidentName: display(standIn("incident_name"), values.incident_name),
    footer: [
      `ICS ${definition.form}`,
      ...(reference ? [`Ref. ${groupedReference(reference)}`] : []),
    ],
    stamps: [...(isVoid(values) ? ["VOID"] : []), ...(isDraft && form.values ? ["DRAFT"] : [])],
    isLandscape: layout.isLandscape,
    head: arranged(level, layout, layout.head),
    foot: arranged(level, layout, layout.foot),
    bodies: bodies.map(stack),
  };
}
