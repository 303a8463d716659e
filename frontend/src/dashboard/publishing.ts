/** Following how an incident stands on its UICDS cores. */

import { signal } from "@preact/signals";
import type { Schemas } from "../store/database.ts";
import { answerTo, Refused, server } from "../sync/server.ts";

export type Standing = Schemas["Publishing"];

const PAUSES = { unpublished: 60_000, settled: 20_000, underway: 3_000 };

function pauseAfter(standings?: Standing[]): number {
  if (standings?.length === 0) return PAUSES.unpublished;
  const isUnderway = standings?.some(
    (each) => each.is_retrying || (each.state === "waiting" && each.is_sound),
  );
  return isUnderway ? PAUSES.underway : PAUSES.settled;
}

export function followPublishing(incidentId: string) {
  const standings = signal<Standing[]>([]);
  const params = { path: { incident_id: incidentId } };
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** Raised to disown an answer that is still on its way. */
  let turn = 0;

  function forget(): void {
    turn += 1;
    clearTimeout(timer);
  }

  function show(answer?: Standing[]): void {
    forget();
    // Without an answer nothing is shown, since "in step" may have stopped being true.
    standings.value = answer ?? [];
    timer = setTimeout(ask, pauseAfter(answer));
  }

  async function ask(): Promise<void> {
    if (document.hidden) {
      timer = setTimeout(ask, PAUSES.underway);
      return;
    }
    const asked = turn;
    const request = server.GET("/api/v1/incidents/{incident_id}/publishing", { params });
    const answer = await answerTo(request, Array.isArray).catch((error) =>
      error instanceof Refused ? [] : undefined,
    );
    if (asked === turn) show(answer);
  }

  let isStopped = false;
  void ask();
  return {
    standings,
    async retry(): Promise<void> {
      const request = server.POST("/api/v1/incidents/{incident_id}/publishing/retry", { params });
      const answer = await answerTo(request, Array.isArray);
      if (!isStopped) show(answer);
    },
    stop(): void {
      isStopped = true;
      forget();
    },
  };
}
