"""All that the dashboard shows at once, in a number of queries that no incident changes."""

from collections import ChainMap, Counter
from collections.abc import Callable, Iterable
from datetime import datetime
from functools import partial
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone
from pydantic import BaseModel

from icsweb.board.catching_up import bring_plans_into_force, catch_up
from icsweb.board.inbox import inbox_of
from icsweb.board.items import PLAN_FORMS
from icsweb.board.models import Card, Item
from icsweb.board.names import key_of
from icsweb.board.roll import Roll, Standing
from icsweb.board.schemas import SetAsideNote
from icsweb.incidents.models import Incident
from icsweb.records.models import SetAside

# By section, then by key; as JSON, so that it can be compared and sent as it is.
Sections = dict[str, dict[str, Any]]
Found = TypeVar("Found")

WAITING, REPORTS, PLACES, LINES = 50, 30, 300, 50
# A plan may have several 215s for one period.
_OF_A_KIND = 10


def items_for(incident_id: UUID, *, reads_ratings: bool) -> QuerySet[Item]:
    items = Item.objects.filter(incident=incident_id)
    return items if reads_ratings else items.filter(is_rating=False)


def latest(items: QuerySet[Item], panel: str) -> QuerySet[Item]:
    return items.filter(panel=panel).order_by("-at", "-key")


def _keyed(items: QuerySet[Item], most: int) -> dict[str, Any]:
    return dict(items.values_list("key", "content")[:most])


def _dumped(models: Iterable[tuple[object, BaseModel]]) -> dict[str, Any]:
    return {str(key): model.model_dump(mode="json") for key, model in models}


class Painter:
    """Makes one incident's picture again and again, and looks up only what has changed.

    What changes with the clock it sees only once it has forgotten.
    """

    def __init__(self, *, reads_ratings: bool) -> None:
        self.reads_ratings = reads_ratings
        self._known: dict[str, tuple[object, Any]] = {}
        self._devices: dict[Standing, tuple[object, dict[str, Any]]] = {}

    def forget(self) -> None:
        self._known = {}

    def paint(self, incident: Incident, roll: list[Standing]) -> Sections:
        board, now = catch_up(incident), timezone.now()
        items = items_for(incident.pk, reads_ratings=self.reads_ratings)

        def stamped(name: str, look_up: Callable[[], Found]) -> Found:
            stamp = board.basis, board.stamps.get(name)
            if name not in self._known or self._known[name][0] != stamp:
                self._known[name] = stamp, look_up()
            found: Found = self._known[name][1]
            return found

        def panel(name: str, most: int) -> dict[str, Any]:
            return stamped(name, lambda: _keyed(latest(items, name), most))

        counts: Counter[str] = Counter()
        for name, count in board.counts.items():
            if self.reads_ratings or not name.endswith(" rating"):
                counts[name.removesuffix(" rating")] += count
        cards = stamped("cards", lambda: _cards(incident, now))
        inbox, held = stamped("inbox", lambda: inbox_of(incident, reads_ratings=self.reads_ratings))
        set_aside, kept = stamped("set aside", lambda: _set_aside(incident))
        waiting = (panel(name, WAITING) for name in ("urgent", "message", "request", "conflict"))
        plans = (stamped(f"plan {form}", partial(_plan, items, form, now)) for form in PLAN_FORMS)
        return {
            "counts": {
                **counts,
                **held,
                "urgent": counts["urgent"] + held["urgent"],
                "set_aside": kept,
            },
            "resources": {
                key: _resource(card, cards) for key, card in cards.items() if card.resource
            },
            "devices": self._devices_on(roll, cards, now),
            "waiting": dict(ChainMap(*waiting)),
            "inbox": _dumped(inbox.items()),
            "set_aside": set_aside,
            "reports": panel("report", REPORTS),
            "plan": dict(ChainMap(*plans)),
            "places": panel("place", PLACES),
            "timeline": panel("timeline", LINES),
        }

    def _devices_on(
        self, roll: list[Standing], cards: dict[str, Card], now: datetime
    ) -> dict[str, Any]:
        known, self._devices = self._devices, {}
        for member in roll:
            if member.seen_at and member.is_present(now):
                heard, kept = _heard(member.name, cards), known.get(member)
                if kept is None or kept[0] != heard:
                    synced = {"at": member.seen_at.isoformat(), "how": "sync"}
                    kept = heard, _device(member, _last(synced, heard))
                self._devices[member] = kept
        return {str(member.member_id): kept[1] for member, kept in self._devices.items()}


def picture_of(incident: Incident, *, reads_ratings: bool) -> Sections:
    return Painter(reads_ratings=reads_ratings).paint(incident, Roll(incident.pk).call())


def _set_aside(incident: Incident) -> tuple[dict[str, Any], int]:
    unfiled = incident.set_aside.exclude(cause=SetAside.FILED)
    latest = unfiled.order_by("-pk").values_list("pk", "member__name", "cause")[:10]
    notes = ((pk, SetAsideNote(sender=name, cause=cause)) for pk, name, cause in latest)
    return _dumped(notes), unfiled.count()


def _cards(incident: Incident, now: datetime) -> dict[str, Card]:
    cards = Card.objects.filter(incident=incident)
    if any(card.due_at and card.due_at <= now for card in cards):
        bring_plans_into_force(incident.pk, now)
        cards = cards.all()
    return {card.key: card for card in cards}


def _last(*heard: dict[str, str] | None) -> dict[str, str] | None:
    return max(
        filter(None, heard), key=lambda each: datetime.fromisoformat(each["at"]), default=None
    )


def _heard(name: str, cards: dict[str, Card]) -> dict[str, str] | None:
    card = cards.get(key_of(name)) if name else None
    return card.heard if card else None


def _resource(card: Card, cards: dict[str, Card]) -> dict[str, Any]:
    resource: dict[str, Any] = card.resource or {}
    return {**resource, "heard": _last(card.heard, _heard(resource["leader"], cards))}


def _device(member: Standing, heard: dict[str, str] | None) -> dict[str, Any]:
    return {"name": member.name, "position": member.position, "role": member.role, "heard": heard}


def _plan(items: QuerySet[Item], form: str, now: datetime) -> dict[str, Any]:
    """Of those in force, the period's that was written last; failing any, the last period's."""
    begun = _keyed(latest(items, f"plan {form}").filter(at__lte=now), _OF_A_KIND).values()
    in_force = [
        each for each in begun if not each["until"] or datetime.fromisoformat(each["until"]) > now
    ]
    # A string that names no period counts from when it was heard, and must not hide a newer form.
    in_force.sort(key=lambda each: max(map(datetime.fromisoformat, (each["at"], each["written"]))))
    chosen = in_force[::-1] or list(begun)
    return {each["key"]: each for each in chosen if each["at"] == chosen[0]["at"]}


def changes_between(old: Sections, new: Sections) -> Sections:
    """By section and key, what to put in place. None takes it away."""
    changes = {
        section: dict.fromkeys(old[section].keys() - shown.keys())
        | {key: each for key, each in shown.items() if old[section].get(key) != each}
        for section, shown in new.items()
    }
    return {section: changed for section, changed in changes.items() if changed}
