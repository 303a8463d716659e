import { Printer } from "lucide-preact";
import { useState } from "preact/hooks";
import { definitionFor } from "../catalogue/adapted.ts";
import { periodName } from "../derive/periods.ts";
import { lazy } from "../shell/lazy.tsx";
import { Labelled } from "../shell/parts.tsx";
import type { Incident } from "../store/database.ts";
import type { Logged } from "../store/transmissions.ts";
import { communicationsLog } from "./communications.ts";

const PrintSheet = lazy(async () => (await import("../paper/PrintSheet.tsx")).PrintSheet);

const WHOLE_LOG = -1;

export function PrintLog({ incident, log }: { incident: Incident; log: Logged[] }) {
  /** The place of the period that is being printed. */
  const [place, setPlace] = useState<number>();
  return (
    <>
      <button
        type="button"
        aria-label="Print the 309"
        disabled={!log.length}
        onClick={() => setPlace(WHOLE_LOG)}
      >
        <Printer />{" "}
        <span>
          <span class="wordy">Print the </span>309
        </span>
      </button>
      {place !== undefined && (
        <PrintSheet
          definition={definitionFor("309", incident)}
          incident={incident}
          values={communicationsLog(log, incident, incident.periods[place])}
          chosen={place}
          onClose={() => setPlace(undefined)}
        >
          {incident.periods.length > 0 && (
            <Labelled label="What the 309 covers">
              {(id) => (
                <select
                  id={id}
                  value={place}
                  onInput={(event) => setPlace(Number(event.currentTarget.value))}
                >
                  <option value={WHOLE_LOG}>The whole log</option>
                  {incident.periods.map((period, index) => (
                    <option key={index} value={index}>
                      {periodName(period)}
                    </option>
                  ))}
                </select>
              )}
            </Labelled>
          )}
        </PrintSheet>
      )}
    </>
  );
}
