import { signal } from "@preact/signals";
import { BookOpenText, CircleHelp, LayoutGrid } from "lucide-preact";
import { useState } from "preact/hooks";
import { shortTime } from "../catalogue/clock.ts";
import { count } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import { isStorageLasting } from "../device/install.ts";
import { useImport } from "../files/OpenFile.tsx";
import { useLive } from "../shell/live.ts";
import { Empty, Notice, Paged, SearchBox, Switch, Title } from "../shell/parts.tsx";
import type { Incident } from "../store/database.ts";
import { changedAt, heldForms, isWrittenBy, valuesOf } from "../store/forms.ts";
import { isResponder } from "../store/incidents.ts";
import { nameOf, settings } from "../store/settings.ts";
import { connection, waiting } from "../sync/engine.ts";
import { FormLine } from "./FormLine.tsx";
import { leftIn } from "./left.ts";
import { isToMe } from "./messages.ts";
import { formMatches } from "./search.ts";
import { formUnderWay } from "./starting.ts";
import { NewFormTile, UnderWayTile } from "./Tiles.tsx";
import { Whereabouts } from "./Whereabouts.tsx";

const EVERYDAY = ["213", "214", "211", "210"];
const FIRST_ON_SCENE = ["201", "213", "214", "211"];

const whose = signal<"mine" | "all">("mine");

const EMPTY = {
  mine: "The forms that you fill appear here, with where each one has got to.",
  all: "The incident's forms appear here once this device has synced, and stay readable offline.",
};

export function Forms({ incident }: { incident: Incident }) {
  const [query, setQuery] = useState("");
  const all = useLive(() => heldForms(incident.id), incident.id);
  const left = useLive(() => leftIn(incident.id), incident.id);
  const files = useImport(incident);
  const { holder } = settings.value;
  const shown = all
    ?.filter(
      (held) =>
        whose.value === "all" ||
        isWrittenBy(held, holder) ||
        isToMe(held.server?.values ?? valuesOf(held)),
    )
    .filter((held) => formMatches(query, held, () => valuesOf(held)));
  return (
    <div class="page">
      <div class="page-head">
        <Title name="Forms" />
        <a class="aside" href="#/guide/responder">
          <CircleHelp /> Help
        </a>
        {files.button}
      </div>
      {files.status}
      <section class="tiles everyday" aria-label="Start a form">
        {(incident.standing === "reported" ? FIRST_ON_SCENE : EVERYDAY).map((form) => {
          const held = formUnderWay(form, all ?? [], incident);
          return held ? (
            <UnderWayTile key={form} held={held} />
          ) : (
            <NewFormTile key={form} definition={definitionOf(form)} incident={incident} />
          );
        })}
        <a class="tile" href="#/plan">
          <BookOpenText />
          <strong>Action plan</strong>
        </a>
        <a class="tile" href="#/new">
          <LayoutGrid />
          <strong>All forms</strong>
        </a>
      </section>
      {incident.link === "local" && (
        <Notice>
          Nothing syncs until you <a href="#/join">join</a>. Until then, send forms by radio or
          text.
        </Notice>
      )}
      {left?.map(({ person, formIds, drafts }) => (
        <Notice key={person} tone="waiting">
          Left here by {nameOf(person)}:{" "}
          <a href="#/left">
            {[
              formIds.length && count(formIds.length, "unsent form"),
              drafts.length && count(drafts.length, "draft"),
            ]
              .filter(Boolean)
              .join(" and ")}
          </a>
          . Look, in case something is urgent.
        </Notice>
      ))}
      <div class="toolbar">
        <Switch
          label="Whose forms"
          value={whose.value}
          options={[
            ["mine", "My forms"],
            ["all", isResponder(incident) ? "All I can read" : "Whole incident"],
          ]}
          onChange={(chosen) => {
            whose.value = chosen;
          }}
        />
        <SearchBox label="Search forms" value={query} onInput={setQuery} />
      </div>
      {isResponder(incident) && whose.value === "all" && (
        <p class="hint">
          A responder's device holds the plan, your own forms, and messages to or from you.
        </p>
      )}
      {shown?.length === 0 && (
        <Empty>{query ? "No form here holds those words." : EMPTY[whose.value]}</Empty>
      )}
      <Paged class="list" items={shown ?? []}>
        {(held) => (
          <FormLine
            key={held.id}
            href={`#/${held.draft.length ? "edit" : "form"}/${held.id}`}
            form={held.form}
            reference={held.reference}
            values={valuesOf(held)}
            details={[
              shortTime(incident.time_zone, changedAt(held)),
              isWrittenBy(held, holder)
                ? undefined
                : (held.server?.author ?? held.revisions[0]?.body.author),
            ]}
          >
            <Whereabouts held={held} />
          </FormLine>
        )}
      </Paged>
      {isStorageLasting.value === false && waiting.value > 0 && connection.value !== "online" && (
        <Notice>
          The browser has not promised to keep this app's storage. Until you can sync, you can{" "}
          <a href="#/device">save unsent forms to a file</a>.
        </Notice>
      )}
    </div>
  );
}
