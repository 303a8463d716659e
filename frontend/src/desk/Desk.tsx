import "./desk.css";

import { Check, Inbox as InboxIcon } from "lucide-preact";
import { useMemo, useRef } from "preact/hooks";
import { shortTime } from "../catalogue/clock.ts";
import { count } from "../catalogue/display.ts";
import { TOO_LONG } from "../des/decode.ts";
import { decode, type Reading } from "../des/index.ts";
import { useLive } from "../shell/live.ts";
import { Labelled, Paged, Title } from "../shell/parts.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident, Schemas } from "../store/database.ts";
import { incidents } from "../store/incidents.ts";
import { logTransmission } from "../store/outbox.ts";
import { type Logged, radioLog } from "../store/transmissions.ts";
import { type Doubt, destinationOf, doubtsAbout, firstHearing } from "./doubts.ts";
import { Heard } from "./Heard.tsx";
import { Inbox, Log } from "./Log.tsx";
import { usePasted } from "./pasted.ts";

type Action = NonNullable<Schemas["NewTransmission"]["action"]>;

function assess(reading: Reading, desk: Incident, log: Logged[]) {
  const copy = reading.fault ? undefined : reading.copy;
  const destination = copy ? destinationOf(copy, desk, incidents.value) : desk;
  const doubts = copy ? doubtsAbout(reading, destination) : new Map<Doubt, string>();
  const repeats = copy && destination === desk ? firstHearing(reading, log) : undefined;
  // These two need the operator's word on the one string, so File all passes them by.
  const isSuspect = doubts.has("altered") || doubts.has("other_mode");
  return { reading, destination, doubts, repeats, isSuspect, isReadable: Boolean(copy) };
}

type Assessed = ReturnType<typeof assess>;

const isKeepable = ({ fault, text }: Reading) => fault?.cause !== TOO_LONG && text.trim() !== "";

export function Desk({ incident }: { incident: Incident }) {
  const [text, changeText] = usePasted();
  const box = useRef<HTMLTextAreaElement>(null);
  const underWay = useRef(new Set<Reading>());
  const log = useLive(() => radioLog(incident.id), incident.id) ?? [];
  const readings = useMemo(() => (text.trim() ? decode(text) : []), [text]);
  const heard = readings.map((reading) => assess(reading, incident, log));
  const sound = heard.filter(({ isReadable, isSuspect }) => isReadable && !isSuspect);

  /** Text leaves the box only once it is in the log. */
  async function take(chosen: Assessed[], action: Action): Promise<void> {
    // A double tap must not file twice.
    const fresh = chosen.filter(({ reading }) => !underWay.current.has(reading));
    for (const { reading } of fresh) underWay.current.add(reading);
    try {
      for (const { reading, destination, doubts } of fresh) {
        await logTransmission(destination.id, {
          text: reading.text,
          action,
          accepted: [...doubts.keys()],
        });
        changeText((now) => without(now, reading.text));
      }
      if (fresh.length)
        tell(action === "keep" ? "Kept in the inbox." : `Filed ${count(fresh.length, "string")}.`);
      // With a keyboard, the next message can be pasted at once. On a tablet it would raise one.
      if (matchMedia("(pointer: fine)").matches) box.current?.focus();
    } catch (error) {
      for (const { reading } of fresh) underWay.current.delete(reading);
      tellFailure(error);
    }
  }

  /** A message that is pasted over or deleted whole goes to the inbox, so that none is lost. */
  function keepOverwritten({ selectionStart, selectionEnd }: HTMLTextAreaElement): void {
    let offset = 0;
    for (const reading of readings) {
      const [start, end] = [
        offset + reading.text.search(/\S/),
        offset + reading.text.trimEnd().length,
      ];
      offset += reading.text.length;
      if (selectionStart > start || selectionEnd < end || !isKeepable(reading)) continue;
      logTransmission(incident.id, { text: reading.text, action: "keep" }).then(
        () => tell("The text that was there is kept in the inbox."),
        tellFailure,
      );
    }
  }

  return (
    <div class="page desk">
      <Title name="Radio desk" />
      <div class="panes">
        <div class="stack">
          <Labelled
            label="Text heard"
            hint="Paste or type it as it came. Call signs, greetings and several strings are fine."
          >
            {(id) => (
              <textarea
                ref={box}
                id={id}
                class="code"
                rows={4}
                spellcheck={false}
                autocapitalize="none"
                autocorrect="off"
                value={text}
                onBeforeInput={(event) => keepOverwritten(event.currentTarget)}
                onInput={({ currentTarget: { value } }) => changeText(() => value)}
              />
            )}
          </Labelled>
          {sound.length > 1 && (
            <button type="button" class="primary" onClick={() => take(sound, "file")}>
              <Check /> File all {sound.length} readable strings
            </button>
          )}
          <Paged class="stack" items={heard}>
            {(each, index) => (
              <Pasted
                key={index}
                heard={each}
                source={text}
                desk={incident}
                onTake={(action) => take([each], action)}
              />
            )}
          </Paged>
          <Inbox
            incident={incident}
            log={log}
            onCorrect={(kept) => {
              changeText((now) => `${now}\n${kept.trim()}`.trimStart());
              box.current?.focus();
            }}
          />
        </div>
        <Log incident={incident} log={log} />
      </div>
    </div>
  );
}

/** By whole readings: the same characters may also stand inside a longer message. */
function without(text: string, piece: string): string {
  const pieces = decode(text).map((reading) => reading.text);
  const index = pieces.findIndex((each) => each.trim() === piece.trim());
  return pieces
    .filter((_, place) => place !== index)
    .join("")
    .replace(/^[\r\n]+/, "");
}

function Pasted({
  heard,
  source,
  desk,
  onTake,
}: {
  heard: Assessed;
  source: string;
  desk: Incident;
  onTake(action: Action): void;
}) {
  const { reading, destination, doubts, repeats, isReadable, isSuspect } = heard;
  const notes = [...doubts].filter(([doubt]) => doubt !== "altered").map(([, words]) => words);
  if (repeats)
    notes.unshift(
      `A repeat: the same string was heard at ${shortTime(desk.time_zone, repeats.at)}.`,
    );
  const place = doubts.size || destination !== desk ? ` in ${destination.name}` : "";
  const words = repeats ? "Log as a repeat" : `File${isSuspect ? " it anyway" : place}`;
  return (
    <Heard reading={reading} incident={destination} source={source} notes={notes}>
      {isReadable && (
        <button
          type="button"
          class={isSuspect ? undefined : "primary"}
          onClick={() => onTake("file")}
        >
          <Check /> {words}
        </button>
      )}
      {repeats && !reading.copy?.reference && (
        <button type="button" onClick={() => onTake("file_as_new")}>
          File as new
        </button>
      )}
      {isKeepable(reading) && (
        <button
          type="button"
          class={isReadable && !isSuspect ? "quiet" : "primary"}
          onClick={() => onTake("keep")}
        >
          <InboxIcon /> Keep in the inbox
        </button>
      )}
    </Heard>
  );
}
