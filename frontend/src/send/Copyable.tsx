import { Check, Copy } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { tell } from "../shell/Toast.tsx";
import { copyText } from "./clipboard.ts";
import { NOT_COPIED } from "./way.ts";

/** Text to go on the air, with its Copy button. The children are further buttons. */
export function Copyable({
  text,
  label,
  isPrimary,
  onCopied,
  children,
}: {
  text: string;
  label: string;
  /** Until it is copied. */
  isPrimary?: boolean;
  onCopied?(): void;
  children?: ComponentChildren;
}) {
  const [copied, setCopied] = useState<string>();
  async function copy(): Promise<void> {
    if (!(await copyText(text))) return tell(NOT_COPIED);
    setCopied(text);
    onCopied?.();
  }
  return (
    <div class="copyable">
      <p class="string" translate={false}>
        {text}
      </p>
      <div class="buttons">
        {children}
        <button
          type="button"
          class={isPrimary && copied !== text ? "primary" : undefined}
          aria-label={`Copy ${label}`}
          onClick={copy}
        >
          {copied === text ? <Check /> : <Copy />} Copy
        </button>
      </div>
    </div>
  );
}
