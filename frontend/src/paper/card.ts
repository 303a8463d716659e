/** A T-card: a wide top that gives its kind, over a narrower body, both edged in its colour. */

import type { Block, Field } from "../catalogue/index.ts";
import { type Level, valueIn, wordsIn } from "./answer.ts";
import { blockBox } from "./block.ts";
import { THICK } from "./marks.ts";
import { framed, headed, type Part, padded, shaded } from "./pieces.ts";
import { centred } from "./text.ts";

const SHOULDER = 22;
const EDGE = 9;
const WHITE = "#ffffff";

export function card(level: Level, block: Block, body: Part): Part {
  const field = block.fields[0] as Field;
  const colour = field.options?.find(({ value }) => value === valueIn(level, field))?.colour;
  const name = padded(centred(wordsIn(level, field), { size: 18, isBold: true }), 12);
  const top = colour ? framed(shaded(name, colour), THICK) : blockBox(level, block, {});
  const edged = framed(shaded(padded(shaded(body, WHITE), EDGE), colour ?? WHITE), THICK);
  return headed(top, padded(edged, 0, SHOULDER));
}
