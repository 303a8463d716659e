import fc from "fast-check";
import { expect, test } from "vitest";
import { type Box, boxOf, labelBox, labelPlaces, overlap, stacked } from "../src/map/crowding.ts";
import { frameOf } from "../src/map/framing.ts";
import { kmBetween, outline, type Point } from "../src/map/globe.ts";
import { gridLines, scaleBars } from "../src/map/measures.ts";

const points = (text: string) =>
  text.split(" ").map((pair) => pair.split(",").map(Number) as Point);
const shape = (text: string, radius_km = 0) => ({ points: points(text), radius_km });
const framed = (area: string, positions: string) =>
  frameOf(area ? [shape(area)] : [], positions ? points(positions) : [])?.corners.join(" ");

test("a wild position is left out of the frame", () => {
  expect(framed("", "49,-123 0,0 49.1,-123.1")).toBe("49,-123.1 49.1,-123");
  expect(framed("49,-123 49.1,-123 49,-123.1", "49,123")).toBe("49,-123.1 49.1,-123");
});

test("positions that are not few, or not far, are framed", () => {
  expect(framed("", "49,-123 40,-100")).toBe("40,-123 49,-100");
  expect(framed("", "49,-123 49,-123 49,-123 49.1,-123")).toBe("49,-123 49.1,-123");
  expect(framed("10,10", "49,-123 49,-123 49,-123")).toBe("10,-123 49,10");
  expect(framed("", "")).toBeUndefined();
});

test("the frame goes the short way across the 180th meridian", () => {
  expect(framed("", "-17,179.5 -16,-179.5 -16,179")).toBe("-17,179 -16,180.5");
  expect(framed("-17,-179 -16,179 -16,-179.5", "")).toBe("-17,-181 -16,-179");
});

test("a circle keeps its radius, and one that holds a pole is closed there", () => {
  for (const corner of outline(shape("70,179.9", 300), 180)) {
    expect(kmBetween([70, 179.9], corner)).toBeCloseTo(300);
    expect(Math.abs(corner[1] - 180)).toBeLessThan(9);
  }
  expect(outline(shape("-89,0", 500), 0).at(-1)?.[0]).toBe(-90);
});

test("every pin is in one stack, led by the latest, and nothing covers anything", () => {
  const place = fc.integer({ min: 0, max: 160 }).map((quarters) => quarters / 4);
  const view: Box = [0, 0, 40, 40];
  const check = (places: [number, number][]) => {
    const stacks = stacked(places.map(([x, y], item) => ({ x, y, item })));
    expect(stacks.flatMap((each) => each.items).sort((a, b) => a - b)).toEqual([...places.keys()]);
    expect(stacks.every((each) => each.item === Math.max(...each.items))).toBe(true);
    const labels = labelPlaces(stacks, () => 8, view);
    const boxes = stacks.flatMap((each, index) => {
      const label = labels[index];
      return label ? [boxOf(each), labelBox(each, label.side, label.width)] : [boxOf(each)];
    });
    expect(boxes.some((a) => boxes.some((b) => a !== b && overlap(a, b)))).toBe(false);
  };
  fc.assert(fc.property(fc.array(fc.tuple(place, place), { size: "large" }), check), { seed: 1 });
});

test("a label goes to the side that has room, and is cut short before it is left out", () => {
  const placed = (x: number, room: number) =>
    labelPlaces(stacked([{ x, y: 9, item: 0 }]), () => 8, [0, 0, room, 40])[0];
  expect(placed(5, 40)).toEqual({ side: "right", width: 8 });
  expect(placed(35, 40)).toEqual({ side: "left", width: 8 });
  expect(placed(3, 6)).toEqual({ side: "below", width: 5 });
  expect(placed(2, 4)).toBeUndefined();
});

test("the grid names its hemispheres", () => {
  const labels = (...range: Parameters<typeof gridLines>) =>
    gridLines(...range).map((line) => line.label);
  expect(labels(179.85, 180.15, 4, "EW")).toEqual(["179.9° E", "180.0°", "179.9° W"]);
  expect(labels(-0.003, 0.003, 4, "NS")).toEqual(["0.002° S", "0.000°", "0.002° N"]);
});

test("the scale is a round distance in each system", () => {
  expect(scaleBars(4000)).toEqual([
    { share: 0.5, label: "2 km" },
    { share: expect.closeTo(0.8047), label: "2 mi" },
  ]);
  expect(scaleBars(700).map((bar) => bar.label)).toEqual(["500 m", "2,000 ft"]);
});
