import { PenLine, Undo2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { capitalised } from "../catalogue/display.ts";
import {
  INKS,
  type Ink,
  SKETCH_HEIGHT,
  SKETCH_WIDTH,
  type Sketch,
  sketchIn,
} from "../catalogue/drawings.ts";
import type { InputProps } from "../editor/context.ts";
import { Switch } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import { tell } from "../shell/Toast.tsx";
import { SketchView } from "./Drawings.tsx";
import { Pad } from "./Pad.tsx";
import { PhotoButton } from "./PhotoInput.tsx";

/** Drawn in a sheet of its own: in the page, a finger that meant to scroll would draw. */
export function SketchInput({ id, value, onChange }: InputProps) {
  const [isDrawing, setDrawing] = useState(false);
  const [ink, setInk] = useState<Ink>("red");
  const sketch = sketchIn(value) ?? { height: SKETCH_HEIGHT, strokes: [] };
  const { strokes, height } = sketch;
  const change = (changed: Sketch) =>
    onChange(changed.strokes.length || changed.photo ? changed : null);
  // Once there are strokes the page keeps its shape, and the photo is fitted within it.
  const underlay = (photo: string, ratio: number) =>
    change({ strokes, photo, height: strokes.length ? height : Math.round(SKETCH_WIDTH / ratio) });
  function remove(): void {
    onChange(null);
    tell("Sketch removed.", () => onChange(value));
  }
  return (
    <div class="stack" id={id}>
      {Boolean(value) && <SketchView sketch={sketch} />}
      <div class="buttons">
        <button type="button" onClick={() => setDrawing(true)}>
          <PenLine /> Draw
        </button>
        <PhotoButton
          label={sketch.photo ? "Replace the photo" : "Put a photo under it"}
          onPhoto={underlay}
        />
        {Boolean(value) && (
          <button type="button" class="quiet" onClick={remove}>
            Remove
          </button>
        )}
      </div>
      {isDrawing && (
        <Sheet title="Draw with a finger" onClose={() => setDrawing(false)}>
          <Switch
            label="Ink"
            value={ink}
            options={(Object.keys(INKS) as Ink[]).map((each) => [each, capitalised(each)])}
            onChange={setInk}
          />
          <Pad
            width={SKETCH_WIDTH}
            height={height}
            colour={INKS[ink]}
            onStroke={(path) => change({ ...sketch, strokes: [...strokes, { path, ink }] })}
          >
            <SketchView sketch={sketch} />
          </Pad>
          <form method="dialog" class="sheet-foot buttons">
            <button type="submit" class="primary">
              Done
            </button>
            <button
              type="button"
              disabled={!strokes.length}
              onClick={() => change({ ...sketch, strokes: strokes.slice(0, -1) })}
            >
              <Undo2 /> Undo stroke
            </button>
          </form>
        </Sheet>
      )}
    </div>
  );
}
