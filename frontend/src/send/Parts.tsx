import { Check, Copy, MessageSquare } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { type Channel, RelayError } from "../relay/channels.ts";
import type { Split } from "../relay/splitting.ts";
import { hasKeyboard } from "../shell/keyboard.ts";
import { useLive } from "../shell/live.ts";
import { Notice, Paged } from "../shell/parts.tsx";
import { sendingsWith } from "../store/sendings.ts";
import { Copyable } from "./Copyable.tsx";
import { copyText } from "./clipboard.ts";
import { logSending, NOT_COPIED, NOT_LOGGED, type WayProps } from "./way.ts";

const NAMES = {
  sms: "SMS",
  aprs: "APRS",
  meshtastic: "Meshtastic",
  letters: "Letters",
  own: "Parts",
};

interface Props extends WayProps {
  kind: Channel["kind"];
  style: string;
  station: string;
  parts: Split | RelayError;
  /** The choices that cut it another way. */
  children: ComponentChildren;
}

/** The parts, each ticked off as it goes. The foot always offers the next one. */
export function Parts({ kind, style, station, parts, children, ...props }: Props) {
  const { prepared, outgoing, answer } = props;
  const { name, texts } = parts instanceof RelayError ? { name: "", texts: [] } : parts;
  const [trouble, setTrouble] = useState("");
  // Where storage has failed, the next part must still be offered.
  const [unlogged, setUnlogged] = useState<string[]>([]);
  const ticked = useLive(
    async () =>
      (await sendingsWith({ name })).find(({ revisionId }) => revisionId === prepared.revision.id)
        ?.ticked,
    name,
  );
  const areSent = texts.map(
    (text, place) => Boolean(ticked?.includes(place)) || unlogged.includes(text),
  );
  const next = areSent.indexOf(false);
  const [hasTicked, setHasTicked] = useState(false);
  const isDone = hasTicked && next < 0 && Boolean(answer);
  // Their answer is the next step, and lies below the parts.
  useEffect(() => {
    const box = isDone && document.querySelector<HTMLElement>(".sheet .answer input");
    if (box) box.scrollIntoView({ block: "center" });
    if (box && hasKeyboard()) box.focus();
  }, [isDone]);

  async function tick(place: number, isTicked = true): Promise<void> {
    const channel = `${NAMES[kind]}, ${count(texts.length, `${style} part`)}`;
    const isLogged = await logSending(
      props,
      { ...outgoing, channel, station, name, parts: texts },
      { [place]: isTicked },
    );
    setHasTicked(true);
    setTrouble(isLogged ? "" : NOT_LOGGED);
    setUnlogged((known) =>
      texts.filter((text, at) => (at === place ? isTicked && !isLogged : known.includes(text))),
    );
  }
  async function copyNext(): Promise<void> {
    if (await copyText(texts[next] ?? "")) await tick(next);
    else setTrouble(NOT_COPIED);
  }
  const texting = (place: number) =>
    `sms:${station.replace(/[^+\d]/g, "")}?&body=${encodeURIComponent(texts[place] ?? "")}`;
  return (
    <>
      {parts instanceof RelayError && <Notice tone="problem">{parts.message}</Notice>}
      <Paged class="stack" items={texts}>
        {(text, place) => (
          <li key={text} data-testid="part" class={areSent[place] ? "ticked" : undefined}>
            <Copyable text={text} label={`part ${place + 1}`} onCopied={() => tick(place)}>
              <label class="tick-off">
                <input
                  type="checkbox"
                  checked={areSent[place]}
                  onClick={() => tick(place, !areSent[place])}
                />
                Part {place + 1} sent
              </label>
              {kind === "sms" && (
                <a
                  class="button"
                  aria-label={`Text part ${place + 1}`}
                  href={texting(place)}
                  onClick={() => tick(place)}
                >
                  <MessageSquare /> Text
                </a>
              )}
            </Copyable>
          </li>
        )}
      </Paged>
      {answer}
      {children}
      {texts.length > 0 && (
        <div class="sheet-foot stack">
          {trouble && <Notice tone="problem">{trouble}</Notice>}
          <p role="status" class={next < 0 ? "done" : "progress"}>
            {next < 0 && <Check />}
            Message {name}: {areSent.filter(Boolean).length} of {texts.length} sent
          </p>
          {next >= 0 &&
            (kind === "sms" ? (
              <a class="button primary" href={texting(next)} onClick={() => tick(next)}>
                <MessageSquare /> Text part {next + 1} of {texts.length}
              </a>
            ) : (
              <button type="button" class="primary" onClick={copyNext}>
                <Copy /> Copy part {next + 1} of {texts.length}
              </button>
            ))}
        </div>
      )}
    </>
  );
}
