import "./send.css";

import { Check, Copy as CopyIcon, Mic, Share2 } from "lucide-preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { codeName, problems } from "../catalogue/validation.ts";
import { type Mode, unknownCode } from "../catalogue/values.ts";
import { type Copy, type Encoded, EncodeError, encode } from "../des/index.ts";
import { Messages, Notice, Switch } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import type { HeldForm } from "../store/forms.ts";
import { definitionHere } from "../store/incidents.ts";
import { describeStorageError } from "../store/keystrokes.ts";
import { noteShown, prepare, send } from "../store/outbox.ts";
import { copyText } from "./clipboard.ts";
import { erasures } from "./erasures.ts";

function attempt(copy: Copy, standard: boolean): Encoded | EncodeError {
  try {
    return encode(copy, { standard });
  } catch (error) {
    if (error instanceof EncodeError) return error;
    throw error;
  }
}

/** The form as it was when the sheet opened: the string does not change under someone's voice. */
export function StringSheet({
  held,
  mode,
  onClose,
}: {
  held: HeldForm;
  mode: Mode;
  onClose(): void;
}) {
  const [prepared] = useState(() => prepare(held));
  const [isStandard, setStandard] = useState(false);
  const [outcome, setOutcome] = useState<{ string: string; words: string; isProblem?: boolean }>();
  const logged = useRef(new Set<string>());
  const shown = useRef<HTMLParagraphElement>(null);
  const encoded = useMemo(
    () => attempt({ ...prepared.copy, mode }, isStandard),
    [isStandard, mode],
  );
  // If storage has failed, the alarm is already up, and the string matters all the more.
  useEffect(() => void noteShown(prepared).catch(() => {}), []);
  const string = encoded instanceof EncodeError ? "" : encoded.string;
  const missing = problems(definitionHere(held), prepared.copy.values).filter(
    ({ kind }) => kind === "missing",
  );

  // The codec knows an agency's field only by its code.
  const { fields, names } = definitionHere(held);
  const added = new Map(fields.map(({ key }) => [codeName(unknownCode(key) ?? 0), names.get(key)]));

  const erased = erasures(held, prepared);

  async function sent(how: string): Promise<void> {
    try {
      if (!logged.current.has(string)) await send(prepared, logged.current.add(string) && string);
      setOutcome({
        string,
        words: `${how} The form is logged as sent by radio, and will also sync.`,
      });
    } catch (error) {
      logged.current.delete(string);
      setOutcome({
        string,
        words: `${how} It could not be logged as sent. ${describeStorageError(error)}`,
        isProblem: true,
      });
    }
  }
  async function copy(): Promise<void> {
    if (await copyText(string, shown.current)) await sent("Copied.");
    else
      setOutcome({
        string,
        words: "The browser would not copy. Press and hold the string to copy it.",
        isProblem: true,
      });
  }
  // Closing the share menu without choosing is no failure, and no sending.
  const share = () =>
    navigator.share({ text: string }).then(
      () => sent("Shared."),
      () => {},
    );

  return (
    <Sheet title={`${held.form} in ICS-DES`} onClose={onClose}>
      <Switch
        label="Profile"
        value={isStandard}
        options={[
          [false, "Full"],
          [true, "Standard"],
        ]}
        onChange={setStandard}
      />
      <p class="hint">
        {isStandard
          ? "Only the specification's own codes, for other ICS-DES software. It has no reference and no check."
          : "Every block but the pictures, with a reference and a check that shows if it was altered on the way."}
      </p>
      {encoded instanceof EncodeError ? (
        <Notice tone="problem">{encoded.message}</Notice>
      ) : (
        <>
          <p
            ref={shown}
            class="string"
            data-testid="string"
            translate={false}
            onCopy={() => sent("Copied.")}
          >
            {string}
          </p>
          <p class="length" data-testid="length">
            {count([...string].length, "character")}
          </p>
          {encoded.leftOut.length > 0 && (
            <Notice tone="waiting">
              <strong>This string leaves out:</strong>
              <ul>
                {encoded.leftOut.map((name) => (
                  <li key={name}>{added.get(name) ?? name}</li>
                ))}
              </ul>
            </Notice>
          )}
          {erased.length > 0 && (
            <Notice tone="waiting">
              <strong>
                A string cannot erase. Until this form syncs, the other end keeps these, so tell
                them:
              </strong>
              <Messages messages={erased} />
            </Notice>
          )}
          {missing.length + encoded.warnings.length > 0 && (
            <Notice tone="waiting">
              <strong>You can send it as it is, but note:</strong>
              <Messages
                messages={[...missing.map(({ message }) => message), ...encoded.warnings]}
              />
            </Notice>
          )}
          <div class="sheet-foot">
            <div role="status">
              {outcome?.string === string &&
                (outcome.isProblem ? (
                  <Notice tone="problem">{outcome.words}</Notice>
                ) : (
                  <p class="done">
                    <Check /> {outcome.words}
                  </p>
                ))}
            </div>
            <div class="buttons">
              <button type="button" class="primary" onClick={copy}>
                <CopyIcon /> Copy
              </button>
              {"share" in navigator && (
                <button type="button" onClick={share}>
                  <Share2 /> Share
                </button>
              )}
              <button type="button" onClick={() => sent("Noted.")}>
                <Mic /> I read it out
              </button>
            </div>
          </div>
        </>
      )}
    </Sheet>
  );
}
