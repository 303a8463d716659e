/** The incident's area and its forms' positions, over a grid and any background. */

import "leaflet/dist/leaflet.css";
import "./map.css";

import { CRS, circleMarker, latLng, layerGroup, polygon } from "leaflet";
import { Maximize, Minus, Plus } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { Empty } from "../shell/parts.tsx";
import type { Incident } from "../store/database.ts";
import { useBackground } from "./background.ts";
import { type Box, stacked } from "./crowding.ts";
import { type Frame, frameOf } from "./framing.ts";
import { Grid, Scale } from "./Grid.tsx";
import { beside, outline, type Point } from "./globe.ts";
import { PinList, Pins } from "./Pins.tsx";
import type { Pin } from "./pin.ts";
import { DEEPEST_ZOOM, show, useView } from "./view.ts";

interface Props {
  incident: Incident;
  /** Later ones matter more. */
  pins: Pin[];
  /** For a wall screen: it has no controls, and always fits. */
  isStill?: boolean;
}

export function IncidentMap({ incident, pins, isStill = false }: Props) {
  const { area } = incident;
  const placed = useMemo(
    () => pins.filter(({ lat, lon }) => Math.abs(lat) <= 90 && Number.isFinite(lon)),
    [pins],
  );
  const frame = useMemo(
    () =>
      frameOf(
        area,
        placed.map(({ lat, lon }) => [lat, lon]),
      ),
    [JSON.stringify(area), placed],
  );
  if (frame) {
    const shown = { incident, pins: placed, isStill, frame };
    return <FramedMap key={`${incident.id} ${isStill}`} {...shown} />;
  }
  return (
    <div class="map map-empty">
      <Empty>
        Nothing has a position yet. A form with coordinates appears here, and so does the incident's
        area once an admin sets it.
      </Empty>
    </div>
  );
}

function FramedMap({ incident, pins, isStill, frame }: Required<Props> & { frame: Frame }) {
  const { box, gauge, map, rem, advice, fit } = useView(frame, isStill);
  const { note, credit } = useBackground(map, incident);
  const [listed, setListed] = useState<{ where: string; ids: Set<string> }>();
  const pointOf = (pin: Pin): Point => [pin.lat, beside(frame.meridian, pin.lon)];

  useEffect(() => {
    if (!map) return;
    const style = { className: "map-area", interactive: false, smoothFactor: 0 };
    const shapes = incident.area.map((shape) => {
      const ring = outline(shape, frame.meridian);
      if (ring.length > 1) return polygon(ring, style);
      return circleMarker(ring[0] as Point, { ...style, radius: 0.75 * rem });
    });
    const layer = layerGroup(shapes).addTo(map);
    return () => void layer.remove();
  }, [map, JSON.stringify(incident.area), frame.meridian, rem]);

  const zoom = map?.getZoom() ?? 0;
  const stacks = useMemo(
    () =>
      stacked(
        pins.map((item) => {
          const { x, y } = CRS.EPSG3857.latLngToPoint(latLng(pointOf(item)), zoom);
          return { x: x / rem, y: y / rem, item };
        }),
      ),
    [pins, zoom, rem, frame.meridian],
  );

  const { min, max } = map?.getPixelBounds() ?? {};
  const view = [min?.x, min?.y, max?.x, max?.y].map((pixels = 0) => pixels / rem) as Box;
  const [left, top, right, bottom] = view;
  const isInView = ({ x, y }: { x: number; y: number }) =>
    x >= left && x <= right && y >= top + 1 && y <= bottom + 1;
  const outside = stacks.flatMap((stack) => (isInView(stack) ? [] : stack.items));
  const covered: Box[] = [[left, bottom - 3.5, left + 10, bottom]];
  if (!isStill) covered.push([right - 4, top, right, top + 11.5]);

  const list = (where: string, some: Pin[]) =>
    setListed({ where, ids: new Set(some.map((pin) => pin.id)) });
  const inList = listed ? pins.filter((pin) => listed.ids.has(pin.id)).reverse() : [];
  const isDrawn = map && right > left && bottom > top;
  const outOfView = `${count(outside.length, "position")} out of view`;

  return (
    <div class={isStill ? "map map-still" : "map"}>
      <div ref={gauge} class="map-gauge" />
      {/* biome-ignore lint/a11y/useSemanticElements: a fieldset is for a form's controls */}
      <div ref={box} role="group" aria-label={`Map of ${incident.name}`}>
        <div class="map-overlay">
          {isDrawn && <Grid map={map} rem={rem} />}
          {isDrawn && (
            <Pins
              stacks={stacks.filter(isInView)}
              view={view}
              covered={covered}
              onOpen={(stack) => list("here", stack.items)}
            />
          )}
        </div>
      </div>
      {isDrawn && !isStill && (
        <div class="map-buttons">
          <button type="button" aria-label="Zoom in" title="Zoom in" onClick={() => map.zoomIn()}>
            <Plus />
          </button>
          <button
            type="button"
            aria-label="Zoom out"
            title="Zoom out"
            onClick={() => map.zoomOut()}
          >
            <Minus />
          </button>
          <button
            type="button"
            aria-label="Fit the incident"
            title="Fit the incident"
            onClick={fit}
          >
            <Maximize />
          </button>
        </div>
      )}
      {isDrawn && (
        <div class="map-foot">
          <Scale map={map} rem={rem} />
          <div class="map-notes">
            {advice && <p>{advice}</p>}
            {note && <p>{note}</p>}
            {outside.length > 0 &&
              (isStill ? (
                <p>{outOfView}</p>
              ) : (
                <button type="button" onClick={() => list("out of view", outside)}>
                  {outOfView}
                </button>
              ))}
            {credit && <p class="map-credit">{credit}</p>}
          </div>
        </div>
      )}
      {map && listed && inList.length > 0 && (
        <PinList
          key={[...listed.ids][0]}
          title={`${count(inList.length, "position")} ${listed.where}`}
          pins={inList}
          onClose={() => setListed(undefined)}
          onShow={() => {
            setListed(undefined);
            const deepest = listed.where === "here" ? DEEPEST_ZOOM - 2 : 0;
            show(map, inList.map(pointOf), Math.max(deepest, zoom));
            box.current?.focus({ preventScroll: true });
          }}
        />
      )}
    </div>
  );
}
