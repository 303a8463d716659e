/** Keeps the admin's background under the map, and says when it cannot. */

import type { Map as Leaflet } from "leaflet";
import { useEffect, useState } from "preact/hooks";
import type { Incident } from "../store/database.ts";
import { answerTo, server } from "../sync/server.ts";
import { BackgroundLayer, type Tiles } from "./tiles.ts";

/** A wall screen is never reloaded, so it must notice a new or mended background by itself. */
const ASK_EVERY = 60_000;

export function useBackground(map: Leaflet | undefined, { id, link }: Incident) {
  const [shown, setShown] = useState({ note: "", credit: "" });

  useEffect(() => {
    if (!map || link !== "joined") return;
    let [layer, tiles]: [BackgroundLayer?, Tiles?] = [];
    let isOver = false;
    const say = (note?: string) => {
      if (note !== undefined) setShown({ note, credit: tiles?.attribution ?? "" });
    };
    const report = () => say(layer?.note);

    const ask = async () => {
      const params = { path: { incident_id: id } };
      const answer = await answerTo(
        server.GET("/api/v1/incidents/{incident_id}/map", { params }),
        (data) => "tiles" in data,
      ).catch(() => undefined);
      // The page around the map already says when the server is out of reach.
      if (isOver || !answer) return;
      if (layer && JSON.stringify(answer.tiles) === JSON.stringify(tiles)) return layer.retry();
      layer?.remove();
      tiles = answer.tiles ?? undefined;
      layer = tiles && new BackgroundLayer(id, tiles).on("settled", report).addTo(map);
      say(answer.trouble ? `No background. ${answer.trouble}` : (layer?.note ?? ""));
    };

    void ask();
    const timer = setInterval(ask, ASK_EVERY);
    addEventListener("online", ask);
    map.on("moveend", report);
    return () => {
      isOver = true;
      clearInterval(timer);
      removeEventListener("online", ask);
      map.off("moveend", report);
      layer?.remove();
    };
  }, [map, id, link]);

  return shown;
}
