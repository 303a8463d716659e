/** Starting a form, or going on with the one that is kept all shift. */

import type { Definition } from "../catalogue/index.ts";
import { isObject } from "../catalogue/values.ts";
import { go } from "../shell/route.ts";
import { tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { beginForm } from "../store/drafts.ts";
import { changedAt, type HeldForm, isVoid, valuesOf } from "../store/forms.ts";
import { settings } from "../store/settings.ts";
import { headerOf, nowFor } from "./prefill.ts";

const KEPT_ALL_SHIFT = ["201", "211", "214"];
/** A form left alone for longer than this was another shift's. */
const LONGEST_LULL = 8 * 3600_000;

export const startForm = (definition: Definition, incident: Incident): Promise<void> =>
  beginForm(incident.id, definition.form, headerOf(definition, incident)).then(
    (id) => go(`edit/${id}`),
    tellFailure,
  );

/** The one that the holder began and is still keeping. `forms` has the latest change first. */
export function formUnderWay(number: string, forms: HeldForm[], incident: Incident) {
  if (!KEPT_ALL_SHIFT.includes(number)) return undefined;
  const { holder } = settings.value;
  const held = forms.find(({ form, own }) => form === number && own?.author === holder);
  if (!held || Date.now() - changedAt(held) > LONGEST_LULL) return undefined;
  const values = valuesOf(held);
  const end = isObject(values.period) ? String(values.period.to ?? "") : "";
  const isOver = end && end <= nowFor({ type: "datetime" }, incident.time_zone);
  return isOver || isVoid(values) ? undefined : held;
}
