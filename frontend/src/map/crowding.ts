/** Pins that would overlap become one stack, and labels go where there is room. In rem. */

interface Spot<Item> {
  x: number;
  y: number;
  item: Item;
}

export interface Stack<Item> extends Spot<Item> {
  /** `item` first, and then those under it. */
  items: Item[];
}

export type Box = [left: number, top: number, right: number, bottom: number];
type Side = "right" | "left" | "above" | "below";

/** As in map.css. A pin stands on its position. */
export const PIN = { width: 3.75, height: 3 };
const LABEL_HEIGHT = 1.5;
const CUT_WIDTHS = [9, 7, 5];

/** The last spot matters most, so it leads its stack, and its stack comes first. */
export function stacked<Item>(spots: Spot<Item>[]): Stack<Item>[] {
  const cells = new Map<number, Stack<Item>>();
  const COLUMNS = 2 ** 26;
  for (const spot of [...spots].reverse()) {
    const cell = Math.floor(spot.y / PIN.height) * COLUMNS + Math.floor(spot.x / PIN.width);
    let nearest: Stack<Item> | undefined;
    let least = 1;
    for (let around = 0; around < 9; around++) {
      const stack = cells.get(cell + (Math.floor(around / 3) - 1) * COLUMNS + (around % 3) - 1);
      if (!stack) continue;
      const apart = Math.max(
        Math.abs(stack.x - spot.x) / PIN.width,
        Math.abs(stack.y - spot.y) / PIN.height,
      );
      if (apart < least) [nearest, least] = [stack, apart];
    }
    if (nearest) nearest.items.push(spot.item);
    else cells.set(cell, { ...spot, items: [spot.item] });
  }
  return [...cells.values()];
}

export const boxOf = ({ x, y }: Spot<unknown>): Box => [
  x - PIN.width / 2,
  y - PIN.height,
  x + PIN.width / 2,
  y,
];

export function labelBox(spot: Spot<unknown>, side: Side, width: number): Box {
  const [left, top, right, bottom] = boxOf(spot);
  const [x, y] = {
    right: [right, top + 0.5],
    left: [left - width, top + 0.5],
    above: [spot.x - width / 2, top - LABEL_HEIGHT],
    below: [spot.x - width / 2, bottom + 0.375],
  }[side] as [number, number];
  return [x, y, x + width, y + LABEL_HEIGHT];
}

export const overlap = (a: Box, b: Box) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** For each stack, where its label covers nothing, cut short if need be. */
export function labelPlaces<Item>(
  stacks: Stack<Item>[],
  widthOf: (item: Item) => number,
  view: Box,
  covered: Box[] = [],
): ({ side: Side; width: number } | undefined)[] {
  const taken = [...covered, ...stacks.map(boxOf)];
  return stacks.map((stack) => {
    const whole = widthOf(stack.item);
    for (const width of [whole, ...CUT_WIDTHS.filter((each) => each < whole)]) {
      for (const side of ["right", "left", "below", "above"] as const) {
        const box = labelBox(stack, side, width);
        const isInView =
          box[0] >= view[0] && box[1] >= view[1] && box[2] <= view[2] && box[3] <= view[3];
        if (!isInView || taken.some((other) => overlap(box, other))) continue;
        taken.push(box);
        return { side, width };
      }
    }
    return undefined;
  });
}
