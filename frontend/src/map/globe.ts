/** Places on a sphere. Longitudes run on past ±180, so that nothing is cut at that meridian. */

import type { Incident } from "../store/database.ts";

/** Latitude, then longitude. */
export type Point = [number, number];
export type Shape = Incident["area"][number];

const EARTH_KM = 6371.0088;
const RADIAN = Math.PI / 180;
const { sin, cos, asin, atan2, sqrt, min, max, round } = Math;

/** The same meridian, spelled within 180° of another. */
export const beside = (other: number, lon: number) => lon - 360 * round((lon - other) / 360);

export function kmBetween([lat1, lon1]: Point, [lat2, lon2]: Point): number {
  const half = (degrees: number) => sin((degrees * RADIAN) / 2) ** 2;
  const chord = half(lat2 - lat1) + cos(lat1 * RADIAN) * cos(lat2 * RADIAN) * half(lon2 - lon1);
  return 2 * EARTH_KM * asin(min(1, sqrt(chord)));
}

function circle([lat, lon]: Point, km: number): Point[] {
  const [from, arc] = [lat * RADIAN, km / EARTH_KM];
  return Array.from({ length: 180 }, (_, step) => {
    const bearing = (step * 2 + 1) * RADIAN;
    const up = sin(from) * cos(arc) + cos(from) * sin(arc) * cos(bearing);
    const east = atan2(
      sin(bearing) * sin(arc),
      cos(from) * cos(arc) - sin(from) * sin(arc) * cos(bearing),
    );
    return [asin(max(-1, min(1, up))) / RADIAN, lon + east / RADIAN];
  });
}

/** A shape's corners, each edge going the short way round. A point has one. */
export function outline(shape: Shape, meridian: number): Point[] {
  const points = shape.points as Point[];
  const [first = [0, 0]] = points;
  let last = meridian;
  const ring = (shape.radius_km ? circle(first, shape.radius_km) : points).map(
    ([lat, lon]): Point => {
      last = beside(last, lon);
      return [lat, last];
    },
  );
  const [lat, start] = ring[0] ?? first;
  const end = beside(last, start);
  if (Math.abs(end - start) < 180) return ring;
  // It goes round a pole, which on a flat map is an edge.
  const pole = points.reduce((sum, [each]) => sum + each, 0) < 0 ? -90 : 90;
  return [...ring, [lat, end], [pole, end], [pole, start]];
}

/** The median, which a wild position does not move. */
export function middleOf(points: Point[]): Point {
  const median = (numbers: number[]) => numbers.sort((a, b) => a - b)[numbers.length >> 1] ?? 0;
  const sum = (part: typeof sin) => points.reduce((all, [, lon]) => all + part(lon * RADIAN), 0);
  const mean = atan2(sum(sin), sum(cos)) / RADIAN;
  return [median(points.map(([lat]) => lat)), median(points.map(([, lon]) => beside(mean, lon)))];
}
