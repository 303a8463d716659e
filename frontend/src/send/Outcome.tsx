import { Check } from "lucide-preact";
import { useState } from "preact/hooks";
import { Notice } from "../shell/parts.tsx";
import { logSending, NOT_LOGGED, type WayProps } from "./way.ts";

/** For a way that sends the whole string in one go: logging it, and saying how that went. */
export function useOutcome(props: WayProps) {
  const { outgoing } = props;
  const [outcome, setOutcome] = useState<{ string: string; words: string; isProblem: boolean }>();
  const say = (words: string, isProblem: boolean) =>
    setOutcome({ string: outgoing.string, words, isProblem });
  async function sent(how: string, channel: string): Promise<void> {
    const isLogged = await logSending(props, { ...outgoing, channel });
    say(`${how} ${isLogged ? "It is logged as sent by radio." : NOT_LOGGED}`, !isLogged);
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
