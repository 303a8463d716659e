/** Everything that was heard or sent. */

import { useState } from "preact/hooks";
import { definitionFor } from "../catalogue/adapted.ts";
import { shortTime } from "../catalogue/clock.ts";
import { FormValues } from "../reader/FormValues.tsx";
import { receipt } from "../relay/signals.ts";
import { ToSend } from "../send/ToSend.tsx";
import { useLive } from "../shell/live.ts";
import { Empty, Paged, Tag, type Tone } from "../shell/parts.tsx";
import { tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { heldForm } from "../store/forms.ts";
import type { Logged } from "../store/transmissions.ts";
import { gistOf, outcomeOf } from "./communications.ts";
import { readingOf } from "./doubts.ts";
import { settle } from "./taking.ts";

interface Props {
  incident: Incident;
  log: Logged[];
}

interface LineProps {
  logged: Logged;
  incident: Incident;
}

const STATES: Record<string, [Tone, string]> = {
  filed: ["good", "Filed"],
  repeat: ["plain", "Repeat"],
  waiting: ["waiting", "In the inbox"],
  dismissed: ["plain", "Dismissed"],
  part: ["waiting", "Held"],
  joined: ["plain", "Joined"],
  noted: ["plain", "Noted"],
  sent: ["plain", "Sent out"],
};

export function Log({ incident, log }: Props) {
  return (
    <section class="stack" aria-label="Log">
      <h2>Log</h2>
      {!log.length && <Empty>All that is heard or sent appears here, repeats too.</Empty>}
      <Paged class="list" items={log}>
        {(logged) => <Line key={logged.id} logged={logged} incident={incident} />}
      </Paged>
    </section>
  );
}

function Line({ logged, incident }: LineProps) {
  const [isOpen, setOpen] = useState(false);
  const { copy, digest, isAltered } = readingOf(logged);
  const [tone, state] = STATES[outcomeOf(logged)] ?? ["plain", logged.state];
  const { form, words } = gistOf(logged);
  const hasReceipt = ["filed", "repeat"].includes(logged.state) && digest && !isAltered;
  return (
    <li data-testid="logged">
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary class="line">
          <span class="form-number">{form ?? "–"}</span>
          <span class="what">
            <strong>{words}</strong>
            <small>
              {[
                shortTime(incident.time_zone, logged.at),
                logged.station,
                logged.channel,
                logged.operator,
              ]
                .filter(Boolean)
                .join(" · ")}
            </small>
          </span>
          <span class="tags">
            <Tag tone={logged.isOnServer ? tone : "waiting"}>
              {logged.isOnServer ? state : `${state}, waiting to sync`}
            </Tag>
          </span>
        </summary>
        <div class="stack opened">
          <p class={logged.isWithheld ? undefined : "string"}>{logged.text.trim()}</p>
          {hasReceipt && (
            <ToSend
              text={receipt(digest)}
              label="the receipt"
              incidentId={incident.id}
              station={logged.station}
            />
          )}
          <div class="buttons">
            {isOpen && logged.form_id && <ItsForm logged={logged} incident={incident} />}
            {logged.state === "repeat" && !logged.isWithheld && !copy?.reference && (
              <button
                type="button"
                onClick={() => settle(logged, incident, "file_as_new").catch(tellFailure)}
              >
                File as new
              </button>
            )}
          </div>
        </div>
      </details>
    </li>
  );
}

/** A responder may hear a form that the server does not give them. Then the string is all there is. */
function ItsForm({ logged, incident }: LineProps) {
  const formId = logged.form_id ?? "";
  const isHeld = useLive(async () => Boolean(await heldForm(formId)), formId);
  const { copy } = readingOf(logged);
  if (isHeld === false && copy)
    return <FormValues definition={definitionFor(copy.form, incident)} values={copy.values} />;
  return isHeld ? (
    <a class="button" href={`#/form/${formId}`}>
      Open the form
    </a>
  ) : null;
}
