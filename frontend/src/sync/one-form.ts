import { database, writing } from "../store/database.ts";
import { answerTo, server } from "./server.ts";

/** The board can be ahead of this device's pull. */
export async function fetchForm(incidentId: string, formId: string): Promise<void> {
  if (await database.forms.get(formId)) return;
  const request = server.GET("/api/v1/incidents/{incident_id}/forms/{form_id}", {
    params: { path: { incident_id: incidentId, form_id: formId } },
  });
  const form = { ...(await answerTo(request, (data) => data.reference)), incidentId };
  await writing(async () => {
    if (!(await database.forms.get(form.id))) await database.forms.put(form);
  });
}
