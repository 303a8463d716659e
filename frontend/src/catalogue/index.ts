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
  | "choice"
  | "choices"
  | "rows";

export type Fill =
  "incident_name" | "incident_number" | "period" | "my_name" | "my_position" | "now" | "other_day";

export interface Option {
  value: string | number;
  label: string;
  code: string;
}

export interface Total {
  add: string[];
  subtract?: string[];
  at_least?: number;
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
  columns?: Field[];
  standard?: number[];
  row_name?: string;
}

export interface Block {
  number: string;
  title: string;
  help?: string;
  address?: number;
  fields: Field[];
}

interface Built {
  form: string;
  title: string;
  purpose: string;
  standard?: number[];
  headline: string[];
  blocks: Block[];
}

export interface Definition extends Built {
  fields: Field[];
  /** Each field as a message names it, by key. */
  names: Map<string, string>;
}

/** Every form has this field, outside its blocks. A form that has a value in it is void. */
export const VOID: Field = { key: "void", label: "Reason for voiding", type: "text", code: 56 };

export const POSITIONS = new Map<string, string>(Object.entries(built.positions));
export const CODE_NAMES = new Map<string, string>(Object.entries(built.codes));

export const headingOf = (block: Block): string =>
  block.number ? `${block.number}. ${block.title}` : block.title;

function define(form: Built): Definition {
  const names = new Map([[VOID.key, VOID.label]]);
  for (const block of form.blocks) {
    for (const { key, label } of block.fields) {
      names.set(key, label === block.title ? headingOf(block) : `${headingOf(block)}: ${label}`);
    }
  }
  return { ...form, names, fields: [...form.blocks.flatMap((block) => block.fields), VOID] };
}

export const catalogue = new Map((built.forms as Built[]).map((form) => [form.form, define(form)]));

/** A newer server may hold a form that this copy of the app lacks. Its values still show. */
export const definitionOf = (form: string): Definition =>
  catalogue.get(form) ??
  define({ form, title: "Form unknown to this app", purpose: "", headline: [], blocks: [] });
