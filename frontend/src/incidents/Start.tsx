import { catalogue } from "../catalogue/index.ts";
import type { Mode } from "../catalogue/values.ts";
import { startForm } from "../forms/starting.ts";
import { Labelled } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { incidentWithId, startIncident } from "../store/incidents.ts";
import { handOver } from "../store/people.ts";
import { NameInput, Questions, WhoYouAre } from "./Questions.tsx";

// No default: an exercise taken for real, or the reverse, is the costliest slip here.
const MODES: Record<Mode, string> = {
  actual: "Start an actual incident",
  exercise: "Start an exercise",
  test: "Start a test",
};

/** `form` is the number of a form to go straight on to. */
export function Start({ form = "" }: { form?: string }) {
  const definition = catalogue.get(form);
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = [...new Set([here, ...Intl.supportedValuesOf("timeZone")])];
  return (
    <Questions
      title={definition ? "First, which incident?" : "Start an incident"}
      actions={MODES}
      onSubmit={async (answer) => {
        await handOver({ name: answer("name").trim(), position: answer("position").trim() });
        const id = await startIncident({
          name: answer("incident").trim(),
          number: answer("number").trim(),
          mode: answer("action") as Mode,
          time_zone: answer("zone"),
        });
        go("", { replace: true });
        const incident = incidentWithId(id);
        if (definition && incident) await startForm(definition, incident);
      }}
    >
      <Labelled label="Incident name" hint="A place and what happened will do.">
        {(id) => <NameInput id={id} name="incident" maxLength={200} />}
      </Labelled>
      <WhoYouAre />
      <details>
        <summary>Incident number and time zone</summary>
        <div class="stack">
          <Labelled label="Incident number" hint="If one has been given.">
            {(id) => <input id={id} name="number" maxLength={100} autocomplete="off" />}
          </Labelled>
          <Labelled label="Time zone">
            {(id) => (
              <select id={id} name="zone">
                {zones.map((zone) => (
                  <option key={zone}>{zone}</option>
                ))}
              </select>
            )}
          </Labelled>
        </div>
      </details>
    </Questions>
  );
}
