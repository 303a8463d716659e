/** What the picture does not hold, and a view asks the server for. */

import { useEffect, useState } from "preact/hooks";
import { useScene } from "./scene.ts";

const [SETTLE, RETRY] = [250, 3_000];

interface Asked<Answer> {
  key: string;
  cursor: number;
  answer: Answer | null;
  hasFailed: boolean;
}

/** An answer from the server, asked for again as the picture changes. Null if it cannot be had. */
export function useAsked<Answer>(
  ask: (() => Promise<Answer>) | false,
  key: string,
): Answer | null | undefined {
  const { cursor } = useScene();
  const [latest, setLatest] = useState<Asked<Answer>>();
  const known = latest?.key === key ? latest : undefined;
  const isDue = Boolean(ask) && (known?.cursor !== cursor || known.hasFailed);
  // Not at every change of the cursor: on a busy incident, no answer would ever be waited for.
  useEffect(() => {
    if (!ask || !isDue) return;
    let isWanted = true;
    const take = (answer: Answer | null, hasFailed: boolean) =>
      isWanted && setLatest({ key, cursor, answer, hasFailed });
    const timer = setTimeout(
      () =>
        ask().then(
          (answer) => take(answer, false),
          () => take(known?.answer ?? null, true),
        ),
      known?.hasFailed ? RETRY : SETTLE,
    );
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key, isDue, latest]);
  return ask && latest?.key === key ? latest.answer : undefined;
}
