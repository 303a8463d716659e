import { signal } from "@preact/signals";
import type { Packer } from "../relay/packing/index.ts";

const loaded = signal<Packer | "failed" | undefined>(undefined);
let isAskedFor = false;

/** Undefined while its model loads. Read while drawing, it draws again when that is done. */
export function packer(): Packer | "failed" | undefined {
  if (!isAskedFor) {
    isAskedFor = true;
    import("../relay/packing/index.ts")
      .then(({ loadPacker }) => loadPacker())
      .catch(() => "failed" as const)
      .then((outcome) => {
        loaded.value = outcome;
      });
  }
  return loaded.value;
}

export const NO_PACKER = "Packing is not on this device yet. Reload when the server is in reach.";
