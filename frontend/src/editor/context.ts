import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Incident } from "../store/database.ts";
import type { OpenForm } from "../store/open-form.ts";

export interface Editing {
  form: OpenForm;
  incident: Incident;
}

export const EditingContext = createContext<Editing | null>(null);

export const useEditing = (): Editing => useContext(EditingContext) as Editing;

export const inputId = (path: string): string => `cell-${path}`;

export function focusCell(path: string): void {
  const element = document.getElementById(inputId(path));
  element?.scrollIntoView({ block: "center" });
  (element?.querySelector<HTMLElement>("input") ?? element)?.focus({ preventScroll: true });
}
