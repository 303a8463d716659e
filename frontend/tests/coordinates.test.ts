import fc from "fast-check";
import { expect, test } from "vitest";
import { pointsIn, spellingsOf } from "../src/catalogue/coordinates.ts";

const near = ([lat, lon]) => ({ lat: expect.closeTo(lat, 3), lon: expect.closeTo(lon, 3) });
const VANCOUVER = [49.2833, -123.12];

test.each([
  ["49.2833, -123.12", [VANCOUVER]],
  ["49,2833 -123,12", [VANCOUVER]],
  ["49.2833N 123.12W", [VANCOUVER]],
  ["W123.12 N49.2833", [VANCOUVER]],
  ["49 17.0N 123 07.2W", [VANCOUVER]],
  ["49°17′00″N, 123°07′12″W", [VANCOUVER]],
  ["49 17 0, −123 7 12", [VANCOUVER]],
  ["-0 30.0, -0 15.0", [[-0.5, -0.25]]],
  ["33 51.6s 151 12.6e", [[-33.86, 151.21]]],
  ["49.2833 123.12", [VANCOUVER, [49.2833, 123.12]]],
  // A zone's central meridian is at 500 km, and 45° north is 4,982,950 m up it.
  ["10T 500000 4982950", [[45, -123]]],
  ["10 N 500000mE 4982950mN", [[45, -123]]],
  ["10G 500000 5017050", [[-45, -123]]],
  ["10S 500000 5017050", [[-45, -123]]],
  ["31N AA 66021 00000", [[0, 0]]],
  ["10teq0000082950", [[45, -123]]],
  ["10U 500000 4982950", []],
  ["10TEQ000082950", []],
  ["49 61.0N 123 07.2W", []],
  ["-49.2N 123.1W", []],
  ["123.12N 49.28W", []],
  ["49.2N 12.1S", []],
  ["51.5, -.12", [[51.5, -0.12]]],
  ["-.5, 30.2", [[-0.5, 30.2]]],
  [".5N .25W", [[0.5, -0.25]]],
  ["45.5, - 73.5", []],
  ["- 45.5, 73.5", []],
  ["45.5, 73.5-", []],
  ["45.5, + 73.5", []],
  ["45.5.5", []],
  ["N.49 W.123", []],
  ["near the bridge", []],
])("%s", (typed, points) => {
  expect(pointsIn(typed)).toEqual(points.map(near));
});

test("10S is asked about where both hemispheres fit", () => {
  expect(pointsIn("10S 500000 4000000").map(({ lat }) => Math.sign(lat))).toEqual([1, -1]);
});

test("every spelling that is shown reads back as the same place", () => {
  const degrees = (low, high) =>
    fc.integer({ min: low * 1e4, max: high * 1e4 }).map((each) => each / 1e4);
  fc.assert(
    fc.property(degrees(-79, 83), degrees(-179, 179), (lat, lon) => {
      for (const spelling of spellingsOf({ lat, lon }))
        expect(pointsIn(spelling)).toContainEqual(near([lat, lon]));
    }),
    { seed: 57, numRuns: 2000 },
  );
});
