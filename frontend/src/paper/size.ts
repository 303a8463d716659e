/** The paper size that this device last printed on. */

import type { PaperSize } from "./pages.ts";

const KEY = "paper-size";

export function rememberedSize(): PaperSize {
  try {
    return localStorage.getItem(KEY) === "A4" ? "A4" : "Letter";
  } catch {
    return "Letter";
  }
}

export function rememberSize(size: PaperSize): void {
  try {
    localStorage.setItem(KEY, size);
  } catch {
    // A full device must still print.
  }
}
