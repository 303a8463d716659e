/** What the map shows when nobody has moved it. */

import { beside, kmBetween, middleOf, outline, type Point, type Shape } from "./globe.ts";

/** A position is wild if it is this many times further out than the rest, and this far at least. */
const [WILD_TIMES, WILD_KM] = [5, 20];
/** The area counts as this many positions when deciding which are the few. */
const AREA_WEIGHT = 2;

export interface Frame {
  /** South-west and north-east. */
  corners: [Point, Point];
  /** Every longitude is spelled within 180° of this. */
  meridian: number;
}

export function frameOf(area: Shape[], positions: Point[]): Frame | undefined {
  if (!area.length && !positions.length) return undefined;
  const middle = middleOf(area.length ? area.flatMap((each) => each.points as Point[]) : positions);
  const meridian = beside(0, middle[1]);
  const held = area.flatMap((shape) => outline(shape, meridian));
  let reach = held.reduce((most, point) => Math.max(most, kmBetween(middle, point)), 0);
  const outwards = positions
    .map((point) => ({ point, km: kmBetween(middle, point) }))
    .sort((a, b) => a.km - b.km);
  const few = (positions.length + (area.length ? AREA_WEIGHT : 0)) / 3;
  for (const [index, { point, km }] of outwards.entries()) {
    if (outwards.length - index <= few && km > Math.max(reach * WILD_TIMES, WILD_KM)) break;
    reach = Math.max(reach, km);
    held.push([point[0], beside(meridian, point[1])]);
  }
  const corner = (pick: typeof Math.min) =>
    held.reduce((a, b): Point => [pick(a[0], b[0]), pick(a[1], b[1])]);
  return { corners: [corner(Math.min), corner(Math.max)], meridian };
}
