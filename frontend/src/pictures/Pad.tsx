import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import SignaturePad from "signature_pad";
import { STROKE_WIDTH } from "../catalogue/drawings.ts";

interface Props {
  width: number;
  height: number;
  colour: string;
  /** An SVG path, in the drawing's own units. */
  onStroke(path: string): void;
  /** The drawing so far, which this lies over. */
  children: ComponentChildren;
}

/** Takes strokes from a finger, a pen or a mouse. */
export function Pad({ width, height, colour, onStroke, children }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const latest = useRef(onStroke);
  latest.current = onStroke;
  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const pad = new SignaturePad(element, { penColor: colour, minDistance: 2, throttle: 0 });
    const fit = new ResizeObserver(() => {
      [element.width, element.height] = [element.clientWidth, element.clientHeight];
      pad.minWidth = pad.maxWidth = (STROKE_WIDTH * element.clientWidth) / width / 2;
      pad.clear();
    });
    fit.observe(element);
    pad.addEventListener("endStroke", () => {
      const within = (at: number, most: number) =>
        Math.round(Math.min(Math.max((at * width) / element.clientWidth, 0), most));
      const points = (pad.toData().at(-1)?.points ?? []).map(
        ({ x, y }) => `${within(x, width)} ${within(y, height)}`,
      );
      pad.clear();
      // A tap is a line to the same point, which a round cap draws as a dot.
      if (points.length)
        latest.current(`M${points[0]}L${points.slice(points.length > 1 ? 1 : 0).join("L")}`);
    });
    return () => {
      fit.disconnect();
      pad.off();
    };
  }, [width, height, colour]);
  return (
    <div class="pad" style={{ "--ratio": width / height }}>
      {children}
      <canvas ref={canvas} data-testid="pad" />
    </div>
  );
}
