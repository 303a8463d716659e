import { Pencil } from "lucide-preact";
import { definitionFor } from "../catalogue/adapted.ts";
import { localTime } from "../catalogue/clock.ts";
import { headerOf } from "../forms/prefill.ts";
import { go } from "../shell/route.ts";
import { tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { beginForm } from "../store/drafts.ts";

interface Props {
  incident: Incident;
  heard: { text: string; station: string; at?: number };
  /** Puts the words in the log, if they are not there yet, and says whether they are. */
  log?(): Promise<boolean>;
}

/** Plain words become a 213 from whoever said them. Until that is sent, they stay in the inbox. */
export function AsMessage({ incident, heard: { text, station, at }, log }: Props) {
  async function begin(): Promise<void> {
    if (log && !(await log())) return;
    const values = {
      ...headerOf(definitionFor("213", incident), incident),
      ...localTime(incident.time_zone, at),
      from_name: station,
      from_position: undefined,
      message: text.trim(),
    };
    go(`edit/${await beginForm(incident.id, "213", values, { isTouched: true })}`);
  }
  return (
    <button type="button" onClick={() => begin().catch(tellFailure)}>
      <Pencil /> Write it as a 213
    </button>
  );
}
