/** A page as the browser draws it, with its own fonts for the characters that ours lack. */

import { INK, type Mark, type Page, type TextMark } from "./marks.ts";
import { FAMILY } from "./supplies.ts";
import { lackingIn, widthOf } from "./typeface.ts";

const FONTS = `"${FAMILY}", sans-serif`;

const ruler = document.createElement("canvas").getContext("2d");

/** The browser's glyphs can be wider than the room that was left for them. */
function squeezedTo(mark: TextMark): number | undefined {
  if (!ruler || !lackingIn(mark.text).length) return undefined;
  ruler.font = `${mark.isBold ? 700 : 400} ${mark.size}px ${FONTS}`;
  const room = widthOf(mark.text, mark);
  return ruler.measureText(mark.text).width > room ? room : undefined;
}

function Text({ mark }: { mark: TextMark }) {
  const { x, y, angle, text } = mark;
  return (
    <text
      x={x}
      y={y}
      transform={angle ? `rotate(${-angle} ${x} ${y})` : undefined}
      font-size={mark.size}
      font-weight={mark.isBold ? 700 : 400}
      fill={mark.colour ?? INK}
      opacity={mark.opacity}
      textLength={squeezedTo(mark)}
      lengthAdjust="spacingAndGlyphs"
    >
      {/* Isolated, so that a line of Arabic or Hebrew runs from the right. */}
      {lackingIn(text).length ? `\u2068${text}\u2069` : text}
    </text>
  );
}

function Drawn({ mark, addresses }: { mark: Mark; addresses: Map<string, string> }) {
  if (mark.kind === "text") return <Text mark={mark} />;
  if (mark.kind === "line")
    return (
      <polyline
        points={mark.points.join(" ")}
        fill="none"
        stroke={mark.colour ?? INK}
        stroke-width={mark.rule}
      />
    );
  const { x, y, width, height } = mark;
  const area = { x, y, width, height };
  if (mark.kind === "box")
    return <rect {...area} fill={mark.fill ?? "none"} stroke={INK} stroke-width={mark.rule ?? 0} />;
  return (
    <image
      {...area}
      href={addresses.get(mark.id)}
      preserveAspectRatio={mark.isStretched ? "none" : undefined}
    />
  );
}

/** `addresses` are the photos' object URLs, by id. */
export function PageView({
  page,
  name,
  addresses,
}: {
  page: Page;
  name: string;
  addresses: Map<string, string>;
}) {
  const { width, height, marks } = page;
  return (
    <svg
      class={width > height ? "paper landscape" : "paper"}
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={name}
      font-family={FONTS}
    >
      {marks.map((mark, index) => (
        <Drawn key={index} mark={mark} addresses={addresses} />
      ))}
    </svg>
  );
}
