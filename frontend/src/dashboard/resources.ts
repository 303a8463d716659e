/** The cards, sorted into racks and counted; and who has not been heard. */

import type { Tone } from "../shell/parts.tsx";
import { groupBy } from "../store/grouping.ts";
import { byName, type Picture, type Resource } from "./picture.ts";
import type { Scene } from "./scene.ts";

type Status = Resource["status"];

export const STATUSES: Record<Status, [words: string, tone: Tone | "busy"]> = {
  assigned: ["Assigned", "busy"],
  available: ["Available", "good"],
  out_of_service: ["Out of service", "waiting"],
  unknown: ["No status", "plain"],
  expected: ["Expected", "plain"],
  released: ["Released", "plain"],
};

export interface Rack {
  title: string;
  status: Status;
  cards: Resource[];
}

export const isHere = ({ status }: Resource): boolean => !["released", "expected"].includes(status);

export const peopleIn = (cards: Resource[]): number =>
  cards.reduce((sum, { personnel }) => sum + (personnel ?? 0), 0);

export const cardsOf = ({ resources }: Picture): Resource[] =>
  Object.values(resources).sort((one, other) => byName(one.name, other.name));

export function byStatus(cards: Resource[]): Rack[] {
  return (Object.keys(STATUSES) as Status[])
    .map((status) => ({
      title: STATUSES[status][0],
      status,
      cards: cards
        .filter((card) => card.status === status)
        .sort((one, other) => (status === "assigned" ? byName(placeKey(one), placeKey(other)) : 0)),
    }))
    .filter((rack, place) => place < 3 || rack.cards.length);
}

/** "Div A", "division a" and "A" are one assignment. */
const placeKey = ({ place }: Resource): string =>
  place
    .toLowerCase()
    .replace(/^div(ision)?\b\.?|^(group|grp)\b\.?|\b(group|grp)$/g, "")
    .replace(/[\s.-]+/g, "");

export function byAssignment(cards: Resource[]): Rack[] {
  const assigned = cards.filter(({ status }) => status === "assigned");
  const racks = [...groupBy(assigned, placeKey).values()].map((some): Rack => {
    const [fullest = ""] = some.map(({ place }) => place).sort((a, b) => b.length - a.length);
    const title = fullest.length > 2 ? fullest : fullest ? `Division ${fullest}` : "No place given";
    return { title, status: "assigned", cards: some };
  });
  return [
    ...racks.sort((one, other) => byName(one.title, other.title)),
    ...byStatus(cards).filter((rack) => rack.status !== "assigned" && rack.cards.length),
  ];
}

type Moment = Pick<Scene, "incident" | "picture" | "now">;

export const isPast = (at: string, { incident, now }: Moment): boolean =>
  !incident.closed_at && now - Date.parse(at) > incident.quiet_minutes * 60_000;

/** One that was never heard has been silent since it first came on the board. */
export const silentSince = (card: Resource): string | undefined =>
  card.heard?.at ?? card.first_at ?? undefined;

/** A pump says nothing, and a crew at rest is not expected to. */
const isCrew = (card: Resource): boolean =>
  ["assigned", "available"].includes(card.status) &&
  Boolean(card.personnel ?? (card.leader || card.heard || !card.is_checked_in));

export function isQuiet(card: Resource, moment: Moment): boolean {
  const since = silentSince(card);
  return isCrew(card) && since !== undefined && isPast(since, moment);
}

/** Longest silent first. Those in `places` are sorted as if last heard then. */
export function crewsOf(picture: Picture, places?: Map<string, string | undefined>): Resource[] {
  const since = (card: Resource) => Date.parse(places?.get(card.key) ?? silentSince(card) ?? "");
  return cardsOf(picture)
    .filter(isCrew)
    .sort((one, other) => since(one) - since(other));
}
