/** The forms, built from forms/catalogue/. docs/forms.md describes the format. */

import built from "../generated/catalogue.json" with { type: "json" };

export type FieldType =
  | "text"
  | "paragraph"
  | "position"
  | "date"
  | "time"
  | "datetime"
  | "period"
  | "integer"
  | "decimal"
  | "boolean"
  | "tick"
  | "coordinates"
  | "choice"
  | "choices"
  | "rows"
  | "signature"
  | "sketch"
  | "photo";

export type Fill =
  "incident_name" | "incident_number" | "period" | "my_name" | "my_position" | "now" | "other_day";

export interface Option {
  value: string | number;
  label: string;
  code: string;
  colour?: string;
}

export interface Total {
  add: string[];
  subtract?: string[];
  at_least?: number;
}

export interface ChartPlace {
  box: string;
  under?: string;
  part?: "name" | "agency" | "deputy";
  is_staff?: boolean;
}

export interface Grid {
  key: string;
  rows: { key: string; label: string }[];
  columns: { key: string; label: string }[];
  total?: string;
}

export interface Field {
  key: string;
  label: string;
  type: FieldType;
  code?: number;
  number?: string;
  required?: boolean;
  fill?: Fill;
  suggest?: "resource" | "person" | "place";
  options?: Option[];
  total?: Total;
  chart?: ChartPlace;
  is_present?: boolean;
  columns?: Field[];
  standard?: number[];
  row_name?: string;
}

export interface Block {
  number: string;
  title: string;
  help?: string;
  address?: number;
  section?: string;
  layout?: "chart" | "worksheet";
  is_reply?: boolean;
  shown_for?: { key: string; values: string[] };
  grid?: Grid;
  /** Added by an agency: see adapted.ts. */
  isAdapted?: boolean;
  fields: Field[];
}

interface Built {
  form: string;
  title: string;
  purpose: string;
  standard?: number[];
  headline: string[];
  blocks: Block[];
  is_plan?: boolean;
  readers?: "everyone" | "command_post" | "command";
  log?: string;
  /** The agency whose fields were added to it. */
  adaptedFor?: string;
}

export interface Definition extends Built {
  fields: Field[];
  /** Each field as a message names it, by key. */
  names: Map<string, string>;
}

/** Every form has this field, outside its blocks. A form that has a value in it is void. */
export const VOID: Field = { key: "void", label: "Reason for voiding", type: "text", code: 56 };

/** The last block of every form. It is not on the paper ones. */
export const CLOSING = built.closing as Block;

export const POSITIONS = new Map<string, string>(Object.entries(built.positions));
export const CODE_NAMES = new Map<string, string>(Object.entries(built.codes));

export const headingOf = (block: Block): string =>
  block.number ? `${block.number}. ${block.title}` : block.title;

export function define(form: Built): Definition {
  const names = new Map([[VOID.key, VOID.label]]);
  for (const block of form.blocks) {
    for (const { key, label } of block.fields) {
      names.set(key, label === block.title ? headingOf(block) : `${headingOf(block)}: ${label}`);
    }
  }
  return { ...form, names, fields: [...form.blocks.flatMap((block) => block.fields), VOID] };
}

export const catalogue = new Map(
  (built.forms as Built[]).map((form) => [
    form.form,
    define({ ...form, blocks: [...form.blocks, CLOSING] }),
  ]),
);

/** A newer server may hold a form that this copy of the app lacks. Its values still show. */
export const definitionOf = (form: string): Definition =>
  catalogue.get(form) ??
  define({ form, title: "Form unknown to this app", purpose: "", headline: [], blocks: [] });
