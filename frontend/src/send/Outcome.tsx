import { Check } from "lucide-preact";
import { useState } from "preact/hooks";
import { Notice } from "../shell/parts.tsx";
import { LOGGED, logSending, NOT_LOGGED, type WayProps } from "./way.ts";

/** For a way that sends the whole string in one go: logging it, and saying how that went. */
export function useOutcome({ prepared, outgoing }: WayProps) {
  const [outcome, setOutcome] = useState<{ string: string; words: string; isProblem: boolean }>();
  const say = (words: string, isProblem: boolean) =>
    setOutcome({ string: outgoing.string, words, isProblem });
  async function sent(how: string, channel: string): Promise<void> {
    const isLogged = await logSending(prepared, { ...outgoing, channel });
    say(`${how} ${isLogged ? LOGGED : NOT_LOGGED}`, !isLogged);
  }
  const status = (
    <div role="status">
      {outcome?.string === outgoing.string &&
        (outcome.isProblem ? (
          <Notice tone="problem">{outcome.words}</Notice>
        ) : (
          <p class="done">
            <Check /> {outcome.words}
          </p>
        ))}
    </div>
  );
  return { sent, say, status };
}
