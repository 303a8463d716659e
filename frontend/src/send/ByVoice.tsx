import { Mic } from "lucide-preact";
import type { Copy } from "../des/index.ts";
import { definitionHere } from "../store/incidents.ts";
import { useOutcome } from "./Outcome.tsx";
import { voiceScript } from "./voice.ts";
import type { WayProps } from "./way.ts";

export function ByVoice({ copy, ...props }: WayProps & { copy: Copy }) {
  const { sent, status } = useOutcome(props);
  return (
    <>
      <dl class="voice" data-testid="script">
        {voiceScript(definitionHere(props.held), copy).map(({ heading, words }, index) => (
          <div key={index}>
            <dt>{heading}</dt>
            <dd class="text" dir="auto">
              {words}
            </dd>
          </div>
        ))}
      </dl>
      {props.answer}
      <div class="sheet-foot stack">
        {status}
        <button type="button" class="primary" onClick={() => sent("Noted.", "Voice")}>
          <Mic /> I read it out
        </button>
      </div>
    </>
  );
}
