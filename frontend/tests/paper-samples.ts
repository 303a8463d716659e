/** Filled forms for the printing tests, and their PDFs read back with poppler's pdftotext. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { display } from "../src/catalogue/display.ts";
import type { Definition, Field } from "../src/catalogue/index.ts";
import { shownValue } from "../src/catalogue/totals.ts";
import { isRows, type Values } from "../src/catalogue/values.ts";
import type { Page, Photos } from "../src/paper/marks.ts";
import { pdfOf } from "../src/paper/pdf.ts";
import { setFonts } from "../src/paper/typeface.ts";

const font = (name: string) =>
  readFileSync(`node_modules/@expo-google-fonts/arimo/${name}/Arimo_${name}.ttf`);

setFonts({ regular: font("400Regular"), bold: font("700Bold") });

export const INCIDENT = {
  name: "Cedar Creek Flood",
  number: "EX-001",
  mode: "exercise",
  time_zone: "America/Vancouver",
} as const;

export const NO_PHOTOS: Photos = new Map();
export const SIGNATURE = { path: "M40 150L70 40L90 150L420 100", of: "" };
export const PERIOD = { from: "2026-05-14T18:00", to: "2026-05-15T06:00" };

/** Every field of a form, each text and number different. `word` makes the texts. */
export function filled(definition: Definition, word = (serial: number) => `w${serial}é`): Values {
  let serial = 100;
  function value(field: Field): unknown {
    const options = (field.options ?? []).map((option) => option.value);
    const day = `2${++serial % 1000}-05-14`.padStart(10, "2");
    const samples: Record<string, () => unknown> = {
      date: () => day,
      time: () => `1${serial % 10}:${10 + (serial % 50)}`,
      datetime: () => `${day}T17:45`,
      period: () => PERIOD,
      integer: () => serial,
      decimal: () => serial + 0.5,
      boolean: () => serial % 2 === 0,
      tick: () => true,
      coordinates: () => ({ lat: 49.28, lon: -(serial % 180) - 0.5 }),
      choice: () => options[serial % options.length],
      choices: () => options.filter((_, index) => index % 2 === 0),
      signature: () => SIGNATURE,
      sketch: () => ({ height: 750, strokes: [{ ink: "red", path: "M1 1L900 700" }] }),
      photo: () => undefined,
      rows: () => ["1", "2"].map((id) => ({ id, ...level(field.columns ?? []) })),
    };
    return field.type in samples ? samples[field.type]?.() : word(serial);
  }
  function level(fields: Field[]): Values {
    const entered = fields.filter(({ total, key }) => !total && key !== "void" && key !== "photos");
    return Object.fromEntries(entered.map((field) => [field.key, value(field)]));
  }
  return level(definition.fields);
}

/** Each value and total as the app shows it, but for the column that only ties the 215's rows. */
export const shownTexts = (fields: Field[], values: Values): string[] =>
  fields.flatMap((field) => {
    const value = shownValue(field, fields, values);
    if (isRows(value)) return value.flatMap((row) => shownTexts(field.columns ?? [], row));
    return field.key === "line" ? [] : display(field, value) || [];
  });

export const squeezed = (text: string): string => text.replace(/\s/g, "");

/** Page by page, without white space. */
export async function extracted(pages: Page[]): Promise<string[]> {
  const input = Buffer.from(await (await pdfOf("Test", pages, NO_PHOTOS)).arrayBuffer());
  const text = execFileSync("pdftotext", ["-raw", "-", "-"], { input, encoding: "utf8" });
  return text.split("\f").slice(0, -1).map(squeezed);
}

export const textsOn = ({ marks }: Page): string[] =>
  marks.flatMap((mark) => (mark.kind === "text" ? mark.text : []));
