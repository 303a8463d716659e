import "./history.css";

import { useEffect, useState } from "preact/hooks";
import { shortTime, zoneName } from "../catalogue/clock.ts";
import { count, describeCell, display } from "../catalogue/display.ts";
import { RouteTag } from "../forms/Whereabouts.tsx";
import { Messages, Notice, Tag } from "../shell/parts.tsx";
import { isRemoval } from "../store/cells.ts";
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
        {[...(revisions ?? [])].reverse().map((revision, index) => (
          <Step key={revision.id} form={form} revision={revision} zone={zone} isLatest={!index} />
        ))}
      </ol>
    </section>
  );
}

const HEARD = { sent: "Handed to the radio", repeat: "Heard again" } as Record<string, string>;

function Step({
  form,
  revision,
  zone,
  isLatest,
}: {
  form: ServerForm;
  revision: Revision;
  zone: string;
  isLatest: boolean;
}) {
  const { route, author, flags, transmissions } = revision;
  const place = (path: string) =>
    definitionHere(form).fields.findIndex(({ key }) => key === path.split("/")[0]);
  const differences = [...revision.differences].sort(
    (one, other) => place(one.path) - place(other.path),
  );
  const isFirst = differences.every(({ before }) => before === null);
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
        {revision.is_late && <Tag tone="waiting">After closing</Tag>}
        {made !== received && <small>{made} by the device's clock</small>}
      </p>
      {flags.length > 0 && (
        <Notice tone="waiting">
          <Messages messages={flags} />
        </Notice>
      )}
      <details open={isLatest && !isFirst}>
        <summary>
          {differences.length
            ? `${count(differences.length, "field")} ${isFirst ? "set" : "changed"}`
            : "No field changed"}
        </summary>
        <dl>
          {differences.map(({ path, before, after }) => {
            const { field, name } = describeCell(definitionHere(form), path, form.values);
            return (
              <div key={path}>
                <dt>{name}</dt>
                <dd class="text" dir="auto">
                  {isRemoval(path) ? (
                    after ? (
                      "(removed)"
                    ) : (
                      "(kept)"
                    )
                  ) : (
                    <Difference before={display(field, before)} after={display(field, after)} />
                  )}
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

/** The words that both begin and end with stay plain. */
function Difference({ before, after }: { before: string; after: string }) {
  if (!before || before === after) return <>{after || "(erased)"}</>;
  const [old, now] = [before.split(/(?<=\s)/), after.split(/(?<=\s)/)];
  const shortest = Math.min(old.length, now.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === now[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  const [removed, added] = [old, now].map((words) =>
    words.slice(head, words.length - tail).join(""),
  );
  return (
    <>
      {now.slice(0, head).join("")}
      {removed && <del>{removed}</del>}
      {added && <ins>{added}</ins>}
      {after ? now.slice(now.length - tail).join("") : " (erased)"}
    </>
  );
}
