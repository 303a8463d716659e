/** What a string says about its form besides the values: which one, how new, whether real. */

import CRC32 from "crc-32";
import { base32, type Lineage } from "../catalogue/reference.ts";
import { type Mode, utf8, type Values } from "../catalogue/values.ts";
import { type Node, write } from "./grammar.ts";

export const REFERENCE = 51;
export const REVISION = 52;
export const CHECK = 53;
export const MODE = 54;
export const ROW_ID = 55;
export const BASE = 59;

export const MODE_CODES = new Map<Mode | undefined, string>([
  ["exercise", "X"],
  ["test", "T"],
]);
const CHECK_LENGTH = 7;

/** A form as one string carries it. Rows have ids only where there is a reference. */
export interface Copy {
  form: string;
  values: Values;
  reference?: string;
  lineage?: Lineage;
  /** Absent where the string does not say. A reference with no mode code says actual. */
  mode?: Mode;
  /** Set if the values are only what changed since this revision. */
  base?: Omit<Lineage, "seen">;
}

/** Depends on the grammar alone, so a reader can verify codes that it does not know. */
export function checkOf(form: string, nodes: Node[]): string {
  const checked = nodes.filter((node) => node.code !== CHECK);
  return base32(CRC32.buf(utf8(`${form}{${write(checked, false)}}`)) >>> 0, CHECK_LENGTH);
}
