import { Check } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import encodeQR from "qr";
import { orRefusal, RelayError } from "../relay/channels.ts";
import { split } from "../relay/splitting.ts";
import { Notice } from "../shell/parts.tsx";
import { useOutcome } from "./Outcome.tsx";
import { usePacked } from "./Packing.tsx";
import type { WayProps } from "./way.ts";

/** Coarse enough for a poor camera at arm's length. */
const FRAME = { kind: "own", length: 240 } as const;
const FRAME_TIME = 500;
const QUIET_ZONE = 4;

/** Each frame is one part, and they go round until the other device has them all. */
export function ByQr(props: WayProps) {
  const { string } = props.outgoing;
  const { sent, status } = useOutcome(props);
  const [turn, setTurn] = useState(0);
  const { bytes, standIn } = usePacked(string, FRAME);
  const frames = useMemo(
    () =>
      bytes
        ? orRefusal(() => split(bytes instanceof RelayError ? string : bytes, FRAME).texts)
        : [],
    [bytes],
  );
  useEffect(() => {
    const timer = setInterval(() => setTurn((last) => last + 1), FRAME_TIME);
    return () => clearInterval(timer);
  }, []);
  if (frames instanceof RelayError) return <Notice tone="problem">{frames.message}</Notice>;
  const frame = frames[turn % frames.length];
  if (!frame) return standIn;
  const squares = encodeQR(frame, "raw", { border: QUIET_ZONE });
  const path = squares
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")))
    .join("");
  return (
    <>
      <svg
        class="qr"
        viewBox={`0 0 ${squares.length} ${squares.length}`}
        role="img"
        aria-label="QR code of the form"
      >
        <path d={path} />
      </svg>
      <p class="hint qr-caption">
        On the other device, open the radio desk and tap Scan QR.
        {frames.length > 1 &&
          ` Hold it there: this is code ${(turn % frames.length) + 1} of ${frames.length}.`}
      </p>
      {props.answer}
      <div class="sheet-foot stack">
        {status}
        <button type="button" class="primary" onClick={() => sent("Noted.", "QR code")}>
          <Check /> It was scanned
        </button>
      </div>
    </>
  );
}
