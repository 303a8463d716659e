/** Who is here and doing what: the T-cards. */

import { Clock, TriangleAlert, User, VolumeOff } from "lucide-preact";
import { useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { matches } from "../forms/search.ts";
import { useLive } from "../shell/live.ts";
import { Empty, SearchBox, Switch, Tag } from "../shell/parts.tsx";
import { CardSheet } from "./CardSheet.tsx";
import { Fitted } from "./Fitted.tsx";
import { Panel } from "./Panel.tsx";
import type { Resource } from "./picture.ts";
import {
  byAssignment,
  byStatus,
  cardsOf,
  isHere,
  isQuiet,
  peopleIn,
  type Rack,
  STATUSES,
  silentSince,
} from "./resources.ts";
import { useScene } from "./scene.ts";
import { changesWaiting } from "./writing.ts";

const NONE = "Cards appear here from the 211, 210, 219, 204, 218, 220 and 221, however they come.";

function useOpenCard() {
  const { picture } = useScene();
  const [key, open] = useState<string>();
  const card = key === undefined ? undefined : picture.resources[key];
  return [
    open,
    card && <CardSheet key={card.key} card={card} onClose={() => open(undefined)} />,
  ] as const;
}

function RackHead({ rack: { title, cards }, isBrief }: { rack: Rack; isBrief?: boolean }) {
  const isPartial = cards.some(({ personnel, leader }) => personnel === null && leader);
  // The brief one stands in a panel, under that panel's heading.
  const Heading = isBrief ? "h3" : "h2";
  return (
    <Heading>
      <span>{title}</span>
      <small data-testid="head-count">
        {!isBrief && `${count(cards.length, "resource")}, `}
        {count(peopleIn(cards), "person", "people")}
        {isPartial && " or more"}
      </small>
    </Heading>
  );
}

export function Racks() {
  const { picture, incident } = useScene();
  const [by, setBy] = useState<"status" | "assignment">("status");
  const [query, setQuery] = useState("");
  const [open, sheet] = useOpenCard();
  const unsent = useLive(() => changesWaiting(incident.id), incident.id) ?? [];
  const all = cardsOf(picture);
  const cards = all.filter(({ spellings, place, kind, leader, agency }) =>
    matches(query, () => [...spellings, place, kind ?? "", leader ?? "", agency ?? ""]),
  );
  if (!all.length) return <Empty>{NONE}</Empty>;
  return (
    <>
      <div class="toolbar">
        <Switch
          label="Rack the cards"
          value={by}
          options={[
            ["status", "By status"],
            ["assignment", "By assignment"],
          ]}
          onChange={setBy}
        />
        <SearchBox label="Find a resource" value={query} onInput={setQuery} />
      </div>
      <div class={`racks by-${by}`}>
        {(by === "status" ? byStatus : byAssignment)(cards).map((rack) => (
          <section
            key={rack.title}
            class={`rack ${STATUSES[rack.status][1]}`}
            data-status={rack.status}
            aria-label={rack.title}
          >
            <RackHead rack={rack} />
            <ul>
              {rack.cards.map((card) => (
                <Card
                  key={card.key}
                  card={card}
                  isUnsent={unsent.includes(card.name)}
                  onOpen={open}
                />
              ))}
            </ul>
          </section>
        ))}
      </div>
      {sheet}
    </>
  );
}

interface CardProps {
  card: Resource;
  onOpen(key: string): void;
}

function Head({ card }: { card: Resource }) {
  return (
    <span class="head">
      <strong dir="auto">{card.name}</strong>
      {card.personnel !== null && (
        <span class="people">
          <User role="img" aria-label="People" />
          {card.personnel}
        </span>
      )}
    </span>
  );
}

function Card({ card, isUnsent, onOpen }: CardProps & { isUnsent: boolean }) {
  const scene = useScene();
  const { place, since, next, kind, type, leader, agency, warnings } = card;
  const about = [[kind, type].filter(Boolean).join(" "), leader, agency]
    .filter(Boolean)
    .join(" · ");
  return (
    <li>
      <button type="button" class="t-card" data-testid="card" onClick={() => onOpen(card.key)}>
        <Head card={card} />
        <span class="stem">
          {place && <b dir="auto">{place}</b>}
          {about && <small>{about}</small>}
          {since && (
            <small>
              Since {scene.clock(since.at)}, by {since.form}
            </small>
          )}
          {next && (
            <small>
              {scene.clock(next.at)}:{" "}
              {next.status === "released"
                ? "release"
                : next.place || next.status.replaceAll("_", " ")}
            </small>
          )}
          {isQuiet(card, scene) && (
            <Tag tone="problem" icon={VolumeOff}>
              Quiet {scene.ago(silentSince(card) ?? "")}
            </Tag>
          )}
          {isHere(card) && !card.is_checked_in && <Tag tone="waiting">Not checked in</Tag>}
          {warnings.map((warning) => (
            <Tag key={warning} tone="waiting" icon={TriangleAlert}>
              {warning}
            </Tag>
          ))}
          {isUnsent && (
            <Tag tone="waiting" icon={Clock}>
              Change waiting to sync
            </Tag>
          )}
        </span>
      </button>
    </li>
  );
}

/** As a rack is seen from across the room: the cards' heads alone, under each assignment. */
export function RackPanel() {
  const scene = useScene();
  const [open, sheet] = useOpenCard();
  const here = cardsOf(scene.picture).filter(isHere);
  const DEEPEST = 8;
  const racks = byAssignment(here).flatMap((rack) =>
    Array.from({ length: Math.ceil(rack.cards.length / DEEPEST) }, (_, part) => ({
      rack,
      part,
      cards: rack.cards.slice(part * DEEPEST, (part + 1) * DEEPEST),
    })),
  );
  return (
    <Panel title="Resources" to="resources" note={`${here.length} on the incident`}>
      {here.length ? (
        <Fitted class="slots" turns>
          {racks.map(({ rack, part, cards }) => (
            <li key={`${rack.title} ${part}`} class={`rack ${STATUSES[rack.status][1]}`}>
              {part ? (
                <h3>
                  <span>{rack.title}</span>
                  <small>continued</small>
                </h3>
              ) : (
                <RackHead rack={rack} isBrief />
              )}
              {cards.map((card) => (
                <button
                  key={card.key}
                  type="button"
                  class={isQuiet(card, scene) ? "t-card problem" : "t-card"}
                  onClick={() => open(card.key)}
                >
                  {isQuiet(card, scene) && <VolumeOff role="img" aria-label="Quiet" />}
                  <Head card={card} />
                </button>
              ))}
            </li>
          ))}
        </Fitted>
      ) : (
        <Empty>{NONE}</Empty>
      )}
      {sheet}
    </Panel>
  );
}
