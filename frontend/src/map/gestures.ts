/** The wheel and one finger belong to the page if it scrolls, and otherwise to the map. */

import type { Map as Leaflet } from "leaflet";

function isInScrollingPage(element: HTMLElement): boolean {
  for (let box = element.parentElement; box; box = box.parentElement) {
    const mayScroll = !box.parentElement || /auto|scroll/.test(getComputedStyle(box).overflowY);
    if (mayScroll && box.scrollHeight > box.clientHeight + 1) return true;
  }
  return false;
}

export function shareGestures(map: Leaflet, advise: (advice: string) => void): void {
  const box = map.getContainer();
  const first = { capture: true, passive: true };
  let wasDragged = false;
  box.addEventListener(
    "wheel",
    (event) => {
      if (event.ctrlKey || event.metaKey || !isInScrollingPage(box)) return;
      event.stopImmediatePropagation();
      advise("Hold Ctrl and scroll to zoom the map.");
    },
    first,
  );
  box.addEventListener(
    "pointerdown",
    (event) => {
      wasDragged = false;
      if (event.pointerType !== "mouse" && isInScrollingPage(box)) map.dragging.disable();
      else map.dragging.enable();
    },
    first,
  );
  box.addEventListener(
    "touchmove",
    ({ touches }) => {
      if (touches.length === 1 && !map.dragging.enabled()) advise("Move the map with two fingers.");
    },
    first,
  );
  // A pin follows the pointer that drags the map by it, so the browser reports a click.
  map.on("dragstart", () => {
    wasDragged = true;
  });
  box.addEventListener(
    "click",
    (event) => {
      if (!wasDragged || !event.detail) return;
      event.preventDefault();
      event.stopPropagation();
    },
    true,
  );
}
