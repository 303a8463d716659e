/** Maps that came inside an ICS 201 message. The server keeps them, and the form lists them. */

import { FileDown } from "lucide-preact";
import { isRows } from "../catalogue/values.ts";
import { download } from "../device/download.ts";
import { tell } from "../shell/Toast.tsx";
import type { ServerForm } from "../store/database.ts";
import { answerTo, server } from "../sync/server.ts";

export function EnclosedMaps({ form }: { form: ServerForm }) {
  async function save(digest: string, media: string): Promise<void> {
    const path = { incident_id: form.incidentId, form_id: form.id, digest };
    const request = server.GET("/api/v1/incidents/{incident_id}/forms/{form_id}/maps/{digest}", {
      params: { path },
      parseAs: "blob",
    });
    const file = await answerTo(request, ({ type }) => !type.startsWith("text/html"));
    // The message's word is taken only for endings that open as a picture or a document.
    const ending = /\b(png|jpeg|gif|tiff|pdf|kml|kmz)\b/.exec(media)?.[0] ?? "bin";
    download(`map-${form.reference}.${ending}`, file);
  }
  const maps = isRows(form.values.maps) ? form.values.maps : [];
  return (
    <>
      {maps
        .filter(({ digest, uri }) => digest && !uri)
        .map(({ id, digest, description, mime_type }) => (
          <button
            key={id}
            type="button"
            onClick={() =>
              save(String(digest), String(mime_type)).catch((error) => tell(error.message))
            }
          >
            <FileDown /> Save the map{description ? `: ${description}` : ""}
          </button>
        ))}
    </>
  );
}
