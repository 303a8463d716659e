import "./dashboard.css";

import { ArrowLeft } from "lucide-preact";
import { useState } from "preact/hooks";
import { shortTime, zoneName } from "../catalogue/clock.ts";
import { count } from "../catalogue/display.ts";
import { FormLine } from "../forms/FormLine.tsx";
import { formMatches } from "../forms/search.ts";
import { Attention, RouteTag } from "../forms/Whereabouts.tsx";
import { FormRecord } from "../reader/FormPage.tsx";
import { useLive } from "../shell/live.ts";
import { Empty, Messages, Notice, Paged, SearchBox, Tag, Title } from "../shell/parts.tsx";
import { database, type Incident } from "../store/database.ts";
import { isVoid, serverForms } from "../store/forms.ts";
import { connection } from "../sync/engine.ts";

async function pictureOf(incidentId: string) {
  const [forms, inbox, setAside] = await Promise.all([
    serverForms(incidentId),
    database.transmissions
      .where({ incidentId })
      .filter(({ state }) => state === "waiting")
      .count(),
    database.setAside.where({ incidentId }).toArray(),
  ]);
  forms.sort(
    (one, other) =>
      Date.parse(other.changed_at) - Date.parse(one.changed_at) || other.cursor - one.cursor,
  );
  return { forms, inbox, setAside };
}

/** What the server holds, and only that. */
export function Dashboard({
  incident,
  view: formId,
}: {
  incident: Incident;
  view?: string;
  detail?: string;
}) {
  const [query, setQuery] = useState("");
  const picture = useLive(() => pictureOf(incident.id), incident.id);
  if (!picture) return null;
  const { forms, inbox, setAside } = picture;
  const standing = forms.filter(({ values }) => !isVoid(values));
  const conflicts = standing.filter((form) => form.conflicts.length).length;
  const shown = forms.filter((form) => formMatches(query, form, () => form.values));
  return (
    <div class={formId ? "page dashboard with-form" : "page dashboard"}>
      <div class="title-line">
        <Title name="Dashboard" />
        <Freshness incident={incident} />
      </div>
      <div class="figures">
        <p>
          <strong>{standing.length}</strong> {standing.length === 1 ? "form" : "forms"}
        </p>
        <p>
          <strong>{standing.filter(({ routes }) => !routes.includes("sync")).length}</strong> by
          radio only
        </p>
        <p class={conflicts ? "problem" : undefined}>
          <strong>{conflicts}</strong> in conflict
        </p>
        <a class={inbox ? "waiting" : undefined} href="#/desk">
          <strong>{inbox}</strong> in the radio inbox
        </a>
      </div>
      {setAside.length > 0 && (
        <Notice tone="problem">
          <strong>
            {count(setAside.length, "entry", "entries")} could not be filed. An admin can read each
            under Entries set aside.
          </strong>
          <Messages messages={setAside.map(({ sender, cause }) => `From ${sender}: ${cause}`)} />
        </Notice>
      )}
      <div class="panes">
        <section class="stack" aria-label="Forms">
          <SearchBox label="Search forms" value={query} onInput={setQuery} />
          {!shown.length && (
            <Empty>
              {forms.length
                ? "No form holds those words."
                : "Forms appear here as they reach the server, by radio or by sync."}
            </Empty>
          )}
          <Paged class="list" items={shown}>
            {(form) => (
              <FormLine
                key={form.id}
                {...form}
                href={`#/dashboard/${form.id}`}
                isCurrent={form.id === formId}
                details={[shortTime(incident.time_zone, form.changed_at), form.author]}
              >
                {form.routes.map((route) => (
                  <RouteTag key={route} route={route} />
                ))}
                <Attention form={form} />
              </FormLine>
            )}
          </Paged>
        </section>
        <div class="stack detail">
          <a class="aside" href="#/dashboard">
            <ArrowLeft /> All forms
          </a>
          {formId ? (
            <FormRecord key={formId} formId={formId} />
          ) : (
            <Empty>Choose a form to read it, with its history.</Empty>
          )}
        </div>
      </div>
    </div>
  );
}

function Freshness({ incident: { link, pulledAt, time_zone: zone } }: { incident: Incident }) {
  if (link === "local") return <Tag tone="waiting">Not joined to a server</Tag>;
  if (connection.value === "online" && link === "joined")
    return <Tag tone="good">Live, in {zoneName(zone)}</Tag>;
  return (
    <Tag tone="waiting">
      {pulledAt ? `Not live: as of ${shortTime(zone, pulledAt)}` : "Not live"}
    </Tag>
  );
}
