/** A form as a file: the formats that apply, what the chosen one cannot hold, and only then the file. */

import { FileDown, RefreshCw } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { download } from "../device/download.ts";
import { Messages, Notice } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import type { Schemas, ServerForm } from "../store/database.ts";
import type { HeldForm } from "../store/forms.ts";
import { answerTo, Refused, server } from "../sync/server.ts";

const OUT_OF_REACH =
  "The server writes these files, and it is out of reach. Radio string and Print work without it.";

export function ExportSheet({ held, onClose }: { held: HeldForm; onClose(): void }) {
  const isAhead =
    held.draft.length > 0 ||
    held.entries.some(
      (entry) => entry.stage === "waiting" && (entry.kind !== "transmissions" || entry.heard),
    );
  return (
    <Sheet title={`Export this ${held.form}`} onClose={onClose}>
      {held.server && isAhead && (
        <Notice tone="waiting">
          This device has changes that are not on the server yet. The file will lack them.
        </Notice>
      )}
      {held.server ? (
        <Formats form={held.server} />
      ) : (
        <Notice tone="waiting">
          This form is not on the server yet, and the server writes the files. It can be exported
          once it is sent and has synced. Radio string and Print work now.
        </Notice>
      )}
    </Sheet>
  );
}

function Formats({ form }: { form: ServerForm }) {
  const [chosen, setChosen] = useState("");
  const write = () =>
    answerTo(
      server.GET("/api/v1/incidents/{incident_id}/forms/{form_id}/exports/{name}/files", {
        params: { path: { incident_id: form.incidentId, form_id: form.id, name: chosen } },
      }),
      ({ files }) => files?.length,
    );
  return (
    <>
      <Asked ask={() => answerTo(server.GET("/api/v1/formats"), Array.isArray)}>
        {(formats) => (
          <fieldset class="field">
            <legend>Format</legend>
            <div class="options">
              {formats
                .filter(
                  ({ is_written, forms }) =>
                    is_written && (!forms.length || forms.includes(form.form)),
                )
                .map(({ name, title }) => (
                  <label key={name}>
                    <input
                      type="radio"
                      name="format"
                      checked={name === chosen}
                      onChange={() => setChosen(name)}
                    />
                    {title}
                  </label>
                ))}
            </div>
          </fieldset>
        )}
      </Asked>
      {chosen && (
        <Asked key={`${chosen} ${form.changed_at}`} ask={write}>
          {(written) => <Files {...written} />}
        </Asked>
      )}
    </>
  );
}

function Files({ files, archive, warnings }: Schemas["Export"]) {
  // As plain bytes: a browser may change a name whose ending does not suit the type.
  const save =
    ({ name, content }: Schemas["FileGiven"]) =>
    () =>
      download(
        name,
        new Blob([Uint8Array.from(atob(content), (each) => each.charCodeAt(0))], {
          type: "application/octet-stream",
        }),
      );
  return (
    <>
      {warnings.length > 0 ? (
        <Notice tone="waiting">
          <p>
            <strong>Before you save it</strong>
          </p>
          <Messages messages={warnings} most={warnings.length} />
        </Notice>
      ) : (
        <Notice tone="good">This format holds all that is on the form.</Notice>
      )}
      <p class="hint">{[...new Set(files.map(({ name }) => name))].join(", ")}</p>
      <div class="buttons">
        {archive && (
          <button type="button" class="primary" onClick={save(archive)}>
            <FileDown /> Save all {files.length} as a zip
          </button>
        )}
        {files.map((file, index) => (
          <button
            key={index}
            type="button"
            class={archive ? undefined : "primary"}
            onClick={save(file)}
          >
            <FileDown /> {archive ? `Save file ${index + 1}` : "Save the file"}
          </button>
        ))}
      </div>
    </>
  );
}

/** The server's answer, or why there is none. */
function Asked<Answer>({
  ask,
  children,
}: {
  ask(): Promise<Answer>;
  children(answer: Answer): ComponentChildren;
}) {
  const [state, setState] = useState<{ answer: Answer } | { error: unknown }>();
  function begin(): void {
    setState(undefined);
    ask().then(
      (answer) => setState({ answer }),
      (error) => setState({ error }),
    );
  }
  useEffect(begin, []);
  if (!state)
    return (
      <p class="hint" role="status">
        Asking the server…
      </p>
    );
  if ("answer" in state) return <>{children(state.answer)}</>;
  return (
    <Notice tone="problem">
      <p>{state.error instanceof Refused ? state.error.message : OUT_OF_REACH}</p>
      <button type="button" onClick={begin}>
        <RefreshCw /> Try again
      </button>
    </Notice>
  );
}
