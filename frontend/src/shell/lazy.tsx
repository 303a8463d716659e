import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { Notice } from "./parts.tsx";

/** A component whose code is fetched when it is first drawn. */
export function lazy<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props> {
  const loaded = signal<ComponentType<Props> | "failed" | undefined>(undefined);
  let isAskedFor = false;
  const set = (outcome: ComponentType<Props> | "failed") => {
    loaded.value = outcome;
  };
  return (props) => {
    if (!isAskedFor) load().then(set, () => set("failed"));
    isAskedFor = true;
    const Loaded = loaded.value;
    if (Loaded !== "failed") return Loaded ? <Loaded {...props} /> : null;
    return (
      <Notice tone="problem">
        <p>
          This part of the app is not on the device yet. Reload when the server is in reach. What
          you typed is saved.
        </p>
        <button type="button" onClick={() => location.reload()}>
          Reload
        </button>
      </Notice>
    );
  };
}
