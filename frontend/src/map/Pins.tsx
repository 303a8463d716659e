import { X, ZoomIn } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Paged } from "../shell/parts.tsx";
import { type Box, labelPlaces, type Stack } from "./crowding.ts";
import type { Pin } from "./pin.ts";

/** In rem. The text's size and padding are as in map.css. */
const LABEL = { text: 0.9, padding: 0.8, widest: 13 };

const ruler = document.createElement("canvas").getContext("2d");

function widthOf({ label }: Pin): number {
  const width = ((ruler?.measureText(label.slice(0, 60)).width ?? Infinity) / 100) * LABEL.text;
  return Math.min(width + LABEL.padding, LABEL.widest);
}

interface Props {
  stacks: Stack<Pin>[];
  view: Box;
  covered: Box[];
  onOpen(stack: Stack<Pin>): void;
}

export function Pins({ stacks, view, covered, onOpen }: Props) {
  if (ruler) ruler.font = `700 100px ${getComputedStyle(document.body).fontFamily}`;
  const places = labelPlaces(stacks, widthOf, view, covered);
  return (
    <div class="map-pins">
      {stacks.map((stack, index) => {
        const { item: pin, items } = stack;
        const place = places[index];
        const others = items.length - 1;
        const shared = {
          class: `map-pin map-${pin.tone}`,
          style: { translate: `${stack.x - view[0]}rem ${stack.y - view[1]}rem` },
          title: pin.label,
        };
        const face = (
          <>
            <span class="map-form">{pin.form}</span>{" "}
            {pin.label && (
              <span
                class={place ? `map-label map-${place.side}` : "unseen"}
                style={{ maxWidth: place && `${place.width}rem` }}
              >
                {pin.label}
              </span>
            )}{" "}
            {others > 0 && (
              <span class="map-others">
                +{others}
                <span class="unseen"> more here</span>
              </span>
            )}
          </>
        );
        return others ? (
          <button key={pin.id} type="button" {...shared} onClick={() => onOpen(stack)}>
            {face}
          </button>
        ) : (
          <a key={pin.id} href={pin.href} draggable={false} {...shared}>
            {face}
          </a>
        );
      })}
    </div>
  );
}

interface ListProps {
  title: string;
  pins: Pin[];
  onShow(): void;
  onClose(): void;
}

/** The pins of a stack, or those out of view. */
export function PinList({ title, pins, onShow, onClose }: ListProps) {
  const list = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    list.current?.querySelector("a")?.focus({ preventScroll: true });
    return () => opener?.focus({ preventScroll: true });
  }, []);
  return (
    <section
      ref={list}
      class="map-list"
      aria-label={title}
      onKeyDown={(event) => event.key === "Escape" && onClose()}
    >
      <div class="map-list-head">
        <b>{title}</b>
        <button type="button" class="quiet" aria-label="Zoom to these" onClick={onShow}>
          <ZoomIn />
        </button>
        <button type="button" class="quiet" aria-label="Close the list" onClick={onClose}>
          <X />
        </button>
      </div>
      <Paged items={pins} class="map-lines">
        {(pin) => (
          <li key={pin.id}>
            <a href={pin.href} class={`map-${pin.tone}`}>
              <span class="map-form">{pin.form}</span>{" "}
              <span>
                {pin.label}{" "}
                <small>
                  {pin.lat.toFixed(5)}, {pin.lon.toFixed(5)}
                </small>
              </span>
            </a>
          </li>
        )}
      </Paged>
    </section>
  );
}
