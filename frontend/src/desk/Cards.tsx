/** One card for each thing that the desk has to deal with. */

import { Check, Inbox } from "lucide-preact";
import { shortTime } from "../catalogue/clock.ts";
import { count } from "../catalogue/display.ts";
import { requestParts, type Signal } from "../relay/signals.ts";
import { MeaningView } from "../send/MeaningView.tsx";
import { meaningOf } from "../send/signals.ts";
import { ToSend } from "../send/ToSend.tsx";
import { useLive } from "../shell/live.ts";
import { Notice } from "../shell/parts.tsx";
import { tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { lacksBase } from "../store/heard.ts";
import { decide } from "../store/outbox.ts";
import { AsMessage } from "./AsMessage.tsx";
import { Heard } from "./Heard.tsx";
import { type Action, type Assessed, decisionOn, NO_BASE } from "./taking.ts";
import { isKeepable, isPlainWords, missingFrom } from "./traffic.ts";

interface Props {
  item: Assessed;
  source: string;
  desk: Incident;
  station: string;
  onTake(action: Action): Promise<boolean>;
  /** The card has gone, and with it the button that had the focus. */
  onDone(): void;
}

export function Card(props: Props) {
  const { reading, pieces } = props.item;
  if (reading) return <StringCard {...props} />;
  return pieces[0]?.signal ? (
    <SignalCard {...props} signal={pieces[0].signal} />
  ) : (
    <IncompleteCard {...props} />
  );
}

function StringCard({ item, source, desk, station, onTake }: Props) {
  const { reading, copy, pieces, message, destination, doubts, repeats, isSuspect } = item;
  const isHeld = useLive(
    async () => copy && lacksBase(destination.id, copy),
    JSON.stringify([copy?.reference, copy?.base]),
  );
  if (!reading) return null;
  const notes = [...doubts].filter(([doubt]) => doubt !== "altered").map(([, words]) => words);
  if (repeats)
    notes.unshift(
      `A repeat: the same string was heard at ${shortTime(desk.time_zone, repeats.at)}.`,
    );
  if (isHeld) notes.unshift(NO_BASE);
  const place = doubts.size || destination !== desk ? ` in ${destination.name}` : "";
  const words = isHeld
    ? "Hold it and ask"
    : repeats
      ? "Log as a repeat"
      : `File${isSuspect ? " it anyway" : place}`;
  return (
    <Heard
      reading={reading}
      incident={destination}
      source={message?.string ?? source}
      notes={notes}
      isInBox
    >
      {copy && (
        <button
          type="button"
          class={isSuspect ? undefined : "primary"}
          onClick={() => onTake("file")}
        >
          <Check /> {words}
        </button>
      )}
      {repeats && !copy?.reference && (
        <button type="button" onClick={() => onTake("file_as_new")}>
          File as new
        </button>
      )}
      {pieces.every(isKeepable) && (
        <button
          type="button"
          class={copy && !isSuspect ? "quiet" : "primary"}
          onClick={() => onTake("keep")}
        >
          <Inbox /> Keep in the inbox
        </button>
      )}
      {isPlainWords(reading) && (
        <>
          <AsMessage
            incident={desk}
            heard={{ text: reading.text, station }}
            log={() => onTake("keep")}
          />
          <button type="button" onClick={() => onTake("note")}>
            Only log it
          </button>
        </>
      )}
      {message && (
        <small>
          Message {message.name}, joined from {count(message.total, "part")}
        </small>
      )}
    </Heard>
  );
}

function IncompleteCard({ item: { message, pieces }, desk, station, onTake, onDone }: Props) {
  if (!message) return null;
  const { name, total, missing, error, held } = message;
  async function dismiss(): Promise<void> {
    for (const part of held) await decide(desk.id, { ...decisionOn(part), action: "dismiss" });
  }
  return (
    <li class="card" data-testid="incomplete">
      <h2>
        Message {name}: {total - missing.length} of {count(total, "part")}
      </h2>
      {error && <Notice tone="problem">{error}</Notice>}
      {missing.length > 0 && (
        <>
          <p>{missingFrom(missing)} To ask again, send this back:</p>
          <ToSend
            text={requestParts(name, missing)}
            label="the request"
            incidentId={desk.id}
            station={station}
          />
        </>
      )}
      <div class="buttons">
        {pieces.length > 0 ? (
          <button type="button" class="primary" onClick={() => onTake("keep")}>
            <Inbox /> Hold for the rest
          </button>
        ) : (
          <>
            <small>Held since {shortTime(desk.time_zone, held[0]?.at ?? Date.now())}</small>
            <button type="button" class="quiet" onClick={() => dismiss().then(onDone, tellFailure)}>
              Dismiss
            </button>
          </>
        )}
      </div>
    </li>
  );
}

function SignalCard({ signal, desk, onTake }: Props & { signal: Signal }) {
  const meaning = useLive(() => meaningOf(signal, desk.id), JSON.stringify(signal));
  const isOurs = meaning?.formId && signal.kind === "receipt";
  return (
    <li class="card" data-testid="signal">
      <h2>{signal.kind === "receipt" ? "A receipt" : "A request"}</h2>
      {meaning && <MeaningView meaning={meaning} incidentId={desk.id} />}
      <div class="buttons">
        <button type="button" class="primary" onClick={() => onTake("file")}>
          <Check /> {isOurs ? "Mark it acknowledged" : "Log it"}
        </button>
        {meaning?.formId && (
          <a class="button" href={`#/form/${meaning.formId}`}>
            Open the form
          </a>
        )}
      </div>
    </li>
  );
}
