/** What waits for the command post. */

import { Check, GitCompareArrows, RadioTower, Reply, Siren } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { Conflicts } from "../reader/Conflicts.tsx";
import { useLive } from "../shell/live.ts";
import { Empty, Messages, Notice, Tag } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { tell } from "../shell/Toast.tsx";
import type { Schemas } from "../store/database.ts";
import { heldForm } from "../store/forms.ts";
import { fetchForm } from "../sync/one-form.ts";
import { answerTo, server } from "../sync/server.ts";
import { useAsked } from "./asking.ts";
import { Fitted } from "./Fitted.tsx";
import { Panel } from "./Panel.tsx";
import { latestFirst, type Picture } from "./picture.ts";
import { useScene } from "./scene.ts";
import { replyNoted } from "./writing.ts";

type Item = Schemas["Waiting"];

const KINDS = ["messages", "requests", "conflicts", "inbox", "incomplete"];

export const waitingCount = ({ counts }: Picture): number =>
  KINDS.reduce((sum, kind) => sum + (counts[kind] ?? 0), 0);

/** Urgent first, and then what has waited longest. */
const inTurn = (items: Iterable<Item>): Item[] =>
  latestFirst(items)
    .reverse()
    .sort((one, other) => Number(other.is_urgent) - Number(one.is_urgent));

const Urgent = () => (
  <Tag tone="problem" icon={Siren}>
    Urgent
  </Tag>
);

function Entry({ item, children }: { item: Item; children?: ComponentChildren }) {
  const { ago, hrefOf } = useScene();
  return (
    <li class={item.is_urgent ? "urgent" : undefined} data-testid="waiting">
      <a class="line" href={hrefOf(item.form_id)}>
        <span class="form-number">{item.form}</span>
        <span class="what">
          <strong dir="auto">{item.text}</strong>
          <small>{item.who}</small>
          {children && item.detail && (
            <span class="detail" dir="auto">
              {item.detail}
            </span>
          )}
        </span>
        <span class="state">
          {item.is_urgent && <Urgent />}
          {item.kind === "conflict" && (
            <Tag tone="waiting" icon={GitCompareArrows}>
              Conflict
            </Tag>
          )}
          <span class="age">{ago(item.at)}</span>
        </span>
      </a>
      {children}
    </li>
  );
}

function Unfiled({ held }: { held: Schemas["Held"] }) {
  const { ago } = useScene();
  return (
    <li class={held.is_urgent ? "urgent" : undefined} data-testid="waiting">
      <a class="line" href="#/desk">
        <span class="form-number">
          <RadioTower role="img" aria-label="Radio desk" />
        </span>
        <span class="what">
          <strong dir="auto">{held.text}</strong>
          <small>{[held.station, held.cause].filter(Boolean).join(" · ")}</small>
        </span>
        <span class="state">
          {held.is_urgent ? (
            <Urgent />
          ) : (
            <Tag tone="waiting">{held.is_incomplete ? "Incomplete" : "In the inbox"}</Tag>
          )}
          <span class="age">{ago(held.at)}</span>
        </span>
      </a>
    </li>
  );
}

const unfiledIn = ({ inbox }: Picture, isUrgent: boolean) =>
  Object.entries(inbox)
    .filter(([, held]) => Boolean(held.is_urgent) === isUrgent)
    .sort(([, one], [, other]) => Date.parse(one.at) - Date.parse(other.at))
    .map(([key, held]) => <Unfiled key={key} held={held} />);

function Choosing({ formId }: { formId: string }) {
  const { incident } = useScene();
  useEffect(() => void fetchForm(incident.id, formId).catch(() => {}), [formId]);
  const held = useLive(() => heldForm(formId), formId);
  return <div class="stack under">{held && <Conflicts held={held} />}</div>;
}

function Answering({ item: { form_id, kind } }: { item: Item }) {
  const { incident, serverNow } = useScene();
  const failed = (error: Error) => tell(error.message);
  const edit = (intent: string) =>
    fetchForm(incident.id, form_id).then(() => go(`edit/${form_id}${intent}`), failed);
  return (
    <div class="buttons under">
      {kind === "request" ? (
        <button type="button" onClick={() => edit("")}>
          <Check /> Approve or order
        </button>
      ) : (
        <>
          <button type="button" onClick={() => edit("/reply")}>
            <Reply /> Reply
          </button>
          <button
            type="button"
            class="quiet"
            // The second tap of a double one may fall on the next message, which has moved up.
            onClick={({ detail }) =>
              detail < 2 && replyNoted(form_id, incident, serverNow()).catch(failed)
            }
          >
            <Check /> Reply “Noted”
          </button>
        </>
      )}
    </div>
  );
}

export function Waiting() {
  const { picture, path } = useScene();
  const { counts } = picture;
  const [wantsAll, setWantsAll] = useState(false);
  const askFor = (panel: "urgent" | Item["kind"]) =>
    answerTo(
      server.GET("/api/v1/incidents/{incident_id}/board/waiting", {
        params: { path, query: { panel, limit: 2000 } },
      }),
      Array.isArray,
    );
  const all = useAsked(
    wantsAll &&
      (() => Promise.all((["urgent", "message", "request", "conflict"] as const).map(askFor))),
    "all",
  );
  const items = inTurn(
    Object.values({
      ...Object.fromEntries((all?.flat() ?? []).map((item) => [item.key, item])),
      ...picture.waiting,
    }),
  );
  const group = (kind: Item["kind"], title: string, none: string) => {
    const [some, total] = [items.filter((item) => item.kind === kind), counts[`${kind}s`] ?? 0];
    return (
      <Panel title={title} note={String(total)}>
        {!total && <Empty>{none}</Empty>}
        <ul class="rows">
          {some.map((item) => (
            <Entry key={item.key} item={item}>
              {kind === "conflict" ? <Choosing formId={item.form_id} /> : <Answering item={item} />}
            </Entry>
          ))}
        </ul>
        {total > some.length && !all && (
          <button type="button" onClick={() => setWantsAll(true)}>
            Show {count(total - some.length, "older one")}
          </button>
        )}
      </Panel>
    );
  };
  const unfiled = (counts.inbox ?? 0) + (counts.incomplete ?? 0);
  return (
    <div class="panels">
      {group("message", "Messages without a reply", "Every 213 has its reply.")}
      <div class="stack">
        {group("request", "Open requests", "Every 213RR has been ordered.")}
        {group(
          "conflict",
          "Conflicts to settle",
          "Where two people change one field, both values appear here.",
        )}
        <Panel title="At the radio desk" note={String(unfiled)}>
          {!unfiled && (
            <Empty>Text that could not be filed, and messages that lack parts, appear here.</Empty>
          )}
          <ul class="rows">
            {unfiledIn(picture, true)}
            {unfiledIn(picture, false)}
          </ul>
          {unfiled > Object.keys(picture.inbox).length && (
            <a class="aside" href="#/desk">
              The radio desk has the older ones
            </a>
          )}
        </Panel>
      </div>
    </div>
  );
}

export function WaitingPanel() {
  const { picture } = useScene();
  const total = waitingCount(picture);
  // Of the urgent ones, the newest first: the one that just chimed must be in sight.
  const all = inTurn(Object.values(picture.waiting));
  const items = [
    ...all.filter((item) => item.is_urgent).reverse(),
    ...all.filter((item) => !item.is_urgent),
  ];
  return (
    <Panel title="Waiting for us" to="waiting">
      {total ? (
        <Fitted class="rows" total={total}>
          {unfiledIn(picture, true).reverse()}
          {items.map((item) => (
            <Entry key={item.key} item={item} />
          ))}
          {unfiledIn(picture, false)}
        </Fitted>
      ) : (
        <Empty>Unanswered 213s, open 213RRs, conflicts and unfiled radio text appear here.</Empty>
      )}
    </Panel>
  );
}

export function SetAside() {
  const { set_aside, counts } = useScene().picture;
  if (!counts.set_aside) return null;
  return (
    <Notice tone="problem">
      <details>
        <summary>
          {count(counts.set_aside, "entry", "entries")} could not be filed. An admin can read each
          under Entries set aside.
        </summary>
        <Messages
          messages={Object.values(set_aside).map(({ sender, cause }) => `From ${sender}: ${cause}`)}
        />
      </details>
    </Notice>
  );
}
