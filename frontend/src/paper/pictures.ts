/** Signatures, sketches and photos. */

import {
  INKS,
  SIGNATURE_SIZE,
  type Signature,
  SKETCH_WIDTH,
  type Sketch,
  STROKE_WIDTH,
} from "../catalogue/drawings.ts";
import { type Photos, type Point, spoken, THIN } from "./marks.ts";
import { atLeast, drawing, framed, middled, type Part, stack } from "./pieces.ts";
import { centred, text, WARNING } from "./text.ts";

export const SIGNATURE_HEIGHT = 20;
const LEAST_SKETCH_HEIGHT = 240;
const MOST_PHOTO_HEIGHT = 260;
const MISSING = "Photo missing: it is not on this device.";

/** Kept within the drawing, as the screen keeps them. */
function strokesOf(path: string, width: number, height: number): Point[][] {
  const within = (figure: string | undefined, most: number) =>
    Math.min(Math.max(Number(figure), 0), most);
  return path.split("M").flatMap((stroke) => {
    const points = [...stroke.matchAll(/(-?\d+) *(?: |(?=-))(-?\d+)/g)].map(
      ([, x, y]): Point => [within(x, width), within(y, height)],
    );
    // A dot is a line from a point to itself.
    return points.length ? [points.length > 1 ? points : [...points, ...points]] : [];
  });
}

/** Without its margins, so that it is as large as the box allows. */
export function signature({ path }: Signature, reads: string): Part {
  const strokes = strokesOf(path, SIGNATURE_SIZE.width, SIGNATURE_SIZE.height);
  const [[left, wide], [top, tall]] = ([0, 1] as const).map((axis) => {
    const figures = [...new Set(strokes.flat().map((point) => point[axis]))];
    return [Math.min(...figures), Math.max(...figures) - Math.min(...figures)];
  }) as [Point, Point];
  return drawing(SIGNATURE_HEIGHT, (marks, { x, y, width }) => {
    const scale = Math.min(0.3, (width - 2) / wide, (SIGNATURE_HEIGHT - 1) / tall);
    for (const stroke of strokes) {
      const points = stroke.map(
        ([across, down]): Point => [x + 1 + (across - left) * scale, y + (down - top) * scale],
      );
      marks.push({ kind: "line", points, rule: 0.8 });
    }
    marks.push(spoken(reads, x, y + SIGNATURE_HEIGHT));
  });
}

export function sketch({ height, strokes, photo }: Sketch, photos: Photos, reads: string): Part {
  const drawn = drawing(
    LEAST_SKETCH_HEIGHT,
    (marks, room) => {
      const scale = Math.min(room.width / SKETCH_WIDTH, room.height / height);
      const size = { width: SKETCH_WIDTH * scale, height: height * scale };
      const x = room.x + (room.width - size.width) / 2;
      const y = room.y + (room.height - size.height) / 2;
      if (photo && photos.has(photo))
        marks.push({ kind: "photo", id: photo, x, y, ...size, isStretched: true });
      for (const { path, ink } of strokes) {
        for (const stroke of strokesOf(path, SKETCH_WIDTH, height)) {
          const points = stroke.map(
            ([across, down]): Point => [x + across * scale, y + down * scale],
          );
          marks.push({ kind: "line", points, rule: STROKE_WIDTH * scale, colour: INKS[ink] });
        }
      }
      marks.push(spoken(reads, x, y + size.height));
    },
    1,
  );
  return photo && !photos.has(photo) ? stack([text(MISSING, WARNING), drawn]) : drawn;
}

export function photo(id: string, photos: Photos, reads: string): Part {
  if (!photos.has(id)) return framed(atLeast(40, middled(centred(MISSING, WARNING))), THIN);
  return (width) =>
    drawing(Math.min(width * 0.9, MOST_PHOTO_HEIGHT), (marks, area) => {
      marks.push({ kind: "photo", id, ...area }, spoken(reads, area.x, area.y + area.height));
    })(width);
}
