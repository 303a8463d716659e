import "./desk.css";

import { Check, CircleHelp, ScanLine } from "lucide-preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { useImport } from "../files/OpenFile.tsx";
import { type Piece, piecesOf } from "../relay/pieces.ts";
import { NO_PACKER, packer } from "../send/packer.ts";
import { hasKeyboard } from "../shell/keyboard.ts";
import { useLive } from "../shell/live.ts";
import { Labelled, Notice, Paged, Title } from "../shell/parts.tsx";
import { Scanner } from "../shell/Scanner.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { radioLog } from "../store/transmissions.ts";
import { isUnsentFile } from "../unsent/format.ts";
import { Answers, type Owed, owedFor } from "./Answers.tsx";
import { Card } from "./Cards.tsx";
import { Inbox } from "./Inbox.tsx";
import { Log } from "./Log.tsx";
import { useNextButton } from "./next.ts";
import { PrintLog } from "./PrintLog.tsx";
import { usePasted } from "./pasted.ts";
import { type Action, type Assessed, assess, keep, take } from "./taking.ts";
import { isKeepable, itemsOf, without } from "./traffic.ts";

export function Desk({ incident }: { incident: Incident }) {
  const [text, changeText] = usePasted();
  const [station, setStation] = useState("");
  const [owed, setOwed] = useState<Owed[]>([]);
  const [isScanning, setScanning] = useState(false);
  const box = useRef<HTMLTextAreaElement>(null);
  const work = useNextButton();
  const underWay = useRef(new Set<Piece | string>());
  /** The answers to one paste stay together until something from the next is taken. */
  const isNewPaste = useRef(false);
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
  const backToBox = () => void (hasKeyboard() && box.current?.focus());
  useEffect(backToBox, []);

  /** Text leaves the box only once it is in the log. Says whether all of it is. */
  async function takeAll(chosen: Assessed[], action: Action): Promise<boolean> {
    // A double tap must not file twice.
    const markOf = ({ pieces: [first], message }: Assessed) => first ?? message?.held[0]?.id ?? "";
    const fresh = chosen.filter((item) => !underWay.current.has(markOf(item)));
    const [given, taken] = [[] as Owed[], [] as Assessed[]];
    for (const item of fresh) underWay.current.add(markOf(item));
    try {
      for (const item of fresh) {
        given.push(...owedFor(item, await take(item, action, station), station));
        taken.push(item);
      }
      backToBox();
    } catch (error) {
      for (const item of fresh) underWay.current.delete(markOf(item));
      tellFailure(error);
    }
    if (!taken.length) return false;
    changeText((now) =>
      without(
        now,
        taken.flatMap((item) => item.pieces),
      ),
    );
    const staysOwed = !isNewPaste.current;
    isNewPaste.current = false;
    setOwed((earlier) => [...(staysOwed ? earlier : []), ...given]);
    return taken.length === chosen.length;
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
  function write(change: (now: string) => string): void {
    isNewPaste.current = true;
    setOwed((all) => all.filter(({ isCopied }) => !isCopied));
    changeText(change);
  }
  const append = (more: string) => write((now) => `${now}\n${more}`.trimStart());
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
  const cards = (shown: Assessed[]) => (
    <Paged class="stack" items={shown}>
      {(item, index) => (
        <Card
          key={item.message?.key ?? index}
          item={item}
          source={text}
          desk={incident}
          station={station}
          onTake={(action) => takeAll([item], action)}
          onDone={backToBox}
        />
      )}
    </Paged>
  );
  const isAskedFor = ({ message }: Assessed) =>
    message?.missing.length && owed.some(({ held }) => held === message.key);

  return (
    <div class="page desk">
      <div class="page-head">
        <Title name="Radio desk" />
        <div class="buttons">
          <a class="aside" href="#/guide/radio-operator">
            <CircleHelp /> Guide
          </a>
          <PrintLog incident={incident} log={log} />
        </div>
      </div>
      <div class="panes">
        <div class="stack" ref={work}>
          <Labelled label="Text heard" hint="Paste or type it as it came, call signs and all.">
            {(id) => (
              <textarea
                ref={box}
                id={id}
                class="code"
                rows={3}
                spellcheck={false}
                autocapitalize="none"
                autocorrect="off"
                value={text}
                onPaste={pasted}
                onBeforeInput={(event) => keepOverwritten(event.currentTarget)}
                onInput={({ currentTarget: { value } }) => write(() => value)}
              />
            )}
          </Labelled>
          <div class="with-button">
            <Labelled label="Heard from">
              {(id) => (
                <input
                  id={id}
                  placeholder="Call sign, for the 309"
                  autocomplete="off"
                  value={station}
                  onInput={(event) => setStation(event.currentTarget.value)}
                />
              )}
            </Labelled>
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
          {cards(items.filter((item) => item.pieces.length))}
          <Answers
            owed={owed}
            incidentId={incident.id}
            onCopied={(copied) => {
              setOwed((all) =>
                all.map((each) => (each.text === copied ? { ...each, isCopied: true } : each)),
              );
              backToBox();
            }}
          />
          {cards(items.filter((item) => !item.pieces.length && !isAskedFor(item)))}
          <Inbox
            incident={incident}
            log={log}
            onDone={backToBox}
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
