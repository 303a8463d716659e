/** Sheets broken into pages, each with its title, footer and watermark. */

import { zoneName } from "../catalogue/clock.ts";
import type { Incident } from "../store/database.ts";
import { type Mark, type Page, THICK, WARNING_INK } from "./marks.ts";
import { type Part, type Piece, stack } from "./pieces.ts";
import { shortened, written } from "./text.ts";
import { widthOf } from "./typeface.ts";

const PAPER_SIZES = { Letter: [612, 792], A4: [595.28, 841.89] } as const;
export type PaperSize = keyof typeof PAPER_SIZES;

export type IncidentOnPaper = Pick<Incident, "name" | "mode" | "time_zone">;

/** A form, or a cover. */
export interface Sheets {
  title: string;
  subtitle?: string;
  /** If it gives its own. */
  incidentName?: string;
  footer: string[];
  stamps: string[];
  isLandscape: boolean;
  /** On every page. */
  head: Part;
  foot: Part;
  /** Each starts a page. */
  bodies: Part[];
}

const MARGIN = 28;
const TITLE_HEIGHT = 22;
const SUBTITLE_HEIGHT = 11;
const FOOTER_HEIGHT = 12;
/** A head or foot taller than this is printed once: repeated, it would crowd out the rest. */
const MOST_REPEATED = 100;

const TITLE = { size: 14, isBold: true };
const SUBTITLE = { size: 9, isBold: true };
const FOOTER = { size: 7.5 };
const STAMP = { size: 10, isBold: true, colour: WARNING_INK };
const STAMP_ROOM = 92;
const WATERMARK_OPACITY = 0.09;

function* pagesOf(body: Piece, room: number): Generator<Piece> {
  let rest = body;
  while (rest.height > room) {
    const halves = rest.cut?.(room, false) ?? rest.cut?.(room, true);
    if (!halves) throw new Error("A box is taller than the page.");
    yield halves[0];
    rest = halves[1];
  }
  yield rest;
}

/** The pages of one form, with their margins still empty. */
export function paginate(sheets: Sheets, size: PaperSize): Page[] {
  const [short, long] = PAPER_SIZES[size];
  const [width, height] = sheets.isLandscape ? [long, short] : [short, long];
  const top = MARGIN + TITLE_HEIGHT + (sheets.subtitle ? SUBTITLE_HEIGHT : 0);
  const inner = width - 2 * MARGIN;
  const [head, foot] = [sheets.head, sheets.foot].map((part) => {
    const piece = part(inner);
    return piece.height > MOST_REPEATED
      ? { once: [part], piece: stack([])(inner) }
      : { once: [], piece };
  }) as [{ once: Part[]; piece: Piece }, { once: Part[]; piece: Piece }];
  const room = height - MARGIN - FOOTER_HEIGHT - top - head.piece.height - foot.piece.height;
  return sheets.bodies.flatMap((body, index, all) => {
    const whole = stack([
      ...(index ? [] : head.once),
      body,
      ...(index < all.length - 1 ? [] : foot.once),
    ]);
    return [...pagesOf(whole(inner), room)].map((piece) => {
      const marks: Mark[] = [];
      const [start, used] = [top + head.piece.height, piece.stretch ? room : piece.height];
      head.piece.draw(marks, MARGIN, top, head.piece.height);
      piece.draw(marks, MARGIN, start, used);
      foot.piece.draw(marks, MARGIN, start + used, foot.piece.height);
      return { width, height, marks };
    });
  });
}

function stamp(words: string, x: number, align: 0 | 1): Mark[] {
  if (!words) return [];
  const width = widthOf(words, STAMP) + 8;
  const left = x - align * width;
  return [
    { kind: "box", x: left, y: MARGIN, width, height: 16, rule: THICK },
    written(words, STAMP, left + 4, MARGIN + 11.7),
  ];
}

function watermark(words: string, { width, height }: Page): Mark[] {
  if (!words) return [];
  const [angle, diagonal] = [Math.atan2(height, width), Math.hypot(width, height)];
  const unit = widthOf(words, { size: 1, isBold: true });
  const size = Math.min((0.72 * diagonal) / unit, 190);
  const [along, up] = [(unit * size) / 2, 0.35 * size];
  const x = width / 2 - along * Math.cos(angle) + up * Math.sin(angle);
  const y = height / 2 + along * Math.sin(angle) + up * Math.cos(angle);
  const style = { size, isBold: true, opacity: WATERMARK_OPACITY };
  return [{ kind: "text", text: words, x, y, angle: (angle * 180) / Math.PI, ...style }];
}

function finished(page: Page, sheets: Sheets, incident: IncidentOnPaper, number: string): Page {
  const { width, height } = page;
  const [right, bottom, inner] = [width - MARGIN, height - MARGIN - 2, width - 2 * MARGIN];
  const mode = incident.mode === "actual" ? "" : incident.mode.toUpperCase();
  const size = Math.min(
    TITLE.size,
    (TITLE.size * (inner - 2 * STAMP_ROOM)) / widthOf(sheets.title, TITLE),
  );
  const subtitle = shortened(sheets.subtitle ?? "", SUBTITLE, inner);
  const details = [...sheets.footer, `Times in ${zoneName(incident.time_zone)}`, ""].join("  ·  ");
  const left = inner - widthOf(`${details}    ${number}`, FOOTER);
  const name = shortened(sheets.incidentName || incident.name, FOOTER, left);
  const marks = [
    written(sheets.title, { ...TITLE, size }, width / 2, MARGIN + 13, 0.5),
    ...(subtitle ? [written(subtitle, SUBTITLE, width / 2, MARGIN + 26, 0.5)] : []),
    ...stamp(mode, MARGIN, 0),
    ...stamp(sheets.stamps.join(", "), right, 1),
    ...page.marks,
    written(details + name, FOOTER, MARGIN, bottom),
    written(number, FOOTER, right, bottom, 1),
    // Last, so that a photo does not hide it.
    ...watermark(
      [mode, ...sheets.stamps.filter((each) => each === "VOID")].filter(Boolean).join(" · "),
      page,
    ),
  ];
  return { width, height, marks };
}

export interface Paginated {
  sheets: Sheets;
  pages: Page[];
}

/** As one document, numbered through. */
export function bound(forms: Paginated[], incident: IncidentOnPaper): Page[] {
  const all = forms.flatMap(({ sheets, pages }) => pages.map((page) => ({ sheets, page })));
  return all.map(({ sheets, page }, index) =>
    finished(page, sheets, incident, `Page ${index + 1} of ${all.length}`),
  );
}
