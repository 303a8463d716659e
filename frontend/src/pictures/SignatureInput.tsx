import { PenLine } from "lucide-preact";
import { useState } from "preact/hooks";
import { signatureIn } from "../catalogue/drawings.ts";
import type { InputProps } from "../editor/context.ts";
import { lazy } from "../shell/lazy.tsx";

const Signed = lazy(async () => (await import("./Signing.tsx")).Signed);
const Signing = lazy(async () => (await import("./Signing.tsx")).Signing);

export function SignatureInput(props: InputProps) {
  const { id, path, value } = props;
  const [isSigning, setSigning] = useState(false);
  const isSigned = signatureIn(value) !== null;
  // One button for both, so that it is there to take the focus back from the sheet.
  return (
    <div id={id}>
      <button
        type="button"
        class={isSigned ? "signed-button" : undefined}
        title={isSigned ? "Sign again" : undefined}
        onClick={() => setSigning(true)}
      >
        {isSigned ? (
          <>
            <span class="unseen">Sign again: </span>
            <Signed path={path} value={value} />
          </>
        ) : (
          <>
            <PenLine /> Sign
          </>
        )}
      </button>
      {isSigning && <Signing {...props} onClose={() => setSigning(false)} />}
    </div>
  );
}
