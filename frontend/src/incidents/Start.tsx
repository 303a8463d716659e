import { useState } from "preact/hooks";
import type { Mode } from "../catalogue/values.ts";
import { Labelled, Switch } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { startIncident } from "../store/incidents.ts";
import { handOver } from "../store/people.ts";
import { Questions, WhoYouAre } from "./Questions.tsx";

export function Start() {
  // No default: an exercise taken for real, or the reverse, is the costliest slip here.
  const [mode, setMode] = useState<Mode>();
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = [...new Set([here, ...Intl.supportedValuesOf("timeZone")])];
  return (
    <Questions
      title="Start an incident"
      action="Start"
      onSubmit={async (answer) => {
        if (!mode)
          throw new Error("Say whether this is an actual incident, an exercise or a test.");
        await handOver({ name: answer("name").trim(), position: answer("position").trim() });
        await startIncident({
          name: answer("incident").trim(),
          number: answer("number").trim(),
          mode,
          time_zone: answer("zone"),
        });
        go("", { replace: true });
      }}
    >
      <Labelled label="Incident name">
        {(id) => (
          <input
            id={id}
            name="incident"
            required
            pattern=".*\S.*"
            maxLength={200}
            autocomplete="off"
          />
        )}
      </Labelled>
      <Switch<Mode>
        label="This is"
        isLabelShown
        value={mode}
        options={[
          ["actual", "Actual"],
          ["exercise", "Exercise"],
          ["test", "Test"],
        ]}
        onChange={setMode}
      />
      <WhoYouAre />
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
    </Questions>
  );
}
