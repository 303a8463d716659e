import type { Block } from "./index.ts";
import { isBlank, type Values } from "./values.ts";

export const isFilled = (block: Block, values: Values): boolean =>
  block.fields.some(({ key }) => !isBlank(values[key]));

/** Whether a block belongs on this form, on screen and on paper. What is filled always does. */
export function isShown(block: Block, values: Values): boolean {
  const { shown_for: condition } = block;
  return (
    !condition ||
    condition.values.includes(String(values[condition.key])) ||
    isFilled(block, values)
  );
}
