/** The bundled fonts: how wide text is in them, and which characters they lack. */

import { create, type Font } from "fontkit";
import type { Page, Style } from "./marks.ts";

export type FontFiles = Record<"regular" | "bold", Uint8Array<ArrayBuffer>>;

const REPLACEMENT = "\ufffd";
/** In ems: room for the replacement mark, or for the browser's own glyph in the print view. */
const LACKING_WIDTH = 1.05;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

let files: FontFiles;
let fonts: Record<keyof FontFiles, { font: Font; widths: Map<string, number> }>;

/** Before anything is laid out. */
export function setFonts(loaded: FontFiles): void {
  const open = (bytes: Uint8Array) => ({ font: create(bytes) as Font, widths: new Map() });
  files = loaded;
  fonts = { regular: open(loaded.regular), bold: open(loaded.bold) };
}

export const fontFiles = (): FontFiles => files;

export const weightOf = ({ isBold }: Style): keyof FontFiles => (isBold ? "bold" : "regular");

// The fonts have Hebrew, but PDFKit would set its words from left to right.
const isLacking = (character: string): boolean =>
  /[\p{Script=Hebrew}\p{Control}]/u.test(character) ||
  !fonts.regular.font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);

const isPlain = (text: string): boolean => /^[ -~]*$/.test(text);

const visible = (text: string): string =>
  isPlain(text) ? text : text.normalize("NFC").replace(INVISIBLE, "").replace(/\s/g, " ");

/** What the PDF shows for a text. */
export const printable = (text: string): string =>
  isPlain(text)
    ? text
    : [...visible(text)].map((each) => (isLacking(each) ? REPLACEMENT : each)).join("");

export function widthOf(text: string, style: Style): number {
  const { font, widths } = fonts[weightOf(style)];
  let ems = 0;
  for (const character of visible(text)) {
    let width = widths.get(character);
    if (width === undefined) {
      const { advanceWidth } = font.glyphForCodePoint(character.codePointAt(0) ?? 0);
      width = isLacking(character) ? LACKING_WIDTH : advanceWidth / font.unitsPerEm;
      widths.set(character, width);
    }
    ems += width;
  }
  return ems * style.size;
}

export const lackingIn = (text: string): string[] =>
  isPlain(text) ? [] : [...visible(text)].filter(isLacking);

/** Each once, in the order in which they come. */
export const lackingOn = (pages: Page[]): string[] => [
  ...new Set(
    pages.flatMap(({ marks }) =>
      marks.flatMap((mark) => (mark.kind === "text" ? lackingIn(mark.text) : [])),
    ),
  ),
];
