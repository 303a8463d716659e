/** Round numbers for the grid and the scale. */

import { beside } from "./globe.ts";

/** Decimal degrees, as on the forms. Each divides 180. */
const STEPS = [1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5].concat([
  1, 2, 5, 10, 30, 60, 90,
]);

export function gridLines(from: number, to: number, most: number, hemispheres: "NS" | "EW") {
  const step = STEPS.find((each) => (to - from) / each <= most) ?? 180;
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const lines = [];
  for (let index = Math.ceil(from / step); index * step <= to; index++) {
    const degrees = beside(0, index * step);
    const figure = Math.abs(degrees).toFixed(decimals);
    const side = Number(figure) % 180 ? ` ${hemispheres[degrees < 0 ? 1 : 0]}` : "";
    lines.push({ degrees: index * step, label: `${figure}°${side}` });
  }
  return lines;
}

/** The longest round distance within `metres`, in each system, and its share of that length. */
export function scaleBars(metres: number) {
  const bar = (length: number, unit: string) => {
    const power = 10 ** Math.floor(Math.log10(length));
    const round = power * ([5, 2].find((each) => each * power <= length) ?? 1);
    return { share: round / length, label: `${round.toLocaleString("en")} ${unit}` };
  };
  return [
    metres < 1000 ? bar(metres, "m") : bar(metres / 1000, "km"),
    metres < 1609.344 ? bar(metres / 0.3048, "ft") : bar(metres / 1609.344, "mi"),
  ];
}
