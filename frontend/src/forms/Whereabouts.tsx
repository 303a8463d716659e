/** Where a form is, and how it came. */

import {
  Ban,
  Check,
  CheckCheck,
  Clock,
  FileInput,
  GitCompareArrows,
  Pencil,
  RadioTower,
  RefreshCw,
  Reply,
  TriangleAlert,
} from "lucide-preact";
import { count } from "../catalogue/display.ts";
import { Tag } from "../shell/parts.tsx";
import type { ServerForm } from "../store/database.ts";
import { type HeldForm, isVoid, valuesOf } from "../store/forms.ts";
import { isAnswered, isToMe } from "./messages.ts";

export function Whereabouts({
  held,
  hasDraft = held.draft.length > 0,
}: {
  held: HeldForm;
  hasDraft?: boolean;
}) {
  const { server, revisions, entries } = held;
  const has = (stage: string) => revisions.some((revision) => revision.stage === stage);
  const latest = revisions.at(-1)?.id;
  const radioed = entries.flatMap((entry) =>
    entry.kind === "transmissions" ? (entry.body.revision_id ?? []) : [],
  );
  const isAcknowledged = entries.some(
    (entry) =>
      entry.kind === "transmissions" && entry.body.revision_id === latest && entry.isAcknowledged,
  );
  const isHeard = entries.some(
    (entry) => entry.kind !== "revisions" && entry.heard && entry.stage !== "pulled",
  );
  const isSent = revisions.length > 0 || server;
  return (
    <>
      {(hasDraft || !(isSent || isHeard)) && (
        <Tag icon={Pencil}>
          {isSent || isHeard ? "Changes on this device" : "Draft on this device"}
        </Tag>
      )}
      {isHeard && <Tag icon={RadioTower}>Heard by radio</Tag>}
      {isAcknowledged && (
        <Tag tone="good" icon={CheckCheck}>
          Acknowledged
        </Tag>
      )}
      {radioed.length > 0 && !isAcknowledged && (
        <Tag icon={RadioTower}>
          {radioed.includes(latest ?? "") ? "Sent by radio" : "Earlier revision sent by radio"}
        </Tag>
      )}
      {has("waiting") && (
        <Tag tone="waiting" icon={Clock}>
          Waiting to sync
        </Tag>
      )}
      {has("set_aside") && (
        <Tag tone="problem" icon={TriangleAlert}>
          Set aside by the server
        </Tag>
      )}
      {isSent && !has("waiting") && !has("set_aside") && (
        <Tag tone="good" icon={Check}>
          On the server
        </Tag>
      )}
      {(server || isHeard) && (
        <Attention
          form={{
            conflicts: [],
            flags: [],
            ...server,
            values: server && !isHeard ? server.values : valuesOf(held),
          }}
        />
      )}
    </>
  );
}

export function RouteTag({ route }: { route: string }) {
  return (
    <Tag icon={{ sync: RefreshCw, file: FileInput }[route] ?? RadioTower}>
      By {route === "sms" ? "SMS" : route}
    </Tag>
  );
}

export function Attention({ form }: { form: Pick<ServerForm, "values" | "conflicts" | "flags"> }) {
  if (isVoid(form.values)) return <Tag icon={Ban}>Void</Tag>;
  return (
    <>
      {isAnswered(form.values) && (
        <Tag tone="good" icon={Reply}>
          Answered
        </Tag>
      )}
      {isToMe(form.values) && !isAnswered(form.values) && (
        <Tag tone="waiting" icon={Reply}>
          To you
        </Tag>
      )}
      {form.conflicts.length > 0 && (
        <Tag tone="problem" icon={GitCompareArrows}>
          {count(form.conflicts.length, "conflict")}
        </Tag>
      )}
      {form.flags.length > 0 && (
        <Tag tone="waiting" icon={TriangleAlert}>
          Flagged
        </Tag>
      )}
    </>
  );
}
