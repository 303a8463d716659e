import { Copy, Mic, Share2 } from "lucide-preact";
import { useRef } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { copyText } from "./clipboard.ts";
import { useOutcome } from "./Outcome.tsx";
import type { WayProps } from "./way.ts";

export function WholeString(props: WayProps) {
  const { string } = props.outgoing;
  const shown = useRef<HTMLParagraphElement>(null);
  const { sent, say, status } = useOutcome(props);
  async function copy(): Promise<void> {
    if (await copyText(string, shown.current)) await sent("Copied.", "");
    else say("The browser would not copy. Press and hold the string to copy it.", true);
  }
  // Closing the share menu without choosing is no failure, and no sending.
  const share = () =>
    navigator.share({ text: string }).then(
      () => sent("Shared.", ""),
      () => {},
    );
  return (
    <>
      <p
        ref={shown}
        class="string whole"
        data-testid="string"
        translate={false}
        onCopy={() => sent("Copied.", "")}
      >
        {string}
      </p>
      {props.answer}
      <div class="sheet-foot">
        <p class="length" data-testid="length">
          {count([...string].length, "character")}
        </p>
        {status}
        <div class="buttons">
          <button type="button" class="primary" onClick={copy}>
            <Copy /> Copy
          </button>
          {"share" in navigator && (
            <button type="button" onClick={share}>
              <Share2 /> Share
            </button>
          )}
          <button type="button" onClick={() => sent("Noted.", "Voice")}>
            <Mic /> I read it out
          </button>
        </div>
      </div>
    </>
  );
}
