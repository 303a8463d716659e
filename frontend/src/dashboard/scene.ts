/** What every panel draws from. */

import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Incident } from "../store/database.ts";
import type { Picture } from "./picture.ts";
import { clockAt, spanOf } from "./times.ts";

export interface Scene {
  incident: Incident;
  picture: Picture;
  cursor: number;
  /** By the server's clock. It stands still while the picture does. */
  now: number;
  /** The same clock, running. */
  serverNow(): number;
  view: string;
}

export const SceneContext = createContext<Scene>(undefined as never);

export function useScene() {
  const scene = useContext(SceneContext);
  const { incident, now, view } = scene;
  return {
    ...scene,
    path: { incident_id: incident.id },
    clock: (at: string) => clockAt(incident.time_zone, at, now),
    ago: (at: string) => spanOf(now - Date.parse(at)),
    /** The form opens over this view. */
    hrefOf: (formId: string) => `#/dashboard/${view}/${formId}`,
  };
}
