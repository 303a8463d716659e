import "./desk.css";

import { Check, ScanLine } from "lucide-preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { headlineOf } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import { useImport } from "../files/OpenFile.tsx";
import { NO_PACKER, packer } from "../relay/packer.ts";
import { type Piece, piecesOf } from "../relay/pieces.ts";
import { ToSend } from "../send/MeaningView.tsx";
import { useLive } from "../shell/live.ts";
import { Labelled, Notice, Paged, Title } from "../shell/parts.tsx";
import { Scanner } from "../shell/Scanner.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { isRating } from "../store/ratings.ts";
import { radioLog } from "../store/transmissions.ts";
import { isUnsentFile } from "../unsent/format.ts";
import { Card } from "./Cards.tsx";
import { Inbox, Log } from "./Log.tsx";
import { usePasted } from "./pasted.ts";
import { type Action, type Assessed, assess, keep, take } from "./taking.ts";
import { isKeepable, itemsOf, without } from "./traffic.ts";

export function Desk({ incident }: { incident: Incident }) {
  const [text, changeText] = usePasted();
  const [station, setStation] = useState("");
  const [answers, setAnswers] = useState<[text: string, about: string][]>([]);
  const [isScanning, setScanning] = useState(false);
  const box = useRef<HTMLTextAreaElement>(null);
  const underWay = useRef(new Set<Piece | string>());
  const log = useLive(() => radioLog(incident.id), incident.id) ?? [];
  const pieces = useMemo(() => (text.trim() ? piecesOf(text) : []), [text]);
  const hasParts = pieces.some(({ part }) => part) || log.some(({ state }) => state === "part");
  const loaded = hasParts ? packer() : undefined;
  const items = itemsOf(pieces, log, loaded === "failed" ? undefined : loaded).map((item) =>
    assess(item, incident, log),
  );
  const sound = items.filter(({ copy, isSuspect }) => copy && !isSuspect);
  const joinedCount = items.filter(({ message, reading }) => message && reading).length;
  useEffect(() => setScanning(false), [joinedCount]);

  /** Text leaves the box only once it is in the log. */
  async function takeAll(chosen: Assessed[], action: Action): Promise<void> {
    // A double tap must not file twice.
    const markOf = ({ pieces: [first], message }: Assessed) => first ?? message?.held[0]?.id ?? "";
    const fresh = chosen.filter((item) => !underWay.current.has(markOf(item)));
    const [given, taken] = [new Map<string, string>(), [] as Piece[]];
    for (const item of fresh) underWay.current.add(markOf(item));
    try {
      for (const item of fresh) {
        const answer = await take(item, action, station);
        if (answer && item.copy)
          given.set(
            answer,
            `${answer.startsWith("QXA") ? "Receipt" : "Request"} for the ${item.copy.form}: ${isRating(item.copy.form) ? "a rating" : headlineOf(definitionOf(item.copy.form), item.copy.values)}`,
          );
        taken.push(...item.pieces);
      }
      // With a keyboard, the next message can be pasted at once. On a tablet it would raise one.
      if (matchMedia("(pointer: fine)").matches) box.current?.focus();
    } catch (error) {
      for (const item of fresh) underWay.current.delete(markOf(item));
      tellFailure(error);
    }
    if (taken.length) changeText((now) => without(now, taken));
    if (fresh.length) setAnswers([...given]);
  }

  /** A message that is pasted over or deleted whole is logged, so that none is lost. */
  function keepOverwritten({ selectionStart, selectionEnd }: HTMLTextAreaElement): void {
    let offset = 0;
    for (const piece of pieces) {
      const [start, end] = [offset + piece.text.search(/\S/), offset + piece.text.trimEnd().length];
      offset += piece.text.length;
      if (selectionStart > start || selectionEnd < end || !isKeepable(piece)) continue;
      keep(piece, incident.id, station).then(
        () => tell("The text that was there is kept, below."),
        tellFailure,
      );
    }
  }
  const append = (more: string) => changeText((now) => `${now}\n${more}`.trimStart());
  const files = useImport(incident, append);
  /** A file of unsent forms that is pasted whole holds more than its strings. */
  function pasted(event: ClipboardEvent): void {
    const whole = event.clipboardData?.getData("text/plain") ?? "";
    if (!isUnsentFile(whole) || !whole.includes("-----BEGIN")) return;
    event.preventDefault();
    files.open([new File([whole], "The pasted file")]);
  }
  function scanned(result: string | Error): void {
    if (result instanceof Error) {
      setScanning(false);
      tell("The camera could not be opened. Allow it in the browser.");
    } else if (!text.includes(result)) {
      append(result);
    }
  }

  return (
    <div class="page desk">
      <Title name="Radio desk" />
      <div class="panes">
        <div class="stack">
          <Labelled
            label="Text heard"
            hint="Paste or type it as it came: strings, parts in any order, receipts. Call signs and greetings are fine."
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
                onPaste={pasted}
                onBeforeInput={(event) => keepOverwritten(event.currentTarget)}
                onInput={({ currentTarget: { value } }) => changeText(() => value)}
              />
            )}
          </Labelled>
          <div class="with-button">
            <input
              aria-label="Heard from"
              placeholder="From station, for the 309"
              value={station}
              onInput={(event) => setStation(event.currentTarget.value)}
            />
            <button type="button" onClick={() => setScanning(!isScanning)}>
              <ScanLine /> {isScanning ? "Stop" : "Scan QR"}
            </button>
            {files.button}
          </div>
          {files.status}
          {isScanning && <Scanner onResult={scanned} />}
          {loaded === "failed" && <Notice tone="problem">{NO_PACKER}</Notice>}
          {sound.length > 1 && (
            <button type="button" class="primary" onClick={() => takeAll(sound, "file")}>
              <Check /> File all {sound.length} readable strings
            </button>
          )}
          <Paged class="stack" items={items}>
            {(item, index) => (
              <Card
                key={item.message?.key ?? index}
                item={item}
                source={text}
                desk={incident}
                station={station}
                onTake={(action) => takeAll([item], action)}
              />
            )}
          </Paged>
          {answers.length > 0 && (
            <section class="card" aria-label="Answer" role="status">
              <h2>Logged. Send this back</h2>
              {answers.map(([answer, about]) => (
                <div key={answer}>
                  <p class="hint">{about}</p>
                  <ToSend text={answer} label={answer} incidentId={incident.id} station={station} />
                </div>
              ))}
            </section>
          )}
          <Inbox
            incident={incident}
            log={log}
            onCorrect={(kept) => {
              append(kept.trim());
              box.current?.focus();
            }}
          />
        </div>
        <Log incident={incident} log={log} />
      </div>
    </div>
  );
}
