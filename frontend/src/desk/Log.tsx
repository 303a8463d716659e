/** What the desk has taken in: the inbox of what waits, and the log of everything. */

import { shortTime } from "../catalogue/clock.ts";
import { headlineOf } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import { Empty, Paged, Tag, type Tone } from "../shell/parts.tsx";
import { tellFailure } from "../shell/Toast.tsx";
import type { Incident, Schemas } from "../store/database.ts";
import { decide } from "../store/outbox.ts";
import type { Logged } from "../store/transmissions.ts";
import { doubtsAbout, readingOf } from "./doubts.ts";
import { Heard } from "./Heard.tsx";

interface Props {
  incident: Incident;
  log: Logged[];
}

function decideOn(logged: Logged, incident: Incident, action: Schemas["Decision"]["action"]) {
  const accepted = [...doubtsAbout(readingOf(logged), incident).keys()];
  return decide(incident.id, { transmission_id: logged.id, action, accepted }).catch(tellFailure);
}

export function Inbox({ incident, log, onCorrect }: Props & { onCorrect(text: string): void }) {
  const waiting = log.filter(({ state }) => state === "waiting");
  if (!waiting.length) return null;
  return (
    <section class="stack" aria-label="Inbox">
      <h2>Inbox: {waiting.length} not filed</h2>
      <Paged class="stack" items={waiting}>
        {(logged) => {
          const reading = readingOf(logged);
          const doubts = reading.fault ? [] : [...doubtsAbout(reading, incident).values()];
          const notes = reading.fault || doubts.length ? doubts : [logged.cause].filter(Boolean);
          return (
            <Heard
              key={logged.id}
              reading={reading}
              incident={incident}
              source={logged.text}
              notes={notes}
            >
              {!reading.fault && (
                <button type="button" onClick={() => decideOn(logged, incident, "file")}>
                  {doubts.length ? "File it anyway" : "File"}
                </button>
              )}
              <button type="button" onClick={() => onCorrect(logged.text)}>
                Correct a copy
              </button>
              <button
                type="button"
                class="quiet"
                onClick={() => decideOn(logged, incident, "dismiss")}
              >
                Dismiss
              </button>
              <small>Heard at {shortTime(incident.time_zone, logged.at)}</small>
            </Heard>
          );
        }}
      </Paged>
    </section>
  );
}

const STATES: Record<string, [Tone, string]> = {
  filed: ["good", "Filed"],
  repeat: ["plain", "Repeat"],
  waiting: ["waiting", "In the inbox"],
  dismissed: ["plain", "Dismissed"],
  sent: ["plain", "Sent out"],
};

export function Log({ incident, log }: Props) {
  return (
    <section class="stack" aria-label="Log">
      <h2>Log</h2>
      {!log.length && <Empty>Every string that is heard or sent appears here, repeats too.</Empty>}
      <Paged class="list" items={log}>
        {(logged) => <Line key={logged.id} logged={logged} incident={incident} />}
      </Paged>
    </section>
  );
}

function Line({ logged, incident }: { logged: Logged; incident: Incident }) {
  const { copy, fault } = readingOf(logged);
  const [tone, state] = STATES[logged.state] ?? ["plain", logged.state];
  const definition = copy && !fault ? definitionOf(copy.form) : undefined;
  const headline =
    definition && copy
      ? headlineOf(definition, copy.values) || definition.title
      : logged.text.trim().slice(0, 80);
  return (
    <li data-testid="logged">
      <details>
        <summary class="line">
          <span class="form-number">{definition?.form ?? "?"}</span>
          <span class="what">
            <strong>{headline}</strong>
            <small>
              {[shortTime(incident.time_zone, logged.at), logged.operator]
                .filter(Boolean)
                .join(" · ")}
            </small>
          </span>
          <span class="tags">
            <Tag tone={logged.isOnServer ? tone : "waiting"}>
              {logged.isOnServer ? state : `${state}, waiting to sync`}
            </Tag>
          </span>
        </summary>
        <div class="stack opened">
          <p class="string">{logged.text.trim()}</p>
          <div class="buttons">
            {logged.form_id && (
              <a class="button" href={`#/form/${logged.form_id}`}>
                Open the form
              </a>
            )}
            {logged.state === "repeat" && !copy?.reference && (
              <button type="button" onClick={() => decideOn(logged, incident, "file_as_new")}>
                File as new
              </button>
            )}
          </div>
        </div>
      </details>
    </li>
  );
}
