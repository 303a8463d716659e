"""A resource's card, from all that was said of it, in the order in which it happened. No I/O."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from icsweb.board.models import Card, Mention
from icsweb.board.names import apart, key_of, plain
from icsweb.board.schemas import Heard, Resource, Step

# Within one minute: what is planned, then an arrival, then what was reported.
_WEIGHTS = ("listing", "plan", "report", "heard")


def in_order(mentions: Sequence[Mention]) -> list[Mention]:
    def place(mention: Mention) -> tuple[Any, ...]:
        said = mention.content
        minute = mention.at.replace(second=0, microsecond=0)
        return minute, _WEIGHTS.index(said["weight"]), not said["is_arrival"], said["order"]

    return sorted(mentions, key=place)


def step_of(mention: Mention) -> Step:
    return Step(at=mention.at, **mention.content)


def fill(card: Card, mentions: Sequence[Mention], now: datetime) -> Card:
    said = [each for each in in_order(mentions) if not each.is_heard]
    heard = (each for each in mentions if each.is_heard)
    if last := max(heard, key=lambda each: each.at, default=None):
        card.heard = Heard(at=last.at, how=last.content["form"]).model_dump(mode="json")
    ahead = [each for each in said if each.content["is_ahead"] and each.at > now]
    card.due_at = ahead[0].at if ahead else None
    if said:
        past = [each for each in said if not (each.content["is_ahead"] and each.at > now)]
        card.resource = _resource(card.key, past, ahead).model_dump(mode="json")
    return card


def _resource(key: str, past: list[Mention], ahead: list[Mention]) -> Resource:
    status, place, since = "unknown" if past else "expected", "", None
    warnings: dict[str, str] = {}
    for mention in past:
        said = mention.content
        warnings |= {"note": said["note"]} if said["note"] else {}
        if said["status"] == "released":
            warnings.pop("note", None)
        if said["weight"] == "listing" and status != "unknown":
            continue
        if said["is_implied"] and since and _is_in_force(since, mention.at):
            continue
        if said["weight"] == "plan" and status in ("out_of_service", "released"):
            # A plan does not mend an engine, or call it back.
            warnings["plan"] = f"Still on the {said['form']} for {said['place'] or 'this period'}."
        elif said["status"] or said["place"]:
            is_same = said["status"] in ("", status)
            place = said["place"] or (place if is_same else "")
            status, since = said["status"] or status, mention
            warnings.pop("plan", None)
    arrivals = [each for each in past if each.content["is_arrival"]]
    agencies = {plain(name): name for each in arrivals if (name := _detail(each, "agency"))}
    if len(agencies) > 1:
        warnings["twice"] = f"Checked in by {' and by '.join(agencies.values())}."
    details: dict[str, Any] = {}
    # A plan's figures are hoped for, and fill in only what nobody has reported.
    for mention in sorted(
        (*reversed(ahead), *past), key=lambda each: each.content["weight"] != "plan"
    ):
        details |= mention.content["details"]
    spellings = dict.fromkeys(each.spelling for each in (*arrivals, *past, *ahead))
    return Resource(
        key=key,
        name=_name(list(spellings), key),
        spellings=sorted(spellings),
        status=status,
        place=place,
        since=since and step_of(since),
        next=step_of(ahead[0]) if ahead else None,
        first_at=past[0].at if past else None,
        is_checked_in=bool(arrivals),
        warnings=list(warnings.values()),
        **details,
    )


def _is_in_force(plan: Mention, at: datetime) -> bool:
    return bool(plan.content["weight"] == "plan" and at.timestamp() < plan.content["until"])


def _detail(mention: Mention, key: str) -> str:
    return str(mention.content["details"].get(key, ""))


def _name(spellings: list[str], key: str) -> str:
    """The first that it went by, preferring the card's own to those merged into it."""
    return min(spellings, key=lambda name: key not in (key_of(name), apart(name)))
