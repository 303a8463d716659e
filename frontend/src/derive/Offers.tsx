/** In the editor: what this form can take from the incident's others. */

import { useEffect, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { isBlank, type Values } from "../catalogue/values.ts";
import { type Editing, useEditing } from "../editor/context.ts";
import { openOnArrow } from "../shell/keyboard.ts";
import { Labelled, Notice } from "../shell/parts.tsx";
import { tell } from "../shell/Toast.tsx";
import { fillIn } from "../store/rows.ts";
import { isSamePeriod, nearest, type Other, otherForms } from "./others.ts";
import { periodIn, periodName } from "./periods.ts";
import {
  assignmentsFrom,
  channelsFrom,
  channelsLeftOut,
  chartFrom,
  releasesFrom,
} from "./sources.ts";

type Offer = [label: string, values: Values, caution?: string];

const SOURCES: Record<string, string[]> = {
  204: ["203", "205", "215"],
  207: ["203"],
  221: ["211", "219"],
};

function offersFor({ form, definition }: Editing, others: Other[]): Offer[] {
  const period = form.cell("period").value;
  const [list, plan, worksheet] = ["203", "205", "215"].map((number) =>
    nearest(others, number, period),
  );
  const named = (number: string, source: Values) =>
    isSamePeriod(source.period, period) || !source.period
      ? `the ${number}`
      : `the ${number} of ${periodName(periodIn(source.period) ?? {})}`;
  const lacks = (key: string) => isBlank(form.cell(key).value) && !form.rows(key).value.length;
  const offers: Offer[] = [];
  if (definition.form === "207" && list && lacks("organization") && lacks("incident_commander")) {
    offers.push([`Start from ${named("203", list)}`, chartFrom(list)]);
  }
  if (definition.form === "204" && worksheet && lacks("work_assignments") && lacks("resources")) {
    const leaders = list && isSamePeriod(list.period, period) ? list : undefined;
    for (const values of assignmentsFrom(worksheet, leaders)) {
      offers.push([`${values.division ?? "Resources"} from ${named("215", worksheet)}`, values]);
    }
  }
  if (definition.form === "204" && plan && lacks("channels")) {
    const division = form.cell("division").value;
    const [all, some] = [channelsFrom(plan), channelsFrom(plan, division)];
    if (some.length && some.length < all.length)
      offers.push([
        `${count(some.length, "channel")} for ${division} from ${named("205", plan)}`,
        { channels: some },
        `Left out for ${division}: ${channelsLeftOut(plan, division).join(", ")}.`,
      ]);
    if (all.length) offers.push([`All channels from ${named("205", plan)}`, { channels: all }]);
  }
  return offers;
}

export function Offers() {
  const editing = useEditing();
  const { form, definition, incident } = editing;
  const [others, setOthers] = useState<Other[]>([]);
  useEffect(() => {
    const numbers = SOURCES[definition.form];
    if (numbers) void otherForms(incident.id, numbers).then(setOthers);
  }, [incident.id]);
  const take = async (values: Values, caution = "Check it over.") =>
    tell(`Filled in. ${caution}`, await fillIn(form, values));
  const offers = offersFor(editing, others);
  const releases = others.flatMap((other) => releasesFrom(other.form, other.values));
  if (releases.length && isBlank(form.cell("resource").value)) {
    return (
      <Notice>
        <Labelled label="Start from a resource that checked in">
          {(id) => (
            <select
              id={id}
              onKeyDown={openOnArrow}
              onInput={(event) => take(releases[Number(event.currentTarget.value)] ?? {})}
            >
              <option value="-1">Choose…</option>
              {releases.map(({ resource, destination }, index) => (
                <option key={index} value={index}>
                  {[resource, destination].filter(Boolean).join(", ")}
                </option>
              ))}
            </select>
          )}
        </Labelled>
      </Notice>
    );
  }
  if (!offers.length) return null;
  return (
    <Notice>
      <p>This need not be typed again:</p>
      <div class="buttons">
        {offers.map(([label, values, caution], index) => (
          <button key={index} type="button" onClick={() => take(values, caution)}>
            {label}
          </button>
        ))}
      </div>
      {offers.map(([label, , caution]) => caution && <small key={label}>{caution}</small>)}
    </Notice>
  );
}
