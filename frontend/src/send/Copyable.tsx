import { Check, Copy } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { copyText } from "./clipboard.ts";

/** Text to go on the air, with its Copy button. The children are further buttons. */
export function Copyable({
  text,
  label,
  onCopied,
  children,
}: {
  text: string;
  label: string;
  onCopied?(): void;
  children?: ComponentChildren;
}) {
  const shown = useRef<HTMLParagraphElement>(null);
  const [copied, setCopied] = useState<string>();
  async function copy(): Promise<void> {
    if (!(await copyText(text, shown.current))) return;
    setCopied(text);
    onCopied?.();
  }
  return (
    <div class="copyable">
      <p ref={shown} class="string" translate={false}>
        {text}
      </p>
      <div class="buttons">
        {children}
        <button type="button" aria-label={`Copy ${label}`} onClick={copy}>
          {copied === text ? <Check /> : <Copy />} Copy
        </button>
      </div>
    </div>
  );
}
