import { useEffect, useMemo, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { type Channel, orRefusal, RelayError } from "../relay/channels.ts";
import { packFor } from "../relay/splitting.ts";
import { Notice } from "../shell/parts.tsx";
import { NO_PACKER, packer } from "./packer.ts";

/** Characters. Past this, packing holds the screen up for seconds, so it waits to be asked for. */
const PACKED_UNASKED = 50_000;

/** Until there are `bytes`, `standIn` is what to show. */
export function usePacked(string: string, channel: Channel) {
  const loaded = packer();
  const [isAsked, setAsked] = useState(false);
  const [isDue, setDue] = useState(false);
  // A step behind, so that "Packing…" is on screen first.
  useEffect(() => setDue(isAsked), [isAsked]);
  const isShort = string.length <= PACKED_UNASKED;
  const bytes = useMemo(() => {
    if (!loaded || !(isShort || isDue)) return undefined;
    if (loaded === "failed") return new RelayError(NO_PACKER);
    return orRefusal(() => packFor(channel, string, loaded));
  }, [string, loaded, isDue]);
  const standIn =
    isShort || isAsked ? (
      <p class="hint" role="status">
        Packing…
      </p>
    ) : (
      <Notice tone="waiting">
        <p>
          This string has {count([...string].length, "character")}. Cutting it up can take a minute,
          and it may not fit the limit of 999 parts. It would go better by sync, or in a file.
        </p>
        <button type="button" onClick={() => setAsked(true)}>
          Cut it up anyway
        </button>
      </Notice>
    );
  return { bytes, standIn };
}
