/** Under a form: the forms that can be begun from it. */

import { CopyPlus } from "lucide-preact";
import { count } from "../catalogue/display.ts";
import { type Definition, definitionOf } from "../catalogue/index.ts";
import type { Values } from "../catalogue/values.ts";
import { headerOf } from "../forms/prefill.ts";
import { go } from "../shell/route.ts";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { beginForm } from "../store/drafts.ts";
import { isSamePeriod, otherForms } from "./others.ts";
import { forNextPeriod } from "./periods.ts";
import { assignmentsFrom, chartFrom, releasesFrom } from "./sources.ts";

export function NextSteps({
  definition,
  values,
  incident,
}: {
  definition: Definition;
  values: Values;
  incident: Incident;
}) {
  const { form } = definition;
  const alike = (number: string, taken: Values) => ({
    ...headerOf(definitionOf(number), incident),
    ...(values.period ? { period: values.period } : {}),
    ...taken,
  });
  async function assignments(): Promise<Values[]> {
    const lists = await otherForms(incident.id, ["203"]);
    const list = lists.find((other) => isSamePeriod(other.values.period, values.period));
    return assignmentsFrom(values, list?.values).map((each) => alike("204", each));
  }
  const steps: [
    isOffered: unknown,
    label: string,
    number: string,
    make: () => Values[] | Promise<Values[]>,
  ][] = [
    [
      definition.is_plan,
      "Copy to next period",
      form,
      () => [forNextPeriod(definition, values, incident)],
    ],
    [form === "203", "Start a 207", "207", () => [alike("207", chartFrom(values))]],
    [
      form === "215" && (values.assignments || values.resources),
      "Start the 204s",
      "204",
      assignments,
    ],
    [
      form === "219" && values.resource,
      "Start a 221",
      "221",
      () => releasesFrom(form, values).map((each) => alike("221", each)),
    ],
  ];
  async function begin(number: string, contents: Values[]): Promise<void> {
    const ids: string[] = [];
    for (const content of contents)
      ids.push(await beginForm(incident.id, number, content, { isTouched: true }));
    go(ids.length === 1 ? `edit/${ids[0]}` : "");
    tell(`${count(ids.length, "new draft")} on this device, to check and send.`);
  }
  return (
    <>
      {steps
        .filter(([isOffered]) => isOffered)
        .map(([, label, number, make]) => (
          <button
            key={label}
            type="button"
            onClick={async () => begin(number, await make()).catch(tellFailure)}
          >
            <CopyPlus /> {label}
          </button>
        ))}
    </>
  );
}
