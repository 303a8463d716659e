import type { Signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Definition, Field } from "../catalogue/index.ts";
import type { Incident } from "../store/database.ts";
import type { OpenForm } from "../store/open-form.ts";
import { reach } from "./focus.ts";

export interface Editing {
  form: OpenForm;
  definition: Definition;
  incident: Incident;
  /** The path of the cell or row being worked on. In a long table, only its row is open. */
  focus: Signal<string>;
}

export interface InputProps {
  id: string;
  path: string;
  field: Field;
  /** The form's fields, or the columns of the table that it is in. */
  neighbours: Field[];
  value: unknown;
  onChange(value: unknown): void;
}

export const EditingContext = createContext<Editing | null>(null);

export const useEditing = (): Editing => useContext(EditingContext) as Editing;

export const inputId = (path: string): string => `cell-${path}`;

export function focusCell({ focus }: Editing, path: string): void {
  focus.value = path;
  // Once its row has been drawn open.
  setTimeout(() => {
    const element = document.getElementById(inputId(path));
    reach(element?.querySelector("input, textarea") ?? element?.querySelector("button") ?? element);
  });
}
