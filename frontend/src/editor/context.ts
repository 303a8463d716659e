import type { Signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Definition, Field } from "../catalogue/index.ts";
import type { Incident } from "../store/database.ts";
import type { OpenForm } from "../store/open-form.ts";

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
    element?.scrollIntoView({ block: "center" });
    (
      element?.querySelector<HTMLElement>("input, textarea") ??
      element?.querySelector("button") ??
      element
    )?.focus({ preventScroll: true });
  });
}
