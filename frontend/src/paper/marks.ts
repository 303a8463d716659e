/** What is on a page, in points from its top left. The PDF and the print view both draw these. */

export type Point = [x: number, y: number];

export interface Style {
  size: number;
  isBold?: boolean;
  colour?: string;
}

export interface TextMark extends Style {
  kind: "text";
  text: string;
  /** The start of the baseline. */
  x: number;
  y: number;
  /** In degrees, anticlockwise. */
  angle?: number;
  opacity?: number;
  /** What a search or a screen reader finds here, if not the text. */
  reads?: string;
}

interface LineMark {
  kind: "line";
  points: Point[];
  rule: number;
  colour?: string;
}

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Mark =
  | TextMark
  | ({ kind: "box"; rule?: number; fill?: string } & Area)
  | LineMark
  | ({ kind: "photo"; id: string; isStretched?: boolean } & Area);

export interface Page {
  width: number;
  height: number;
  marks: Mark[];
}

/** JPEGs by id. One that is not on this device is absent. */
export type Photos = Map<string, Uint8Array<ArrayBuffer>>;

export const INK = "#000000";
export const SOFT_INK = "#444444";
export const FAINT_INK = "#aaaaaa";
export const WARNING_INK = "#a11a1a";
export const SHADE = "#ececec";

export const THIN = 0.4;
export const THICK = 1;

export const rule = (...points: Point[]): LineMark => ({ kind: "line", points, rule: THIN });

/** Words for something that is drawn and not written, such as a tick. */
export const spoken = (reads: string, x: number, y: number): Mark => ({
  kind: "text",
  text: " ",
  size: 6,
  x,
  y,
  reads,
});
