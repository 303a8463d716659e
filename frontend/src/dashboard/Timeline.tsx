/** What happened: every form and log entry, by when it happened. */

import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { localTime } from "../catalogue/clock.ts";
import { count, groupedReference } from "../catalogue/display.ts";
import { catalogue, definitionOf } from "../catalogue/index.ts";
import { matches } from "../forms/search.ts";
import { RouteTag } from "../forms/Whereabouts.tsx";
import { Empty, Notice, SearchBox, Tag, type Tone } from "../shell/parts.tsx";
import type { Schemas } from "../store/database.ts";
import { groupBy } from "../store/grouping.ts";
import { answerTo, server } from "../sync/server.ts";
import { useAsked } from "./asking.ts";
import { Fitted } from "./Fitted.tsx";
import { Panel } from "./Panel.tsx";
import { latestFirst } from "./picture.ts";
import { useScene } from "./scene.ts";
import { dayName } from "./times.ts";

type Line = Schemas["Line"];

const [PAGE, LONGEST] = [50, 2000];
const NONE = "Forms appear here as they reach the server, by radio or by sync.";
/** Entered this long after it happened, a line gives both times. */
const LATE = 15 * 60_000;

const MARKS: Record<Line["marks"][number], [string, Tone]> = {
  void: ["Void", "plain"],
  answered: ["Answered", "good"],
  conflict: ["Conflict", "problem"],
  flagged: ["Flagged", "waiting"],
  late: ["After closing", "waiting"],
};

function Entry({ line, isBrief }: { line: Line; isBrief?: boolean }) {
  const { incident, hrefOf, clock } = useScene();
  const { form, text, who, at, entered_at, is_entry, marks } = line;
  const { title } = definitionOf(form);
  const about = [
    who,
    !is_entry && text !== title && title,
    !is_entry && groupedReference(line.reference),
    Date.parse(entered_at) - Date.parse(at) > LATE && `entered ${clock(entered_at)}`,
  ];
  return (
    <li data-testid={is_entry ? "log-line" : "form-line"}>
      <a
        class={`line${is_entry ? " entry" : ""}${marks.includes("void") ? " void" : ""}`}
        href={hrefOf(line.form_id)}
      >
        <time>{isBrief ? clock(at) : localTime(incident.time_zone, Date.parse(at)).time}</time>
        <span class="form-number">{form}</span>
        <span class="what">
          <strong dir="auto">
            {isBrief && form === "214" && is_entry && who ? `${who}: ${text}` : text}
          </strong>
          {!isBrief && <small>{about.filter(Boolean).join(" · ")}</small>}
        </span>
        {!isBrief && !is_entry && (
          <span class="tags">
            {line.routes.map((route) => (
              <RouteTag key={route} route={route} />
            ))}
            {marks.map((mark) => (
              <Tag key={mark} tone={MARKS[mark][1]}>
                {MARKS[mark][0]}
              </Tag>
            ))}
          </span>
        )}
      </a>
    </li>
  );
}

const FILTERS = {
  form: [
    "Form",
    [["", "Every form"], ...[...catalogue].map(([form, { title }]) => [form, `${form} ${title}`])],
  ],
  only: [
    "Lines",
    [
      ["", "Everything"],
      ["form", "Forms only"],
      ["entry", "Log entries only"],
    ],
  ],
  route: [
    "Route",
    [
      ["", "Any route"],
      ["sync", "By sync"],
      ["radio", "By radio"],
      ["sms", "By SMS"],
      ["file", "By file"],
    ],
  ],
  hours: [
    "When",
    [
      ["", "Any time"],
      ["1", "Last hour"],
      ["12", "Last 12 hours"],
      ["24", "Last 24 hours"],
    ],
  ],
} satisfies Record<string, [string, string[][]]>;

export function Timeline() {
  const { picture, path, incident, now } = useScene();
  const [search, setSearch] = useState({ words: "", form: "", only: "", route: "", hours: "" });
  const [limit, setLimit] = useState(PAGE);
  const [older, setOlder] = useState<Line>();
  const { words, form, route, hours } = search;
  const isSearch = Object.values(search).some(Boolean);
  const query = {
    words: words.slice(0, 200),
    form,
    route,
    limit,
    only: (search.only || undefined) as "form" | "entry" | undefined,
    since: hours ? new Date(now - Number(hours) * 3600_000).toISOString() : undefined,
    before: older?.at,
    before_key: older?.key,
  };
  const found = useAsked(
    (isSearch || limit > PAGE || Boolean(older)) &&
      (() =>
        answerTo(
          server.GET("/api/v1/incidents/{incident_id}/board/timeline", { params: { path, query } }),
          Array.isArray,
        )),
    JSON.stringify([search, limit, older?.key]),
  );
  // Until the server answers, or if it does not, the latest lines are searched here.
  const isWanted = (line: Line) =>
    (!form || form === line.form) &&
    (!route || line.routes.includes(route)) &&
    (!query.only || line.is_entry === (query.only === "entry")) &&
    (!query.since || Date.parse(line.at) >= Date.parse(query.since)) &&
    matches(words, () => [line.form, line.text, line.who, line.reference]);
  const lines = found ?? latestFirst(Object.values(picture.timeline)).filter(isWanted);
  const change = (changes: Partial<typeof search>) => {
    setSearch({ ...search, ...changes });
    setLimit(PAGE);
    setOlder(undefined);
  };
  const days = groupBy(lines, ({ at }) => localTime(incident.time_zone, Date.parse(at)).date);
  return (
    <>
      <div class="filters">
        <SearchBox
          label="Search forms and logs"
          value={words}
          onInput={(typed) => change({ words: typed })}
        />
        {Object.entries(FILTERS).map(([name, [label, options]]) => (
          <select
            key={name}
            aria-label={label}
            onInput={(event) => change({ [name]: event.currentTarget.value })}
          >
            {options.map(([value, said]) => (
              <option key={value} value={value}>
                {said}
              </option>
            ))}
          </select>
        ))}
      </div>
      {found === null && (
        <Notice tone="waiting">
          The server is not answering, so these are of the latest {PAGE} lines alone. The forms that
          this device holds can be searched under <a href="#/">Forms</a>.
        </Notice>
      )}
      {!lines.length && (!isSearch || found) && (
        <Empty>{isSearch ? "Nothing matches." : NONE}</Empty>
      )}
      {[...days].map(([day, some]) => (
        <Fragment key={day}>
          <h2 class="day">
            {dayName(day)} {day.slice(0, 4)}
          </h2>
          <ul class="list timeline">
            {some.map((line) => (
              <Entry key={line.key} line={line} />
            ))}
          </ul>
        </Fragment>
      ))}
      {lines.length >= limit && (
        <button
          type="button"
          onClick={() =>
            limit < LONGEST ? setLimit(Math.min(4 * limit, LONGEST)) : setOlder(lines.at(-1))
          }
        >
          Show earlier
        </button>
      )}
    </>
  );
}

export function LatestPanel() {
  const { timeline, counts } = useScene().picture;
  const lines = latestFirst(Object.values(timeline));
  return (
    <Panel title="Latest" to="timeline" note={count(counts.forms ?? 0, "form")}>
      {lines.length ? (
        <Fitted class="rows brief" total={0}>
          {lines.map((line) => (
            <Entry key={line.key} line={line} isBrief />
          ))}
        </Fitted>
      ) : (
        <Empty>{NONE}</Empty>
      )}
    </Panel>
  );
}
