import { useMemo, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import {
  type Channel,
  LENGTHS,
  LONGEST,
  orRefusal,
  RelayError,
  SHORTEST,
  takesReadable,
} from "../relay/channels.ts";
import { type Split, split } from "../relay/splitting.ts";
import { Labelled, Switch } from "../shell/parts.tsx";
import { useRemembered } from "../shell/remembered.ts";
import { usePacked } from "./Packing.tsx";
import { Parts } from "./Parts.tsx";
import type { WayProps } from "./way.ts";

const SPARES = [0, 1, 2, 3, 5, 10];

type Style = "readable" | "packed";

const sizeOf = (parts: Split | RelayError) =>
  parts instanceof RelayError ? Number.POSITIVE_INFINITY : parts.texts.length;

/** How the string is cut for a channel, and whom it goes to. */
export function InParts({ kind, ...props }: WayProps & { kind: Channel["kind"] }) {
  const [typedLength, setTypedLength] = useRemembered("own-length", "140");
  const [station, setStation] = useRemembered(`station-${kind}`, "");
  const [spare, setSpare] = useState(0);
  const [chosen, setChosen] = useState<Style>();
  const length =
    kind === "own"
      ? Math.min(Math.max(Math.floor(Number(typedLength)) || 0, SHORTEST), LONGEST)
      : LENGTHS[kind];
  const [channel, { string }] = [{ kind, length }, props.outgoing];
  // For the longest, so that typing a length does not pack it again at each key.
  const { bytes, standIn } = usePacked(
    string,
    kind === "own" ? { kind, length: LONGEST } : channel,
  );
  const styles = useMemo(
    () =>
      bytes && {
        readable: orRefusal(() => split(string, channel, spare)),
        packed: bytes instanceof RelayError ? bytes : orRefusal(() => split(bytes, channel, spare)),
      },
    [string, bytes, length, spare],
  );
  if (!styles) return standIn;
  // Where it costs nothing, anyone can read it.
  const isFree = takesReadable(channel) && sizeOf(styles.readable) <= sizeOf(styles.packed);
  const style = chosen ?? (isFree ? "readable" : "packed");
  const parts = styles[style];
  const option = (each: Style, words: string): [Style, string] => [
    each,
    `${words}: ${styles[each] instanceof RelayError ? "not possible" : count(sizeOf(styles[each]), "message")}`,
  ];
  return (
    <>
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
              placeholder={kind === "sms" ? "Or choose when you text" : "For the log"}
              value={station}
              onInput={(event) => setStation(event.currentTarget.value)}
            />
          )}
        </Labelled>
      </div>
      {style === "packed" && takesReadable(channel) && (
        <p class="hint">
          Packed, to be short: only icsweb can read it. For a person, choose Readable below.
        </p>
      )}
      <Parts {...props} {...{ kind, style, station, parts }}>
        <Switch<Style>
          label="Style"
          value={style}
          options={[option("readable", "Readable"), option("packed", "Packed")]}
          onChange={setChosen}
        />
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
      </Parts>
    </>
  );
}
