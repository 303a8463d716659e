/** A rating is for its author and command. The server knows devices; only the device knows people. */

import { definitionOf } from "../catalogue/index.ts";
import { database, type OwnForm } from "./database.ts";
import { storedHolder } from "./settings.ts";

export const isRating = (form: string): boolean => definitionOf(form).readers === "command";

export const readsRatings = async (incidentId: string): Promise<boolean> =>
  (await database.incidents.get(incidentId))?.reads_ratings === true;

/** Whether the form may be shown to whoever now holds the device. */
export async function mayShow(
  { form, incidentId }: { form: string; incidentId: string },
  own: Pick<OwnForm, "author"> | undefined,
): Promise<boolean> {
  return (
    !isRating(form) || (await readsRatings(incidentId)) || own?.author === (await storedHolder())
  );
}
