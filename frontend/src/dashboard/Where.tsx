/** Where: the incident's area, and every form's position. */

import { useMemo, useState } from "preact/hooks";
import { lazy } from "../shell/lazy.tsx";
import type { Schemas } from "../store/database.ts";
import { answerTo, server } from "../sync/server.ts";
import { useAsked } from "./asking.ts";
import { Panel } from "./Panel.tsx";
import { latestFirst } from "./picture.ts";
import { useScene } from "./scene.ts";

const IncidentMap = lazy(async () => (await import("../map/IncidentMap.tsx")).IncidentMap);

type Place = Schemas["Place"];

const PAGE = 2000;

async function everyPlace(path: { incident_id: string }): Promise<Place[]> {
  const places: Place[] = [];
  for (let asked = 0; places.length === asked; asked += PAGE) {
    const query = { limit: PAGE, before: places.at(-1)?.at, before_key: places.at(-1)?.key };
    const request = server.GET("/api/v1/incidents/{incident_id}/board/places", {
      params: { path, query },
    });
    places.push(...(await answerTo(request, Array.isArray)));
  }
  return places;
}

export function Where({ isFull }: { isFull?: boolean }) {
  const { incident, picture, path, view, hrefOf } = useScene();
  const [wantsAll, setWantsAll] = useState(false);
  const all = useAsked(wantsAll && (() => everyPlace(path)), "all");
  const pins = useMemo(
    () =>
      latestFirst(all ?? Object.values(picture.places))
        .reverse()
        .sort((one, other) => Number(one.is_urgent) - Number(other.is_urgent))
        .map(({ key, lat, lon, form, form_id, label, is_urgent }) => ({
          id: key,
          lat,
          lon,
          form,
          label: is_urgent && !/urgent/i.test(label) ? `Urgent: ${label}` : label,
          tone: is_urgent ? ("problem" as const) : ("plain" as const),
          href: hrefOf(form_id),
        })),
    [all, picture.places, view],
  );
  const total = picture.counts.places ?? 0;
  const isCut = total > pins.length;
  return (
    <Panel
      title="Map"
      to={isFull ? undefined : "map"}
      note={isCut ? `The latest ${pins.length} of ${total} positions` : incident.address}
    >
      <div class={isFull ? "map-box full" : "map-box"}>
        <IncidentMap incident={incident} pins={pins} isStill={view === "wall"} />
      </div>
      {isFull && isCut && (
        <button type="button" onClick={() => setWantsAll(true)}>
          Show all {total}
        </button>
      )}
    </Panel>
  );
}
