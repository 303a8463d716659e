/** Signatures and sketches: strokes as SVG paths of whole-numbered M and L points. */

import { isObject } from "./values.ts";

export const SIGNATURE_SIZE = { width: 600, height: 200 };
export const SKETCH_WIDTH = 1000;
export const SKETCH_HEIGHT = 750;
/** In the drawing's own units. */
export const STROKE_WIDTH = 4;

export const INKS = { black: "#111b27", red: "#c81e1e", blue: "#1459c8", green: "#0f7b3f" };
export type Ink = keyof typeof INKS;

export interface Signature {
  path: string;
  /** The digest of what was signed: see signing.ts. */
  of: string;
}

export interface Stroke {
  path: string;
  ink: Ink;
}

export interface Sketch {
  height: number;
  strokes: Stroke[];
  /** The id of a photo that lies under the strokes and fills the whole sketch. */
  photo?: string;
}

const pathOf = (value: unknown): string =>
  typeof value === "string" && /^[ML\d -]*$/.test(value) ? value : "";

/** These take whatever a cell holds, and give only what is safe to draw. */
export const signatureIn = (value: unknown): Signature | null =>
  isObject(value) && pathOf(value.path) ? { path: pathOf(value.path), of: String(value.of) } : null;

export function sketchIn(value: unknown): Sketch | null {
  if (!isObject(value)) return null;
  const strokes = (Array.isArray(value.strokes) ? value.strokes : [])
    .filter(isObject)
    .map(({ path, ink }) => ({
      path: pathOf(path),
      ink: Object.hasOwn(INKS, String(ink)) ? (ink as Ink) : "black",
    }));
  const height = Math.min(Math.max(Number(value.height) || SKETCH_HEIGHT, 100), 4 * SKETCH_WIDTH);
  return typeof value.photo === "string"
    ? { height, strokes, photo: value.photo }
    : { height, strokes };
}
