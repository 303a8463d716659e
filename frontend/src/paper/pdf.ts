/** Pages, as a PDF file. */

import PDFDocument from "pdfkit";
import { INK, type Mark, type Page, type Photos, type TextMark } from "./marks.ts";
import { fontFiles, printable, weightOf } from "./typeface.ts";

type Pdf = PDFKit.PDFDocument;

/** Combining accents, and the schwas and slashes that share a glyph with a look-alike. */
const AMBIGUOUS = /[\p{Mark}ƏəӘә⁄∕]/u;

/** Whether the glyphs alone give the text back. */
const isExtractable = (text: string): boolean => printable(text) === text && !AMBIGUOUS.test(text);

/** Has `show` draw something that a search or a screen reader takes for `actual`. */
function standingFor(pdf: Pdf, actual: string, show: () => void): void {
  // PDFKit flips the page's axis to write. Poppler places the span by the axis at its end, so the
  // span is opened flipped too.
  const flip = () => pdf.save().transform(1, 0, 0, -1, 0, pdf.page.height);
  flip().markContent("Span", { actual });
  flip();
  show();
  pdf.restore().endMarkedContent().restore();
}

function write(pdf: Pdf, mark: TextMark): void {
  const { text, x, y, angle, opacity, reads } = mark;
  const show = () => pdf.text(printable(text), x, y, { lineBreak: false, baseline: "alphabetic" });
  pdf
    .save()
    .font(weightOf(mark), mark.size)
    .fillColor(mark.colour ?? INK, opacity);
  if (angle) pdf.rotate(-angle, { origin: [x, y] });
  if (reads || !isExtractable(text)) standingFor(pdf, reads ?? text, show);
  else show();
  pdf.restore();
}

function draw(pdf: Pdf, mark: Mark, photos: Photos): void {
  if (mark.kind === "text") {
    write(pdf, mark);
  } else if (mark.kind === "line") {
    for (const [index, point] of mark.points.entries()) pdf[index ? "lineTo" : "moveTo"](...point);
    pdf.lineWidth(mark.rule).stroke(mark.colour ?? INK);
  } else if (mark.kind === "box") {
    const { x, y, width, height, fill, rule } = mark;
    if (fill) pdf.rect(x, y, width, height).fill(fill);
    if (rule) pdf.rect(x, y, width, height).lineWidth(rule).stroke(INK);
  } else {
    const { id, x, y, width, height, isStretched } = mark;
    const fitted: PDFKit.Mixins.ImageOption = {
      fit: [width, height],
      align: "center",
      valign: "center",
    };
    pdf.image(photos.get(id) as Buffer, x, y, isStretched ? { width, height } : fitted);
  }
}

export async function pdfOf(title: string, pages: Page[], photos: Photos): Promise<Blob> {
  const fonts = fontFiles();
  const pdf = new PDFDocument({
    autoFirstPage: false,
    pdfVersion: "1.5",
    // No default font: PDFKit's browser build does not have Helvetica.
    font: "",
    lang: "en",
    displayTitle: true,
    info: { Title: title, Creator: "icsweb" },
  });
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  pdf.on("data", (chunk) => chunks.push(chunk));
  const ended = new Promise((resolve) => pdf.on("end", resolve));
  for (const [weight, bytes] of Object.entries(fonts)) pdf.registerFont(weight, bytes);
  for (const { width, height, marks } of pages) {
    pdf
      .addPage({ size: [width, height], margin: 0 })
      .lineCap("round")
      .lineJoin("round");
    for (const mark of marks) draw(pdf, mark, photos);
    // The screen stays alive through a long document.
    await new Promise((resolve) => setTimeout(resolve));
  }
  pdf.end();
  await ended;
  return new Blob(chunks, { type: "application/pdf" });
}
