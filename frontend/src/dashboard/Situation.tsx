/** The current operational period's plan, beside the figures. */

import type { ComponentChildren } from "preact";
import { display } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import { isRows, type Values } from "../catalogue/values.ts";
import { ChartView } from "../chart/ChartView.tsx";
import { Empty, Tag } from "../shell/parts.tsx";
import { Fitted } from "./Fitted.tsx";
import { Panel } from "./Panel.tsx";
import { chartIn, type Excerpt, hasLapsed, planned, shortfallsIn } from "./plan.ts";
import { useScene } from "./scene.ts";
import { Trends } from "./Trends.tsx";

const OBJECTIVES = ["202", "201"];
const SAFETY = ["208", "202"];

const linesOf = (text: unknown): string[] =>
  String(text ?? "")
    .split("\n")
    .filter((line) => line.trim());

function Part({
  title,
  forms,
  field,
  children,
}: {
  title: string;
  forms: string[];
  field?: string;
  children(form: Excerpt): ComponentChildren;
}) {
  const scene = useScene();
  const found = planned(scene, forms, field);
  const source = (each: Excerpt) => (
    <span key={each.key} class="tags">
      {hasLapsed(each, scene.now) && <Tag tone="waiting">From a past period</Tag>}
      <a href={scene.hrefOf(each.form_id)}>
        {each.form} of {scene.clock(each.written)}
      </a>
    </span>
  );
  return (
    <Panel title={title} note={found.map(source)}>
      {found.length ? (
        found.map(children)
      ) : (
        <Empty>This appears once a {forms[0]} for the period has it.</Empty>
      )}
    </Panel>
  );
}

const Prose = ({ text }: { text: unknown }) =>
  text ? (
    <p class="as-written" dir="auto">
      {String(text)}
    </p>
  ) : null;

/** A table's rows, each as its name and then the rest. A pattern is left out if its column is empty. */
function Rows({
  form: { form, values },
  table,
  name,
  about,
}: {
  form: Excerpt;
  table: string;
  name: string[];
  about: string[];
}) {
  const field = definitionOf(form).fields.find(({ key }) => key === table);
  const rows = values[table];
  if (!field || !isRows(rows)) return null;
  const said = (row: Values, patterns: string[]) =>
    patterns.flatMap((pattern) => {
      const column = field.columns?.find((each) => each.key === /\{(\w+)\}/.exec(pattern)?.[1]);
      const value = column && row[column.key];
      if (typeof value === "boolean") return value ? (column?.label ?? []) : [];
      const words = column && display(column, value);
      return words ? pattern.replace(/\{\w+\}/, () => words) : [];
    });
  return (
    <ul class="rows">
      {rows.map((row) => (
        <li key={String(row.id)} class="line">
          <span class="what">
            <strong>{said(row, name).join(" · ")}</strong>
            <small>{said(row, about).join(" · ")}</small>
          </span>
        </li>
      ))}
    </ul>
  );
}

function Shortfalls({ form }: { form: Excerpt }) {
  const shortfalls = shortfallsIn(form);
  if (!shortfalls.length) return <Empty>The 215 is short of nothing.</Empty>;
  return (
    <ul class="rows">
      {shortfalls.map(({ where, kind, required, have, need }, index) => (
        <li key={index} class="line" data-testid="shortfall">
          <span class="what">
            <strong>{kind}</strong>
            <small>{[where, `has ${have ?? 0} of ${required}`].filter(Boolean).join(" · ")}</small>
          </span>
          <Tag tone="waiting">Short {String(need)}</Tag>
        </li>
      ))}
    </ul>
  );
}

export function Situation() {
  return (
    <>
      <Trends isFull />
      <div class="columns">
        <Part title="Objectives" forms={OBJECTIVES} field="objectives">
          {({ values }) => <Prose text={values.objectives} />}
        </Part>
        <Part title="Safety message" forms={SAFETY} field="safety_message">
          {({ values }) => <Prose text={values.safety_message} />}
        </Part>
        <Part title="Shortfalls" forms={["215"]}>
          {(form) => <Shortfalls form={form} />}
        </Part>
        <Part title="Channels" forms={["205"]} field="channels">
          {(form) => (
            <Rows
              form={form}
              table="channels"
              name={["{function}", "{channel}"]}
              about={[
                "RX {rx_frequency}",
                "tone {rx_tone}",
                "TX {tx_frequency}",
                "tone {tx_tone}",
                "{assignment}",
              ]}
            />
          )}
        </Part>
        <Part title="Medical plan" forms={["206"]}>
          {(form) => (
            <>
              <Prose text={form.values.procedures} />
              <Rows
                form={form}
                table="aid_stations"
                name={["Aid station: {name}"]}
                about={["{location}", "{contact}", "{has_paramedics}"]}
              />
              <Rows
                form={form}
                table="ambulances"
                name={["Ambulance: {name}"]}
                about={["{travel}", "{location}", "{contact}", "{service_level}"]}
              />
              <Rows
                form={form}
                table="hospitals"
                name={["Hospital: {name}"]}
                about={[
                  "{contact}",
                  "{ground_minutes} min by ground",
                  "{air_minutes} min by air",
                  "{has_helipad}",
                  "{has_burn_centre}",
                ]}
              />
            </>
          )}
        </Part>
      </div>
      <Part title="Organization" forms={["207", "203", "201"]}>
        {(form) => <ChartView box={chartIn(form)} />}
      </Part>
    </>
  );
}

export function PlanPanel() {
  const scene = useScene();
  const lines = (title: string, forms: string[], field: string) =>
    planned(scene, forms, field).flatMap((form) =>
      linesOf(form.values[field]).map((line, index) => (
        <li key={`${form.key} ${field} ${index}`} dir="auto">
          {!index && <h3>{hasLapsed(form, scene.now) ? `${title}, from a past period` : title}</h3>}
          {line}
        </li>
      )),
    );
  const short = planned(scene, ["215"])
    .filter((form) => !hasLapsed(form, scene.now))
    .flatMap(shortfallsIn);
  const all = [
    ...lines("Objectives", OBJECTIVES, "objectives"),
    ...lines("Safety", SAFETY, "safety_message"),
    ...short.map(({ where, kind, need }, index) => (
      <li key={index}>
        {!index && <h3>Shortfalls</h3>}
        {[`${need} ${kind}`, where].filter(Boolean).join(" for ")}
      </li>
    )),
  ];
  return (
    <Panel title="This period" to="situation">
      {all.length ? (
        <Fitted class="points" turns>
          {all}
        </Fitted>
      ) : (
        <Empty>The 202's objectives and the 208's safety message appear here.</Empty>
      )}
    </Panel>
  );
}
