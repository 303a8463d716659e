/** Every format that only the server reads. */

import { FILE_BYTES } from "../catalogue/limits.ts";
import { isObject } from "../catalogue/values.ts";
import type { Incident, Schemas } from "../store/database.ts";
import { settings } from "../store/settings.ts";
import { syncNow } from "../sync/engine.ts";
import { answerTo, Refused, server, withToken } from "../sync/server.ts";
import type { Format, Opened, Outcome } from "./formats.ts";

/** Long enough for the file to cross a link of 20 kB a second. */
const patienceFor = (bytes: number) => 30_000 + bytes / 20;

const SAID = {
  filed: "Imported.",
  repeat: "Already here.",
  noted: "Noted, with nothing to change.",
};
const OUT_OF_REACH =
  "Not imported yet: the server reads this kind of file, and it is out of reach. Keep the file, and try again on the command post's network. Importing twice does no harm.";

export const NOT_PREVIEWED: Outcome = {
  failure: "not_yet",
  notes: ["Not imported: the preview was closed."],
};

export const outcomeOf = ({
  outcome,
  notes,
  forms,
}: Pick<Schemas["FormsTaken"], "outcome" | "notes" | "forms">): Outcome => ({
  notes: [SAID[outcome], ...notes],
  formIds: forms,
});

export const forServer = (incident: Incident): Format => ({
  name: "a file of forms",
  recognises: () => true,
  open: (file) => send(file, incident),
});

async function send({ name, bytes }: Opened, incident: Incident): Promise<Outcome> {
  if (bytes.length > FILE_BYTES)
    return { failure: "cannot", notes: ["The file is past the limit of 10 MB."] };
  // An incident that was started here must reach the server first.
  if (incident.link === "local" && settings.peek().token) await syncNow();
  const request = server.POST("/api/v1/incidents/{incident_id}/imports", {
    params: { path: { incident_id: incident.id }, query: { name } },
    body: name,
    bodySerializer: () => new Blob([bytes as Uint8Array<ArrayBuffer>]),
    headers: { "Content-Type": "application/octet-stream" },
    fetch: (each) => withToken(each, AbortSignal.timeout(Math.ceil(patienceFor(bytes.length)))),
  });
  try {
    const taken = await answerTo(request, ({ outcome }) => outcome in SAID);
    void syncNow();
    return { ...outcomeOf(taken), answer: taken.answer };
  } catch (error) {
    if (!(error instanceof Refused)) return { failure: "not_yet", notes: [OUT_OF_REACH] };
    if (error.code === "needs_preview") return { isSpreadsheet: true, notes: [] };
    if (error.code !== "unreadable_file")
      return { failure: "not_yet", notes: [`Not imported yet. ${error.message}`] };
    const body: unknown = (await request).error;
    const answer = isObject(body) && typeof body.answer === "string" ? body.answer : undefined;
    return { failure: "cannot", notes: [error.message], answer };
  }
}
