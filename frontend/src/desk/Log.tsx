/** What the desk has taken in: the inbox of what waits, and the log of everything. */

import { useState } from "preact/hooks";
import { definitionFor } from "../catalogue/adapted.ts";
import { shortTime } from "../catalogue/clock.ts";
import { PrintButton } from "../reader/PrintButton.tsx";
import { receipt, requestWhole } from "../relay/signals.ts";
import { ToSend } from "../send/MeaningView.tsx";
import { Empty, Paged, Tag, type Tone } from "../shell/parts.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident, Schemas } from "../store/database.ts";
import type { Logged } from "../store/transmissions.ts";
import { communicationsLog, gistOf } from "./communications.ts";
import { doubtsAbout, readingOf } from "./doubts.ts";
import { Heard } from "./Heard.tsx";
import { NO_BASE, settle } from "./taking.ts";

interface Props {
  incident: Incident;
  log: Logged[];
}

function decideOn(logged: Logged, incident: Incident, action: Schemas["Decision"]["action"]) {
  return settle(logged, incident, action).then((isDone) => isDone || tell(NO_BASE), tellFailure);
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
          const causes =
            logged.cause && logged.cause !== doubts.join(" ") ? [logged.cause, ...doubts] : doubts;
          const notes = reading.fault ? [] : [...new Set(causes)];
          const awaited = logged.cause === NO_BASE && reading.copy?.reference;
          return (
            <Heard
              key={logged.id}
              reading={reading}
              incident={incident}
              source={logged.text}
              notes={notes}
            >
              {awaited && (
                <ToSend
                  text={requestWhole(awaited)}
                  label="the request"
                  incidentId={incident.id}
                  station={logged.station}
                />
              )}
              {!reading.fault && !awaited && (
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
              <small>
                Heard at {shortTime(incident.time_zone, logged.at)}
                {logged.station && ` from ${logged.station}`}
              </small>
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
  part: ["waiting", "Held"],
  joined: ["plain", "Joined"],
  noted: ["plain", "Noted"],
  sent: ["plain", "Sent out"],
};

export function Log({ incident, log }: Props) {
  const [place, setPlace] = useState(-1);
  const values = () => communicationsLog(log, incident, incident.periods[place]);
  return (
    <section class="stack" aria-label="Log">
      <h2>Log</h2>
      {log.length > 0 && (
        <div class="with-button">
          <select
            aria-label="What the 309 covers"
            value={place}
            onInput={(event) => setPlace(Number(event.currentTarget.value))}
          >
            <option value={-1}>The whole log</option>
            {incident.periods.map(({ from = "" }, index) => (
              <option key={from} value={index}>
                Period from {from.replace("T", " ")}
              </option>
            ))}
          </select>
          <PrintButton
            label="Print the 309"
            definition={definitionFor("309", incident)}
            incident={incident}
            form={() => ({ values: values(), isDraft: false })}
          />
        </div>
      )}
      {!log.length && <Empty>Every string that is heard or sent appears here, repeats too.</Empty>}
      <Paged class="list" items={log}>
        {(logged) => <Line key={logged.id} logged={logged} incident={incident} />}
      </Paged>
    </section>
  );
}

function Line({ logged, incident }: { logged: Logged; incident: Incident }) {
  const { copy, digest, isAltered } = readingOf(logged);
  const [tone, state] = STATES[logged.state] ?? ["plain", logged.state];
  const { form, words } = gistOf(logged);
  const hasReceipt = ["filed", "repeat"].includes(logged.state) && digest && !isAltered;
  return (
    <li data-testid="logged">
      <details>
        <summary class="line">
          <span class="form-number">{form ?? "–"}</span>
          <span class="what">
            <strong>{words}</strong>
            <small>
              {[
                shortTime(incident.time_zone, logged.at),
                logged.station,
                logged.channel,
                logged.operator,
              ]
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
          {hasReceipt && (
            <ToSend
              text={receipt(digest)}
              label="the receipt"
              incidentId={incident.id}
              station={logged.station}
            />
          )}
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
