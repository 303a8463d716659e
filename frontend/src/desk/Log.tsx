/** What the desk has taken in: the inbox of what waits, and the log of everything. */

import { useState } from "preact/hooks";
import { definitionFor } from "../catalogue/adapted.ts";
import { shortTime } from "../catalogue/clock.ts";
import { FormValues } from "../reader/FormValues.tsx";
import { PrintButton } from "../reader/PrintButton.tsx";
import { receipt, requestWhole } from "../relay/signals.ts";
import { ToSend } from "../send/MeaningView.tsx";
import { useLive } from "../shell/live.ts";
import { Empty, Paged, Tag, type Tone } from "../shell/parts.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident, Schemas } from "../store/database.ts";
import { heldForm } from "../store/forms.ts";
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

interface LineProps {
  logged: Logged;
  incident: Incident;
}

const HeardAt = ({ logged, incident }: LineProps) => (
  <small>
    Heard at {shortTime(incident.time_zone, logged.at)}
    {logged.station && ` from ${logged.station}`}
  </small>
);

export function Inbox({ incident, log, onCorrect }: Props & { onCorrect(text: string): void }) {
  const waiting = log.filter(({ state }) => state === "waiting");
  if (!waiting.length) return null;
  return (
    <section class="stack" aria-label="Inbox">
      <h2>Inbox: {waiting.length} not filed</h2>
      <Paged class="stack" items={waiting}>
        {(logged) => {
          if (logged.isWithheld) {
            return (
              <li key={logged.id} class="card" data-testid="withheld">
                <h2>A rating waits for command</h2>
                <p>
                  Only a device with the command role can read, file or dismiss it. Tell command
                  that it is here.
                </p>
                <HeardAt logged={logged} incident={incident} />
              </li>
            );
          }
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
              <HeardAt logged={logged} incident={incident} />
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

function Line({ logged, incident }: LineProps) {
  const [isOpen, setOpen] = useState(false);
  const { copy, digest, isAltered } = readingOf(logged);
  const [tone, state] = STATES[logged.state] ?? ["plain", logged.state];
  const { form, words } = gistOf(logged);
  const hasReceipt = ["filed", "repeat"].includes(logged.state) && digest && !isAltered;
  return (
    <li data-testid="logged">
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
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
          <p class={logged.isWithheld ? undefined : "string"}>{logged.text.trim()}</p>
          {hasReceipt && (
            <ToSend
              text={receipt(digest)}
              label="the receipt"
              incidentId={incident.id}
              station={logged.station}
            />
          )}
          <div class="buttons">
            {isOpen && logged.form_id && <ItsForm logged={logged} incident={incident} />}
            {logged.state === "repeat" && !logged.isWithheld && !copy?.reference && (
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

/** A responder may hear a form that the server does not give them. Then the string is all there is. */
function ItsForm({ logged, incident }: LineProps) {
  const formId = logged.form_id ?? "";
  const isHeld = useLive(async () => Boolean(await heldForm(formId)), formId);
  const { copy } = readingOf(logged);
  if (isHeld === false && copy)
    return <FormValues definition={definitionFor(copy.form, incident)} values={copy.values} />;
  return isHeld ? (
    <a class="button" href={`#/form/${formId}`}>
      Open the form
    </a>
  ) : null;
}
