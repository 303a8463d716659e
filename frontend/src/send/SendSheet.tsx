import "./send.css";

import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Mode } from "../catalogue/values.ts";
import { type Copy, decode, type Encoded, EncodeError, encode } from "../des/index.ts";
import { lazy } from "../shell/lazy.tsx";
import { useLive } from "../shell/live.ts";
import { Labelled, Notice, Switch } from "../shell/parts.tsx";
import { useRemembered } from "../shell/remembered.ts";
import { Sheet } from "../shell/Sheet.tsx";
import type { HeldForm } from "../store/forms.ts";
import { noteShown, prepare } from "../store/outbox.ts";
import { isRating } from "../store/ratings.ts";
import { acknowledgedState, sendingsWith } from "../store/sendings.ts";
import { Cautions } from "./Cautions.tsx";
import { changesSince } from "./changes.ts";
import { WholeString } from "./WholeString.tsx";
import type { WayProps } from "./way.ts";

const InParts = lazy(async () => (await import("./InParts.tsx")).InParts);
const ByQr = lazy(async () => (await import("./ByQr.tsx")).ByQr);
const ByVoice = lazy(async () => (await import("./ByVoice.tsx")).ByVoice);
const Answer = lazy(async () => (await import("./Answer.tsx")).Answer);

const WAYS = {
  whole: "One readable string",
  sms: "Text messages (SMS)",
  aprs: "APRS",
  meshtastic: "Meshtastic",
  letters: "Letters: JS8Call, RTTY, Morse",
  own: "Parts of another length",
  qr: "QR code, to another device",
  voice: "Voice script",
};
type WayName = keyof typeof WAYS;

const PROFILES = {
  changes: ["Changes", "Only the changes", "What changed since their last receipt."],
  full: [
    "Full",
    "The whole form",
    "Every block but the pictures, with a check that shows if it was altered on the way.",
  ],
  standard: [
    "Standard",
    "Standard codes only",
    "For other ICS-DES software. It has no reference and no check.",
  ],
} as const;
type Profile = keyof typeof PROFILES;

function attempt(copy: Copy, standard: boolean): Encoded | EncodeError {
  try {
    return encode(copy, { standard });
  } catch (error) {
    if (error instanceof EncodeError) return error;
    throw error;
  }
}

/** The form as it was when the sheet opened: the string does not change under someone's voice. */
export function SendSheet({
  held,
  mode,
  onClose,
  children,
}: {
  held: HeldForm;
  mode: Mode;
  onClose(): void;
  children?: ComponentChildren;
}) {
  const [prepared] = useState(() => prepare(held));
  // The next message most likely goes as the last one did.
  const [usual, setUsual] = useRemembered<WayName>("way", "whole");
  const [way, setWay] = useState(usual);
  const [chosen, setChosen] = useState<Profile>();
  // If storage has failed, the alarm is already up, and the string matters all the more.
  useEffect(() => void noteShown(prepared).catch(() => {}), []);
  const acknowledged = useLive(() => acknowledgedState(held.id).catch(() => undefined), held.id);
  // This very string's receipt must not turn it into another, which would look unsent.
  const base = useRef(acknowledged);
  if (acknowledged?.number !== prepared.revision.number) base.current = acknowledged;
  const found = useMemo(() => changesSince(base.current, held, prepared), [base.current]);
  // A listener with a paper form could not tell which row a change belongs to.
  const changes = way === "voice" ? null : found;
  const offered: Profile[] = changes ? ["changes", "full", "standard"] : ["full", "standard"];
  const profile = offered.find((each) => each === chosen) ?? (offered[0] as Profile);
  const [, summary, about] = PROFILES[profile];
  const copy = { ...((profile === "changes" && changes) || prepared.copy), mode };
  const encoded = useMemo(
    () => attempt(copy, profile === "standard"),
    [profile, mode, JSON.stringify(copy.base)],
  );
  return (
    <Sheet title={`${held.form} by radio or text`} onClose={onClose}>
      {children}
      {isRating(held.form) && (
        <Notice tone="waiting">
          <strong>This is a rating of a person.</strong> Sent by radio or SMS, it can be read by
          whoever carries or overhears it. By sync it reaches only command.
        </Notice>
      )}
      <div>
        <Labelled label="Send it as">
          {(id) => (
            <select
              id={id}
              value={way}
              onInput={(event) => setWay(event.currentTarget.value as WayName)}
            >
              {Object.entries(WAYS).map(([each, words]) => (
                <option key={each} value={each}>
                  {words}
                </option>
              ))}
            </select>
          )}
        </Labelled>
        <details class="profile" data-testid="profile">
          <summary>{summary}</summary>
          <Switch<Profile>
            label="Profile"
            value={profile}
            options={offered.map((each) => [each, PROFILES[each][0]])}
            onChange={setChosen}
          />
          <p class="hint">{about}</p>
        </details>
      </div>
      {encoded instanceof EncodeError ? (
        <Notice tone="problem">{encoded.message}</Notice>
      ) : (
        <Way
          {...{ way, held, prepared, encoded }}
          isStandard={profile === "standard"}
          onSent={() => setUsual(way)}
          onText={() => setWay("sms")}
        />
      )}
    </Sheet>
  );
}

function Way({
  way,
  encoded,
  isStandard,
  onText,
  ...given
}: Pick<WayProps, "held" | "prepared" | "onSent"> & {
  way: WayName;
  encoded: Encoded;
  isStandard: boolean;
  onText(): void;
}) {
  const [{ string }, { held }] = [encoded, given];
  const reading = useMemo(() => decode(string)[0], [string]);
  const outgoing = { string, digest: reading?.digest ?? "", isStandard, channel: "" };
  const sendings = useLive(() => sendingsWith({ formId: held.id }), held.id) ?? [];
  const props = {
    ...given,
    outgoing,
    answer: sendings.length > 0 && <Answer held={held} digest={outgoing.digest} />,
  };
  return (
    <>
      <Cautions {...given} encoded={encoded} sendings={sendings} />
      {way === "whole" && <WholeString {...props} onText={onText} />}
      {way === "qr" && <ByQr {...props} />}
      {way === "voice" && reading?.copy && <ByVoice {...props} copy={reading.copy} />}
      {way !== "whole" && way !== "qr" && way !== "voice" && (
        <InParts key={way} {...props} kind={way} />
      )}
    </>
  );
}
