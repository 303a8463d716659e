import { useSignalEffect } from "@preact/signals";
import { PenLine } from "lucide-preact";
import { useState } from "preact/hooks";
import { INKS, SIGNATURE_SIZE, signatureIn } from "../catalogue/drawings.ts";
import { digestFor, isOutdated } from "../catalogue/signing.ts";
import { type InputProps, useEditing } from "../editor/context.ts";
import { lazy } from "../shell/lazy.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import { tell } from "../shell/Toast.tsx";
import { SignatureView } from "./Drawings.tsx";

const Pad = lazy(async () => (await import("./Pad.tsx")).Pad);
const PAUSE = 400;

export function SignatureInput({ id, path, value, onChange }: InputProps) {
  const { form, definition } = useEditing();
  // Only what is drawn in this sitting: old strokes must not be signed over to new content.
  const [drawn, setDrawn] = useState<string>();
  function draw(strokes: string): void {
    setDrawn(strokes);
    onChange(strokes ? { path: strokes, of: digestFor(definition, form.values(), path) } : null);
  }
  function remove(): void {
    onChange(null);
    setDrawn(undefined);
    tell("Signature removed.", () => onChange(value));
  }
  return (
    <div id={id}>
      {signatureIn(value) ? (
        <button type="button" class="signed-button" title="Sign again" onClick={() => setDrawn("")}>
          <span class="unseen">Sign again: </span>
          <Signed path={path} value={value} />
        </button>
      ) : (
        <button type="button" onClick={() => setDrawn("")}>
          <PenLine /> Sign
        </button>
      )}
      {drawn !== undefined && (
        <Sheet title="Sign with a finger" onClose={() => setDrawn(undefined)}>
          <Pad {...SIGNATURE_SIZE} colour={INKS.black} onStroke={(stroke) => draw(drawn + stroke)}>
            <SignatureView value={{ path: drawn }} />
          </Pad>
          <form method="dialog" class="sheet-foot buttons">
            <button type="submit" class="primary">
              Done
            </button>
            <button type="button" disabled={!drawn} onClick={() => draw("")}>
              Start again
            </button>
            {Boolean(value) && !drawn && (
              <button type="button" class="quiet" onClick={remove}>
                Remove the signature
              </button>
            )}
          </form>
        </Sheet>
      )}
    </div>
  );
}

function Signed({ path, value }: Pick<InputProps, "path" | "value">) {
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
