/** What a signature needs only once there is one, or someone is about to sign. */

import { useSignalEffect } from "@preact/signals";
import { useState } from "preact/hooks";
import { INKS, SIGNATURE_SIZE } from "../catalogue/drawings.ts";
import { digestFor, isOutdated } from "../catalogue/signing.ts";
import { type InputProps, useEditing } from "../editor/context.ts";
import { Sheet } from "../shell/Sheet.tsx";
import { tell } from "../shell/Toast.tsx";
import { SignatureView } from "./Drawings.tsx";
import { Pad } from "./Pad.tsx";

const PAUSE = 400;
/** For someone who has only a keyboard. */
const CROSS = "M250 50L350 150M350 50L250 150";

export function Signing({ path, value, onChange, onClose }: InputProps & { onClose(): void }) {
  const { form, definition } = useEditing();
  // Only what is drawn in this sitting: old strokes must not be signed over to new content.
  const [drawn, setDrawn] = useState("");
  function draw(strokes: string): void {
    setDrawn(strokes);
    onChange(strokes ? { path: strokes, of: digestFor(definition, form.values(), path) } : null);
  }
  function remove(): void {
    onChange(null);
    onClose();
    tell("Signature removed.", () => onChange(value));
  }
  return (
    <Sheet title="Sign with a finger" onClose={onClose}>
      <Pad {...SIGNATURE_SIZE} colour={INKS.black} onStroke={(stroke) => draw(drawn + stroke)}>
        <SignatureView value={{ path: drawn }} />
      </Pad>
      <form method="dialog" class="sheet-foot buttons">
        <button type="submit" class="primary">
          Done
        </button>
        <button type="button" onClick={() => draw(drawn ? "" : CROSS)}>
          {drawn ? "Start again" : "Sign with a cross"}
        </button>
        {Boolean(value) && !drawn && (
          <button type="button" class="quiet" onClick={remove}>
            Remove the signature
          </button>
        )}
      </form>
    </Sheet>
  );
}

export function Signed({ path, value }: Pick<InputProps, "path" | "value">) {
  const { form, definition } = useEditing();
  const [isOld, setOld] = useState(false);
  // It reads the whole form, so it waits for a pause in the typing.
  useSignalEffect(() => {
    void form.edits.value;
    const timer = setTimeout(
      () => setOld(isOutdated(definition, form.values(), path, form.cell(path).peek())),
      PAUSE,
    );
    return () => clearTimeout(timer);
  });
  return <SignatureView value={value} isOutdated={isOld} />;
}
