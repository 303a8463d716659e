/** A 213 between two people. */

import { isSamePosition } from "../catalogue/scalars.ts";
import { isBlank, type Values } from "../catalogue/values.ts";
import { settings } from "../store/settings.ts";

export const isAnswered = (values: Values): boolean => !isBlank(values.reply);

/** By name or by position. A standard string carries a position that has no code as a name. */
export function isToMe({ to_name, to_position }: Values): boolean {
  const mine = [settings.value.name, settings.value.position].filter((each) => !isBlank(each));
  return [to_name, to_position].some((to) => to && mine.some((each) => isSamePosition(each, to)));
}
