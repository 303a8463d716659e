"""All that the dashboard shows at once, in a number of queries that no incident changes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone
from pydantic import BaseModel

from icsweb.board.catching_up import bring_plans_into_force, catch_up
from icsweb.board.inbox import inbox_of
from icsweb.board.items import PLAN_FORMS
from icsweb.board.models import Card, Item
from icsweb.board.names import key_of
from icsweb.board.schemas import DeviceState, Heard, SetAsideNote
from icsweb.incidents.models import Incident, Role

# By section, then by key; as JSON, so that it can be compared and sent as it is.
Sections = dict[str, dict[str, Any]]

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


def picture_of(incident: Incident, *, reads_ratings: bool) -> Sections:
    counts, now = defaultdict[str, int](int), timezone.now()
    for name, count in catch_up(incident).counts.items():
        if reads_ratings or not name.endswith(" rating"):
            counts[name.removesuffix(" rating")] += count
    items = items_for(incident.pk, reads_ratings=reads_ratings)
    cards = _cards(incident, now)
    inbox, inbox_counts = inbox_of(incident, reads_ratings=reads_ratings)
    set_aside = incident.set_aside.order_by("-pk").values_list("pk", "member__name", "cause")
    waiting: dict[str, Any] = {}
    for panel in ("urgent", "message", "request", "conflict"):
        waiting |= _keyed(latest(items, panel), WAITING)
    return {
        "counts": {**counts, **inbox_counts, "set_aside": set_aside.count()},
        "resources": {card.key: _resource(card, cards) for card in cards.values() if card.resource},
        "devices": _dumped(_devices(incident, cards, now)),
        "waiting": waiting,
        "inbox": _dumped(inbox.items()),
        "set_aside": _dumped(
            (pk, SetAsideNote(sender=name, cause=cause)) for pk, name, cause in set_aside[:10]
        ),
        "reports": _keyed(latest(items, "report"), REPORTS),
        "plan": {key: shown for form in PLAN_FORMS for key, shown in _plan(items, form, now)},
        "places": _keyed(latest(items, "place"), PLACES),
        "timeline": _keyed(latest(items, "timeline"), LINES),
    }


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


def _devices(
    incident: Incident, cards: dict[str, Card], now: datetime
) -> Iterator[tuple[int, DeviceState]]:
    gone = Q(is_revoked=True) | Q(role=Role.ADMIN) | Q(join_code__expires_at__lte=now)
    for member in incident.members.exclude(gone).exclude(last_seen_at=None):
        assert member.last_seen_at
        synced = {"at": member.last_seen_at.isoformat(), "how": "sync"}
        heard = Heard.model_validate(_last(synced, _heard(member.name, cards)))
        yield (
            member.pk,
            DeviceState(name=member.name, position=member.position, role=member.role, heard=heard),
        )


def _plan(items: QuerySet[Item], form: str, now: datetime) -> Iterator[tuple[str, Any]]:
    """Those in force that began last; failing any, those that were in force last."""
    begun = _keyed(latest(items, f"plan {form}").filter(at__lte=now), _OF_A_KIND).values()
    in_force = [
        each for each in begun if not each["until"] or datetime.fromisoformat(each["until"]) > now
    ]
    chosen = in_force or list(begun)
    return ((each["key"], each) for each in chosen if each["at"] == chosen[0]["at"])


def changes_between(old: Sections, new: Sections) -> Sections:
    """By section and key, what to put in place. None takes it away."""
    changes = {
        section: dict.fromkeys(old[section].keys() - shown.keys())
        | {key: each for key, each in shown.items() if old[section].get(key) != each}
        for section, shown in new.items()
    }
    return {section: changed for section, changed in changes.items() if changed}
