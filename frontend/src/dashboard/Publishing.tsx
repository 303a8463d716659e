/** How the incident stands on each UICDS core, if it is published to any. */

import "./publishing.css";

import { useEffect, useMemo } from "preact/hooks";
import { shortTime } from "../catalogue/clock.ts";
import { Notice, Tag } from "../shell/parts.tsx";
import { tell } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { followPublishing, type Standing } from "./publishing.ts";

export function Publishing({ incident }: { incident: Incident }) {
  const following = useMemo(() => followPublishing(incident.id), [incident.id]);
  useEffect(() => following.stop, [following]);
  const retry = () => following.retry().catch((error: Error) => tell(error.message));
  return (
    <>
      {following.standings.value.map((standing) => (
        <OnCore key={standing.core} standing={standing} incident={incident} onRetry={retry} />
      ))}
    </>
  );
}

interface Props {
  standing: Standing;
  incident: Pick<Incident, "role" | "time_zone">;
  onRetry(): void;
}

export function OnCore({ standing, incident: { role, time_zone }, onRetry }: Props) {
  const { core, state, label, reason, in_step_at, is_retrying } = standing;
  const words = `${core}: ${label.toLowerCase()}`;
  if (standing.is_sound) return <Tag>{words}</Tag>;
  return (
    <div class="publishing">
      <Notice tone={state === "pending" || state === "waiting" ? "waiting" : "problem"}>
        <p>
          <strong>Publishing to {words}.</strong> {reason}{" "}
          {in_step_at && `Last in step at ${shortTime(time_zone, in_step_at)}.`}
        </p>
        {(role === "command" || role === "admin") && (
          <button type="button" disabled={is_retrying} onClick={onRetry}>
            {is_retrying ? "Retrying…" : "Retry"}
          </button>
        )}
      </Notice>
    </div>
  );
}
