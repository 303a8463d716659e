/** What the desk has taken in and could not file. */

import { shortTime } from "../catalogue/clock.ts";
import type { Reading } from "../des/index.ts";
import { requestWhole } from "../relay/signals.ts";
import { ToSend } from "../send/ToSend.tsx";
import { Paged } from "../shell/parts.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident, Schemas } from "../store/database.ts";
import type { Logged } from "../store/transmissions.ts";
import { AsMessage } from "./AsMessage.tsx";
import { doubtsAbout, readingOf } from "./doubts.ts";
import { Heard } from "./Heard.tsx";
import { NO_BASE, settle } from "./taking.ts";
import { isPlainWords } from "./traffic.ts";

const CAME = "That message seems to have come whole, and is filed. If so, dismiss this.";
/** Characters. A shorter start may be that of any form in the incident. */
const TELLING = 40;

interface Props {
  log: Logged[];
  incident: Incident;
  onCorrect(text: string): void;
  /** An item has left, and with it the button that had the focus. */
  onDone(): void;
}

export function Inbox(props: Props) {
  const waiting = props.log.filter(({ state }) => state === "waiting");
  if (!waiting.length) return null;
  return (
    <section class="stack" aria-label="Inbox">
      <h2>Inbox: {waiting.length} not filed</h2>
      <Paged class="stack" items={waiting}>
        {(logged) => <Waiting key={logged.id} logged={logged} {...props} />}
      </Paged>
    </section>
  );
}

/** By what a damaged part says of itself, or how a cut string begins: too unsure to dismiss it. */
function hasComeSince({ fault }: Reading, damaged: Logged, log: Logged[]): boolean {
  const start = /\{.+/s.exec(damaged.text.trim())?.[0];
  return log.some(
    ({ state, message, text, at }) =>
      state === "filed" &&
      ((message && fault?.cause.endsWith(` ${message.split("/")[0]}.`)) ||
        (start && start.length >= TELLING && at > damaged.at && text.includes(start))),
  );
}

function Waiting({ logged, log, incident, onCorrect, onDone }: Props & { logged: Logged }) {
  const heardAt = (
    <small>
      Heard at {shortTime(incident.time_zone, logged.at)}
      {logged.station && ` from ${logged.station}`}
    </small>
  );
  if (logged.isWithheld) {
    return (
      <li class="card" data-testid="withheld">
        <h2>A rating waits for command</h2>
        <p>
          Only a device with the command role can read, file or dismiss it. Tell command that it is
          here.
        </p>
        {heardAt}
      </li>
    );
  }
  const decide = (action: Schemas["Decision"]["action"]) =>
    settle(logged, incident, action).then(
      (isDone) => (isDone ? onDone() : tell(NO_BASE)),
      tellFailure,
    );
  const reading = readingOf(logged);
  const about = reading.fault ? undefined : doubtsAbout(reading, incident);
  const doubts = [...(about?.values() ?? [])];
  const causes =
    logged.cause && logged.cause !== doubts.join(" ") ? [logged.cause, ...doubts] : doubts;
  // The card says that one itself, in red.
  const notes = [...new Set(causes)].filter((cause) => cause !== about?.get("altered"));
  const awaited = logged.cause === NO_BASE && reading.copy?.reference;
  return (
    <Heard
      reading={reading}
      incident={incident}
      source={logged.text}
      notes={reading.fault ? (hasComeSince(reading, logged, log) ? [CAME] : []) : notes}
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
        <button type="button" onClick={() => decide("file")}>
          {doubts.length ? "File it anyway" : "File"}
        </button>
      )}
      {isPlainWords(reading) ? (
        <AsMessage incident={incident} heard={logged} />
      ) : (
        <button type="button" onClick={() => onCorrect(logged.text)}>
          Correct a copy
        </button>
      )}
      <button type="button" class="quiet" onClick={() => decide("dismiss")}>
        Dismiss
      </button>
      {heardAt}
    </Heard>
  );
}
