/** The Incident Action Plan of an operational period: what it holds, what it lacks, and its PDF. */

import "./plan.css";

import { signal } from "@preact/signals";
import { Printer } from "lucide-preact";
import { useState } from "preact/hooks";
import { definitionFor } from "../catalogue/adapted.ts";
import { shortTime } from "../catalogue/clock.ts";
import { type Period, periodIn, periodName } from "../derive/periods.ts";
import { headerOf, nowFor } from "../forms/prefill.ts";
import { lazy } from "../shell/lazy.tsx";
import { useLive } from "../shell/live.ts";
import { Labelled, Messages, Notice, Title } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { beginForm } from "../store/drafts.ts";
import { changedAt, type HeldForm, heldForms, isVoid, valuesOf } from "../store/forms.ts";
import {
  ASSIGNMENT_LIST,
  contentsOf,
  faultsOf,
  includedIn,
  PLAN_FORMS,
  type PlanForm,
} from "./contents.ts";
import { isCurrent, periodsOf } from "./fit.ts";
import { HeldLine, OpenLine } from "./PlanLines.tsx";
import { PlanSteps } from "./PlanSteps.tsx";

const PlanSheet = lazy(async () => (await import("./PlanSheet.tsx")).PlanSheet);

// Kept while the user visits a form and comes back.
const wantedPeriod = signal("");
const choices = signal(new Map<string, Map<string, boolean>>());

function planForms(all: HeldForm[], incident: Incident): PlanForm[] {
  return all
    .filter(({ form }) => PLAN_FORMS.includes(form))
    .map((held) => ({
      id: held.id,
      definition: definitionFor(held.form, incident),
      values: valuesOf(held),
      reference: held.reference,
      isDraft: held.draft.length > 0,
      conflicts: held.server?.conflicts.length ?? 0,
      changed: shortTime(incident.time_zone, changedAt(held)),
    }))
    .filter(({ values }) => !isVoid(values));
}

function begin(form: string, incident: Incident, period: Period): void {
  const values = headerOf(definitionFor(form, incident), incident);
  beginForm(incident.id, form, { ...values, period }).then((id) => go(`edit/${id}`), tellFailure);
}

export function Plan({ incident }: { incident: Incident }) {
  const [isPrinting, setPrinting] = useState(false);
  const held = useLive(() => heldForms(incident.id), incident.id);
  if (!held) return null;
  const forms = planForms(held, incident);
  const now = nowFor({ type: "datetime" }, incident.time_zone);
  const named = forms.flatMap(({ values }) => periodIn(values.period) ?? []);
  const periods = periodsOf(incident.periods, named, now);
  const period =
    periods.find((each) => periodName(each) === wantedPeriod.value) ?? periods[0] ?? {};
  const chosen = choices.value.get(periodName(period)) ?? new Map<string, boolean>();
  const contents = contentsOf(forms, period, chosen);
  const faults = faultsOf(contents);
  const choose = (id: string, isIncluded: boolean) => {
    choices.value = new Map(choices.value).set(
      periodName(period),
      new Map(chosen).set(id, isIncluded),
    );
  };
  return (
    <div class="page plan">
      <Title name="Incident Action Plan" />
      <div class="plan-bar">
        <Labelled label="Operational period">
          {(id) => (
            <select
              id={id}
              value={periodName(period)}
              onChange={(event) => {
                wantedPeriod.value = event.currentTarget.value;
              }}
            >
              {(periods.length ? periods : [period]).map((each) => (
                <option key={periodName(each)} value={periodName(each)}>
                  {periodName(each)}
                  {isCurrent(each, now) && " (now)"}
                </option>
              ))}
            </select>
          )}
        </Labelled>
        <button
          type="button"
          class="primary"
          disabled={!includedIn(contents).length}
          onClick={() => setPrinting(true)}
        >
          <Printer /> Print the plan
        </button>
      </div>
      {!includedIn(contents).length ? (
        <Notice>This period's plan has no forms on this device yet. Begin with the 202.</Notice>
      ) : faults.length ? (
        <Notice tone="waiting">
          <strong>You can print it as it is. The cover will say:</strong>
          <Messages messages={faults} />
        </Notice>
      ) : (
        <Notice tone="good">Nothing is missing or unapproved.</Notice>
      )}
      <ul class="list" aria-label="Forms in the plan">
        {contents.flatMap(({ form, lines, isMissing }) => [
          ...lines.map((line) => (
            <HeldLine
              key={line.id}
              line={line}
              onChoose={(isIncluded) => choose(line.id, isIncluded)}
            />
          )),
          (isMissing || !lines.length || form === ASSIGNMENT_LIST) && (
            <OpenLine
              key={form}
              definition={definitionFor(form, incident)}
              isMissing={isMissing}
              isAnother={lines.length > 0}
              onBegin={() => begin(form, incident, period)}
            />
          ),
        ])}
      </ul>
      <PlanSteps
        {...{ incident, period, forms, contents }}
        onPeriod={(other) => {
          wantedPeriod.value = periodName(other);
          scrollTo(0, 0);
        }}
      />
      {isPrinting && (
        <PlanSheet {...{ incident, period, contents }} onClose={() => setPrinting(false)} />
      )}
    </div>
  );
}
