/** A Leaflet map in a box: it follows the box's size, and fits its frame until somebody moves it. */

import { Map as Leaflet, latLngBounds, point } from "leaflet";
import { useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { PIN } from "./crowding.ts";
import type { Frame } from "./framing.ts";
import { shareGestures } from "./gestures.ts";
import type { Point } from "./globe.ts";

export const DEEPEST_ZOOM = 20;
/** A lone position is shown with its surroundings. */
const DEEPEST_FIT = 16;
const ADVICE_MS = 2500;

const remNow = () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize);

export function show(map: Leaflet, points: Point[], deepest: number, hasButtons = true): void {
  const [rem, size] = [remNow(), map.getSize()];
  const margin = (x: number, y: number) =>
    point(Math.min(x * rem, size.x * 0.3), Math.min(y * rem, size.y * 0.35));
  map.fitBounds(latLngBounds(points), {
    paddingTopLeft: margin(PIN.width / 2 + 1, PIN.height + 1.5),
    paddingBottomRight: margin(PIN.width / 2 + (hasButtons ? 4 : 1), 3.75),
    maxZoom: deepest,
    animate: false,
  });
}

export function useView(frame: Frame, isStill: boolean) {
  const box = useRef<HTMLDivElement>(null);
  /** One rem wide, so that a change of text size is seen. */
  const gauge = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<Leaflet>();
  const [advice, setAdvice] = useState("");
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const state = useRef({ frame, isMoved: false, isPlacing: false }).current;
  state.frame = frame;

  function place(leaflet: Leaflet): void {
    state.isPlacing = true;
    leaflet.invalidateSize({ animate: false });
    if (!state.isMoved) show(leaflet, state.frame.corners, DEEPEST_FIT, !isStill);
    state.isPlacing = false;
    redraw();
  }

  useLayoutEffect(() => {
    const leaflet = new Leaflet(box.current as HTMLElement, {
      center: [0, 0],
      zoom: 0,
      minZoom: 0,
      maxZoom: DEEPEST_ZOOM,
      zoomSnap: 0.25,
      // The grid and pins are drawn for each view, and could not follow a CSS transition.
      zoomAnimation: false,
      trackResize: false,
      zoomControl: false,
      attributionControl: false,
      boxZoom: false,
      dragging: !isStill,
      keyboard: !isStill,
      touchZoom: !isStill,
      scrollWheelZoom: !isStill,
      doubleClickZoom: !isStill,
    });
    let timer: ReturnType<typeof setTimeout> | undefined;
    if (!isStill) {
      shareGestures(leaflet, (words) => {
        setAdvice(words);
        clearTimeout(timer);
        timer = setTimeout(() => setAdvice(""), ADVICE_MS);
      });
    }
    state.isMoved = false;
    place(leaflet);
    leaflet.on("move zoom", () => {
      state.isMoved ||= !state.isPlacing;
      redraw();
    });
    const sizes = new ResizeObserver(() => place(leaflet));
    for (const each of [box, gauge]) sizes.observe(each.current as HTMLElement);
    setMap(leaflet);
    return () => {
      clearTimeout(timer);
      sizes.disconnect();
      leaflet.remove();
    };
  }, []);

  useLayoutEffect(() => map && place(map), [String(frame.corners)]);

  function fit(): void {
    // First, since ending a glide counts as a move.
    map?.stop();
    state.isMoved = false;
    if (map) place(map);
  }

  return { box, gauge, map, rem: remNow(), advice, fit };
}
