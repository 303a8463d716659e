/** Boxes that stack, stand side by side, stretch to fill a page, and break across pages. */

import { type Area, type Mark, THIN } from "./marks.ts";

export interface Piece {
  /** The least that it needs. */
  height: number;
  /** Its share of a page that has room to spare. */
  stretch: number;
  draw(marks: Mark[], x: number, y: number, height: number): void;
  /**
   * What fits in `room`, which is less than its height, and the rest. Undefined if it is better
   * moved whole to the next page. `isForced` says that the next page has no more room than this.
   */
  cut?(room: number, isForced: boolean): [Piece, Piece] | undefined;
}

/** A piece, once it is given its width. */
export type Part = (width: number) => Piece;

type Painter = (marks: Mark[], area: Area) => void;

/** A heading taller than this is printed once: repeated, it would leave no room under it. */
const MOST_REPEATED = 150;

export const sum = (numbers: number[]): number => numbers.reduce((all, each) => all + each, 0);

export const drawing =
  (height: number, paint: Painter, stretch = 0): Part =>
  (width) => ({
    height,
    stretch,
    draw: (marks, x, y, given) => paint(marks, { x, y, width, height: given }),
  });

export const space = (height: number, stretch = 0): Part => drawing(height, () => {}, stretch);

const NOTHING = space(0)(0);

/** Heights in proportion to stretch, where none is less than its piece needs. */
function shares(pieces: Piece[], height: number): number[] {
  let growing = pieces.filter(({ stretch }) => stretch);
  if (!growing.length) {
    const spare = height - sum(pieces.map((piece) => piece.height));
    return pieces.map((piece, index) => piece.height + (index === pieces.length - 1 ? spare : 0));
  }
  for (;;) {
    const fixed = sum(pieces.map((piece) => (growing.includes(piece) ? 0 : piece.height)));
    const unit = (height - fixed) / sum(growing.map(({ stretch }) => stretch));
    const still = growing.filter((piece) => piece.stretch * unit >= piece.height);
    if (still.length === growing.length)
      return pieces.map((piece) => (still.includes(piece) ? piece.stretch * unit : piece.height));
    growing = still;
  }
}

function stacked(pieces: Piece[]): Piece {
  return {
    height: sum(pieces.map(({ height }) => height)),
    stretch: sum(pieces.map(({ stretch }) => stretch)),
    draw(marks, x, y, height) {
      let top = y;
      for (const [index, share] of shares(pieces, height).entries()) {
        pieces[index]?.draw(marks, x, top, share);
        top += share;
      }
    },
    cut(room, isForced) {
      let used = 0;
      for (const [index, piece] of pieces.entries()) {
        if (used + piece.height <= room) {
          used += piece.height;
          continue;
        }
        const [before, after] = [pieces.slice(0, index), pieces.slice(index + 1)];
        const halves = piece.cut?.(room - used, isForced && !used);
        if (halves) return [stacked([...before, halves[0]]), stacked([halves[1], ...after])];
        return used ? [stacked(before), stacked([piece, ...after])] : undefined;
      }
      return undefined;
    },
  };
}

export const stack =
  (parts: Part[]): Part =>
  (width) =>
    stacked(parts.map((part) => part(width)));

function abreast(pieces: Piece[], widths: number[], isRuled: boolean): Piece {
  return {
    height: Math.max(0, ...pieces.map(({ height }) => height)),
    stretch: Math.max(0, ...pieces.map(({ stretch }) => stretch)),
    draw(marks, x, y, height) {
      let left = x;
      for (const [index, width] of widths.entries()) {
        pieces[index]?.draw(marks, left, y, height);
        if (isRuled) marks.push({ kind: "box", x: left, y, width, height, rule: THIN });
        left += width;
      }
    },
    cut(room, isForced) {
      const halves = pieces.map((piece): [Piece, Piece] | undefined =>
        piece.height <= room ? [piece, NOTHING] : piece.cut?.(room, isForced),
      );
      if (!halves.every((each) => each !== undefined)) return undefined;
      const side = (which: 0 | 1) => halves.map((each) => each[which]);
      return [abreast(side(0), widths, isRuled), abreast(side(1), widths, isRuled)];
    },
  };
}

/** Side by side, with widths in proportion to `weights`. */
export const row =
  (parts: Part[], weights = parts.map(() => 1), { isRuled = false } = {}): Part =>
  (width) => {
    const widths = weights.map((weight) => (width * weight) / sum(weights));
    const pieces = parts.map((part, index) => part(widths[index] ?? 0));
    return abreast(pieces, widths, isRuled);
  };

export const ruledRow = (parts: Part[], weights?: number[]): Part =>
  row(parts, weights, { isRuled: true });

/** Changes a piece, and likewise each half of it when it is cut. */
function throughout(
  piece: Piece,
  change: (piece: Piece, isFirst: boolean) => Partial<Piece>,
  isFirst = true,
): Piece {
  const changed = { ...piece, ...change(piece, isFirst) };
  return {
    ...changed,
    cut(room, isForced) {
      const inner = room - (changed.height - piece.height);
      const halves = inner < piece.height ? piece.cut?.(inner, isForced) : undefined;
      return (
        halves && [throughout(halves[0], change, isFirst), throughout(halves[1], change, false)]
      );
    },
  };
}

export const padded =
  (part: Part, top: number, right = top, bottom = top, left = right): Part =>
  (width) =>
    throughout(part(width - left - right), (piece) => ({
      height: piece.height + top + bottom,
      draw: (marks, x, y, height) => piece.draw(marks, x + left, y + top, height - top - bottom),
    }));

/** With a gap above it, which is not repeated on a further page. */
export const lowered =
  (part: Part, gap: number): Part =>
  (width) =>
    throughout(part(width), (piece, isFirst) => {
      const top = isFirst ? gap : 0;
      return {
        height: piece.height + top,
        draw: (marks, x, y, height) => piece.draw(marks, x, y + top, height - top),
      };
    });

/** With something drawn behind it, on each page that it reaches. */
export const backed =
  (part: Part, paint: (marks: Mark[], area: Area, isFirst: boolean) => void): Part =>
  (width) =>
    throughout(part(width), (piece, isFirst) => ({
      draw(marks, x, y, height) {
        paint(marks, { x, y, width, height }, isFirst);
        piece.draw(marks, x, y, height);
      },
    }));

export const shaded = (part: Part, fill: string): Part =>
  backed(part, (marks, area) => marks.push({ kind: "box", ...area, fill }));

export const framed =
  (part: Part, rule: number): Part =>
  (width) =>
    throughout(part(width), (piece) => ({
      draw(marks, x, y, height) {
        piece.draw(marks, x, y, height);
        marks.push({ kind: "box", x, y, width, height, rule });
      },
    }));

export const stretched =
  (part: Part, stretch: number): Part =>
  (width) =>
    throughout(part(width), () => ({ stretch }));

/** Halfway down whatever height it is given. */
export const middled =
  (part: Part): Part =>
  (width) =>
    throughout(part(width), (piece) => ({
      draw: (marks, x, y, height) =>
        piece.draw(marks, x, y + (height - piece.height) / 2, piece.height),
    }));

export const atLeast =
  (height: number, part: Part): Part =>
  (width) => {
    const piece = part(width);
    return piece.height < height ? { ...piece, height, cut: undefined } : piece;
  };

/** Moved whole to the next page, unless it is taller than `most`. */
export const kept =
  (part: Part, most: number): Part =>
  (width) => {
    const piece = part(width);
    return {
      ...piece,
      cut: (room, isForced) =>
        isForced || piece.height > most ? piece.cut?.(room, isForced) : undefined,
    };
  };

function underHeading(heading: Piece, body: Piece, again: Piece): Piece {
  return {
    ...stacked([heading, body]),
    cut(room, isForced) {
      const halves = body.cut?.(room - heading.height, isForced);
      return halves && [stacked([heading, halves[0]]), underHeading(again, halves[1], again)];
    },
  };
}

/** The heading is never left alone at the foot of a page, and `again` heads each further page. */
export const headed =
  (heading: Part, body: Part, again = heading): Part =>
  (width) => {
    const [first, rest] = [heading(width), body(width)];
    return first.height > MOST_REPEATED
      ? stacked([first, rest])
      : underHeading(first, rest, again(width));
  };

/** As many of an empty row as there is room for, and no fewer than `least`. */
export const repeated =
  (part: Part, least: number): Part =>
  (width) => {
    const piece = part(width);
    return {
      height: piece.height * least,
      stretch: 1,
      draw(marks, x, y, height) {
        const count = Math.floor(height / piece.height + 0.15);
        for (let index = 0; index < count; index++)
          piece.draw(marks, x, y + (index * height) / count, height / count);
      },
    };
  };
