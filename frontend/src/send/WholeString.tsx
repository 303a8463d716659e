import { Copy, MessageSquare, Mic, Share2 } from "lucide-preact";
import { count } from "../catalogue/display.ts";
import { copyText } from "./clipboard.ts";
import { useOutcome } from "./Outcome.tsx";
import { NOT_COPIED, type WayProps } from "./way.ts";

export function WholeString({ onText, ...props }: WayProps & { onText(): void }) {
  const { string } = props.outgoing;
  const { sent, say, status } = useOutcome(props);
  async function copy(): Promise<void> {
    if (await copyText(string)) await sent("Copied.", "");
    else say(NOT_COPIED, true);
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
        class="string whole"
        data-testid="string"
        translate={false}
        onCopy={() => sent("Copied.", "")}
      >
        {string}
      </p>
      {props.answer}
      <div class="sheet-foot stack">
        <p class="progress" data-testid="length">
          {count([...string].length, "character")}
        </p>
        {status}
        <div class="buttons">
          <button type="button" class="primary" autofocus onClick={copy}>
            <Copy /> Copy
          </button>
          <button type="button" onClick={onText}>
            <MessageSquare /> Text message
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
