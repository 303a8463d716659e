import "./publishing.css";

import { useEffect, useState } from "preact/hooks";
import { shortTime } from "../catalogue/clock.ts";
import type { components } from "../generated/api.ts";
import { Notice, Tag } from "../shell/parts.tsx";
import type { Incident } from "../store/database.ts";
import { answerTo, Refused, server } from "../sync/server.ts";

type Standing = components["schemas"]["Publishing"];

const SECONDS = { unpublished: 60, settled: 20, underway: 3 };

/** How the incident stands on each UICDS core, if it is published to any. */
export function Publishing({ incident }: { incident: Incident }) {
  const { id, role, link } = incident;
  const [shown, setShown] = useState<{ id: string; standings: Standing[] }>();
  const [failure, setFailure] = useState("");
  const [retries, setRetries] = useState(0);
  const params = { path: { incident_id: id } };
  const mayAsk = link === "joined" && role !== "responder";

  useEffect(() => {
    if (!mayAsk) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isCurrent = true;
    async function ask() {
      let seconds = SECONDS.underway;
      if (!document.hidden) {
        const request = server.GET("/api/v1/incidents/{incident_id}/publishing", {
          params: { path: { incident_id: id } },
        });
        // Without an answer nothing is shown, since "in step" may have stopped being true.
        const standings = await answerTo(request, Array.isArray).catch((error) =>
          error instanceof Refused ? [] : undefined,
        );
        if (!isCurrent) return;
        setShown(standings && { id, standings });
        setFailure("");
        seconds = pauseAfter(standings);
      }
      timer = setTimeout(ask, seconds * 1000);
    }
    void ask();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [id, mayAsk, retries]);

  async function retry() {
    try {
      const request = server.POST("/api/v1/incidents/{incident_id}/publishing/retry", { params });
      setShown({ id, standings: await answerTo(request, Array.isArray) });
      setRetries((count) => count + 1);
    } catch (error) {
      setFailure((error as Error).message);
    }
  }

  if (!mayAsk || shown?.id !== id) return null;
  return (
    <>
      {shown.standings.map(({ core, state, label, reason, ...standing }) =>
        standing.is_sound ? (
          <Tag key={core}>
            {core}: {label.toLowerCase()}
          </Tag>
        ) : (
          <div key={core} class="publishing">
            <Notice tone={state === "pending" || state === "waiting" ? "waiting" : "problem"}>
              <p>
                <strong>
                  Publishing to {core}: {label.toLowerCase()}.
                </strong>{" "}
                {reason}{" "}
                {standing.in_step_at &&
                  `Last in step at ${shortTime(incident.time_zone, standing.in_step_at)}.`}
              </p>
              {(role === "command" || role === "admin") && (
                <button type="button" disabled={standing.is_retrying} onClick={retry}>
                  {standing.is_retrying ? "Retrying…" : "Retry"}
                </button>
              )}
              {failure && <p>{failure}</p>}
            </Notice>
          </div>
        ),
      )}
    </>
  );
}

function pauseAfter(standings?: Standing[]): number {
  if (standings?.length === 0) return SECONDS.unpublished;
  const isUnderway = standings?.some(
    (each) => each.is_retrying || (each.state === "waiting" && each.is_sound),
  );
  return isUnderway ? SECONDS.underway : SECONDS.settled;
}
