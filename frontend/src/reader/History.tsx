import { useEffect, useState } from "preact/hooks";
import { shortTime, zoneName } from "../catalogue/clock.ts";
import { count, describeCell, display } from "../catalogue/display.ts";
import { RouteTag } from "../forms/Whereabouts.tsx";
import { Messages, Notice } from "../shell/parts.tsx";
import { isOrder, isRemoval } from "../store/cells.ts";
import type { Schemas, ServerForm } from "../store/database.ts";
import { definitionHere } from "../store/incidents.ts";
import { connection } from "../sync/engine.ts";
import { answerTo, server } from "../sync/server.ts";

type Revision = Schemas["RevisionState"];

/** `asOf` is the incident's cursor: a repeat adds to a form's history without changing the form. */
export function History({ form, zone, asOf }: { form: ServerForm; zone: string; asOf: number }) {
  const [revisions, setRevisions] = useState<Revision[] | null>();
  useEffect(() => {
    let isWanted = true;
    const path = { incident_id: form.incidentId, form_id: form.id };
    answerTo(
      server.GET("/api/v1/incidents/{incident_id}/forms/{form_id}/history", { params: { path } }),
      Array.isArray,
    ).then(
      (answer) => isWanted && setRevisions(answer),
      () => isWanted && setRevisions((known) => known ?? null),
    );
    return () => {
      isWanted = false;
    };
  }, [form.id, asOf, connection.value]);
  return (
    <section class="history" aria-label="History">
      <h2>History</h2>
      <p class="hint">
        {revisions === null
          ? "The history is kept on the server, which is not answering."
          : `Latest first, in ${zoneName(zone)}.`}
      </p>
      <ol>
        {[...(revisions ?? [])].reverse().map((revision) => (
          <Step key={revision.id} form={form} revision={revision} zone={zone} />
        ))}
      </ol>
    </section>
  );
}

const HEARD = { sent: "Handed to the radio", repeat: "Heard again" } as Record<string, string>;

function Step({ form, revision, zone }: { form: ServerForm; revision: Revision; zone: string }) {
  const { route, author, flags, transmissions } = revision;
  const place = (path: string) =>
    definitionHere(form).fields.findIndex(({ key }) => key === path.split("/")[0]);
  const cells = Object.entries(revision.cells)
    .filter(([path]) => !isOrder(path))
    .sort(([one], [other]) => place(one) - place(other));
  const [made, received] = [
    shortTime(zone, revision.device_time),
    shortTime(zone, revision.server_time),
  ];
  const operator = transmissions.find(({ state }) => state === "filed")?.operator;
  return (
    <li data-testid="revision">
      <p class="tags">
        <strong>{received}</strong>
        <RouteTag route={route} />
        <span>{author || (operator && `Filed by ${operator}`)}</span>
        {made !== received && <small>{made} by the device's clock</small>}
      </p>
      {flags.length > 0 && (
        <Notice tone="waiting">
          <Messages messages={flags} />
        </Notice>
      )}
      <details>
        <summary>
          {cells.length
            ? `${count(cells.length, "field")} ${route === "sync" ? "set" : "carried"}`
            : "No field changed"}
        </summary>
        <dl>
          {cells.map(([path, value]) => {
            const { field, name } = describeCell(definitionHere(form), path, form.values);
            const words = isRemoval(path)
              ? value
                ? "(removed)"
                : "(kept)"
              : display(field, value) || "(erased)";
            return (
              <div key={path}>
                <dt>{name}</dt>
                <dd class="text" dir="auto">
                  {words}
                </dd>
              </div>
            );
          })}
        </dl>
      </details>
      {transmissions.map(({ id, state, occurred_at, text }) => (
        <details key={id}>
          <summary>
            {HEARD[state] ?? "Heard"} at {shortTime(zone, occurred_at)}
          </summary>
          <p class="string">{text.trim()}</p>
        </details>
      ))}
    </li>
  );
}
