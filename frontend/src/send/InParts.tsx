import { MessageSquare } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import {
  type Channel,
  LENGTHS,
  LONGEST,
  RelayError,
  SHORTEST,
  takesReadable,
} from "../relay/channels.ts";
import { NO_PACKER, packer } from "../relay/packer.ts";
import { type Split, split } from "../relay/splitting.ts";
import { useLive } from "../shell/live.ts";
import { Labelled, Notice, Paged, Switch } from "../shell/parts.tsx";
import { sendingsWith } from "../store/sendings.ts";
import { Copyable } from "./Copyable.tsx";
import { logSending, NOT_LOGGED, type WayProps } from "./way.ts";

const NAMES = {
  sms: "SMS",
  aprs: "APRS",
  meshtastic: "Meshtastic",
  letters: "Letters",
  own: "Parts",
};
const SPARES = [0, 1, 2, 3, 5, 10];

/** Kept on the device, since the next message most likely goes the same way. */
function useRemembered(key: string, usual: string): [string, (value: string) => void] {
  const [value, setValue] = useState(() => localStorage.getItem(key) ?? usual);
  return [
    value,
    (next) => {
      setValue(next);
      localStorage.setItem(key, next);
    },
  ];
}

function attempt(...given: Parameters<typeof split>): Split | string {
  try {
    return split(...given);
  } catch (error) {
    if (error instanceof RelayError) return error.message;
    throw error;
  }
}

export function InParts({
  prepared,
  outgoing,
  answer,
  kind,
}: WayProps & { kind: Channel["kind"] }) {
  const [typedLength, setTypedLength] = useRemembered("own-length", "140");
  const [station, setStation] = useRemembered(`station-${kind}`, "");
  const [spare, setSpare] = useState(0);
  const [chosen, setChosen] = useState<"readable" | "packed">();
  const [isLogged, setLogged] = useState(true);
  const length =
    kind === "own"
      ? Math.min(Math.max(Math.floor(Number(typedLength)) || 0, SHORTEST), LONGEST)
      : LENGTHS[kind];
  const [channel, { string }, loaded] = [{ kind, length }, outgoing, packer()];
  const bytes = useMemo(
    () => (typeof loaded === "object" ? loaded.pack(string) : undefined),
    [loaded, string],
  );
  const { readable, packed } = useMemo(
    () => ({
      readable: attempt(string, channel, spare),
      packed: bytes ? attempt(bytes, channel, spare) : NO_PACKER,
    }),
    [string, bytes, length, spare],
  );
  const size = (each: Split | string) =>
    typeof each === "string" ? Number.POSITIVE_INFINITY : each.texts.length;
  // Where it costs nothing, anyone can read it.
  const style =
    chosen ?? (takesReadable(channel) && size(readable) <= size(packed) ? "readable" : "packed");
  const parts = style === "readable" ? readable : packed;
  const name = typeof parts === "string" ? "" : parts.name;
  const ticked =
    useLive(
      async () =>
        (await sendingsWith({ name })).find(({ revisionId }) => revisionId === prepared.revision.id)
          ?.ticked ?? [],
      name,
    ) ?? [];
  if (!loaded)
    return (
      <p class="hint" role="status">
        Packing…
      </p>
    );

  async function tick(texts: string[], place: number, isTicked: boolean): Promise<void> {
    const how = `${NAMES[kind]}, ${count(texts.length, `${style} part`)}`;
    setLogged(
      await logSending(
        prepared,
        { ...outgoing, channel: how, station, name, parts: texts },
        { [place]: isTicked },
      ),
    );
  }
  const label = (words: string, each: Split | string) =>
    `${words}: ${typeof each === "string" ? "not possible" : count(size(each), "message")}`;
  return (
    <>
      <Switch<"readable" | "packed">
        label="Style"
        value={style}
        options={[
          ["readable", label("Readable", readable)],
          ["packed", label("Packed", packed)],
        ]}
        onChange={setChosen}
      />
      <div class="side-by-side">
        {kind === "own" && (
          <Labelled label={`Length, ${SHORTEST} to ${LONGEST}`}>
            {(id) => (
              <input
                id={id}
                inputMode="numeric"
                value={typedLength}
                onInput={(event) => setTypedLength(event.currentTarget.value)}
              />
            )}
          </Labelled>
        )}
        <Labelled label={kind === "sms" ? "To number" : "To station"}>
          {(id) => (
            <input
              id={id}
              inputMode={kind === "sms" ? "tel" : undefined}
              value={station}
              onInput={(event) => setStation(event.currentTarget.value)}
            />
          )}
        </Labelled>
        <Labelled label="Spare parts">
          {(id) => (
            <select
              id={id}
              value={spare}
              onInput={(event) => setSpare(Number(event.currentTarget.value))}
            >
              {SPARES.map((each) => (
                <option key={each} value={each}>
                  {each ? `${each}: any ${each} may be lost` : "None"}
                </option>
              ))}
            </select>
          )}
        </Labelled>
      </div>
      {typeof parts === "string" ? (
        <Notice tone="problem">{parts}</Notice>
      ) : (
        <Paged class="stack" items={parts.texts}>
          {(text, place) => (
            <li key={text} data-testid="part" class={ticked.includes(place) ? "ticked" : undefined}>
              <Copyable
                text={text}
                label={`part ${place + 1}`}
                onCopied={() => tick(parts.texts, place, true)}
              >
                <label class="tick-off">
                  <input
                    type="checkbox"
                    checked={ticked.includes(place)}
                    onClick={() => tick(parts.texts, place, !ticked.includes(place))}
                  />
                  Part {place + 1} sent
                </label>
                <a
                  class="button"
                  aria-label={`Text part ${place + 1}`}
                  href={`sms:${kind === "sms" ? station.replace(/[^+\d]/g, "") : ""}?&body=${encodeURIComponent(text)}`}
                  onClick={() => tick(parts.texts, place, true)}
                >
                  <MessageSquare /> Text
                </a>
              </Copyable>
            </li>
          )}
        </Paged>
      )}
      {answer}
      {typeof parts !== "string" && (
        <div class="sheet-foot" role="status">
          {isLogged ? (
            <strong>
              Message {name}: {ticked.filter((place) => place < size(parts)).length} of{" "}
              {size(parts)} sent
            </strong>
          ) : (
            <Notice tone="problem">{NOT_LOGGED}</Notice>
          )}
        </div>
      )}
    </>
  );
}
