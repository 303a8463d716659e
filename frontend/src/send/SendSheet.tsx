import "./send.css";

import { useEffect, useMemo, useState } from "preact/hooks";
import { codeName, problems } from "../catalogue/validation.ts";
import { type Mode, unknownCode } from "../catalogue/values.ts";
import { type Copy, decode, type Encoded, EncodeError, encode } from "../des/index.ts";
import { lazy } from "../shell/lazy.tsx";
import { useLive } from "../shell/live.ts";
import { Labelled, Messages, Notice, Switch } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import type { HeldForm } from "../store/forms.ts";
import { definitionHere } from "../store/incidents.ts";
import { noteShown, prepare } from "../store/outbox.ts";
import { isRating } from "../store/ratings.ts";
import { acknowledgedState, sendingsWith } from "../store/sendings.ts";
import { changesSince } from "./changes.ts";
import { erasures } from "./erasures.ts";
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

type Profile = "full" | "standard" | "changes";

const ABOUT = {
  full: "Every block but the pictures, with a reference and a check that shows if it was altered on the way.",
  standard:
    "Only the specification's own codes, for other ICS-DES software. It has no reference and no check.",
  changes: "Only what changed since the revision that was acknowledged.",
};

const LEFT_OUT = "This string leaves out:";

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
}: {
  held: HeldForm;
  mode: Mode;
  onClose(): void;
}) {
  const [prepared] = useState(() => prepare(held));
  const [way, setWay] = useState<keyof typeof WAYS>("whole");
  const [chosen, setChosen] = useState<Profile>();
  // If storage has failed, the alarm is already up, and the string matters all the more.
  useEffect(() => void noteShown(prepared).catch(() => {}), []);
  const found = useLive(
    async () =>
      changesSince(await acknowledgedState(held.id).catch(() => undefined), held, prepared) ?? null,
    held.id,
  );
  // A listener with a paper form could not tell which row a change belongs to.
  const changes = way === "voice" ? null : found;
  const profile =
    chosen === "changes" && !changes ? "full" : (chosen ?? (changes ? "changes" : "full"));
  const copy = { ...((profile === "changes" && changes) || prepared.copy), mode };
  const encoded = useMemo(
    () => attempt(copy, profile === "standard"),
    [profile, mode, JSON.stringify(copy.base)],
  );
  const profiles: [Profile, string][] = [
    ["full", "Full"],
    ["standard", "Standard"],
  ];
  return (
    <Sheet title={`${held.form} in ICS-DES`} onClose={onClose}>
      {isRating(held.form) && (
        <Notice tone="waiting">
          <strong>This is a rating of a person.</strong> Sent by radio or SMS, it can be read by
          whoever carries or overhears it. By sync it reaches only command.
        </Notice>
      )}
      <Labelled label="Send it as">
        {(id) => (
          <select
            id={id}
            value={way}
            onInput={(event) => setWay(event.currentTarget.value as keyof typeof WAYS)}
          >
            {Object.entries(WAYS).map(([each, words]) => (
              <option key={each} value={each}>
                {words}
              </option>
            ))}
          </select>
        )}
      </Labelled>
      <Switch<Profile>
        label="Profile"
        value={profile}
        options={changes ? [["changes", "Changes"], ...profiles] : profiles}
        onChange={setChosen}
      />
      <p class="hint">{ABOUT[profile]}</p>
      {encoded instanceof EncodeError ? (
        <Notice tone="problem">{encoded.message}</Notice>
      ) : (
        <Way
          way={way}
          held={held}
          prepared={prepared}
          encoded={encoded}
          isStandard={profile === "standard"}
        />
      )}
    </Sheet>
  );
}

function Way({
  way,
  held,
  prepared,
  encoded,
  isStandard,
}: Pick<WayProps, "held" | "prepared"> & {
  way: keyof typeof WAYS;
  encoded: Encoded;
  isStandard: boolean;
}) {
  const { string } = encoded;
  const reading = useMemo(() => decode(string)[0], [string]);
  const outgoing = { string, digest: reading?.digest ?? "", isStandard, channel: "" };
  const definition = definitionHere(held);
  // The codec knows an agency's field only by its code.
  const added = new Map(
    definition.fields.map(({ key }) => [
      codeName(unknownCode(key) ?? 0),
      definition.names.get(key),
    ]),
  );
  const missing = problems(definition, prepared.copy.values).filter(
    ({ kind }) => kind === "missing",
  );
  const sendings = useLive(() => sendingsWith({ formId: held.id }), held.id) ?? [];
  const cautions: [string, string[]][] = [
    [LEFT_OUT, encoded.leftOut.map((name) => added.get(name) ?? name)],
    [
      "A string cannot erase. Until both ends sync, the other end keeps these, so tell them:",
      erasures(held, prepared, sendings),
    ],
    [
      "You can send it as it is, but note:",
      [...missing.map(({ message }) => message), ...encoded.warnings],
    ],
  ];
  const props = {
    held,
    prepared,
    outgoing,
    answer: sendings.length > 0 && <Answer held={held} digest={outgoing.digest} />,
  };
  return (
    <>
      {cautions
        .filter(([, messages]) => messages.length)
        .map(([heading, messages]) => (
          <Notice key={heading} tone="waiting">
            <strong>{heading}</strong>
            <Messages
              messages={messages}
              most={heading === LEFT_OUT ? messages.length : undefined}
            />
          </Notice>
        ))}
      {way === "whole" && <WholeString {...props} />}
      {way === "qr" && <ByQr {...props} />}
      {way === "voice" && reading?.copy && <ByVoice {...props} copy={reading.copy} />}
      {way !== "whole" && way !== "qr" && way !== "voice" && (
        <InParts key={way} {...props} kind={way} />
      )}
    </>
  );
}
