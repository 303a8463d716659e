"""Making two cards one, and one card two. No form changes."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.utils import timezone

from icsweb.board.catching_up import catch_up, held_board, refill_cards
from icsweb.board.models import Board, Card, Mention
from icsweb.board.names import apart, card_of, key_of, spelled
from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.cursor import changing, next_cursor
from icsweb.incidents.models import Incident


@contextmanager
def _renaming(incident: Incident) -> Iterator[dict[str, str]]:
    """Takes an incident given by `changing`, and gives the namings to change. The cards follow."""
    catch_up(incident)
    board = held_board(incident.pk)
    before = dict(incident.namings.values_list("name", "card"))
    namings = dict(before)
    yield namings
    incident.namings.exclude(name__in=namings).delete()
    for name, card in namings.items() - before.items():
        incident.namings.update_or_create(name=name, defaults={"card": card})
    mentions, touched = Mention.objects.filter(incident=incident), set()
    for spelling, card in list(mentions.values_list("spelling", "card").distinct()):
        if (now := card_of(spelling, namings)) != card:
            mentions.filter(card=card, spelling=spelling).update(card=now)
            touched |= {card, now}
    refill_cards(incident.pk, touched, timezone.now())
    board.stamps["cards"] = next_cursor(incident)
    board.save(update_fields=["stamps"])


def merge_resources(incident: Incident, key: str, *, into: str) -> None:
    with changing(incident.pk) as held, _renaming(held) as namings:
        cards = Card.objects.filter(incident=incident, key__in=(key, into))
        if cards.count() < len({key, into}):
            raise RefusedError(Refusal.UNKNOWN_RESOURCE)
        namings |= {name: into for name, card in namings.items() if card == key}
        namings[key] = into


def part_resource(incident: Incident, spelling: str) -> None:
    """Give a spelling a card of its own, with those like it if someone had merged them in."""
    spelling = spelled(spelling)
    with changing(incident.pk) as held, _renaming(held) as namings:
        key, card = key_of(spelling), card_of(spelling, namings)
        if not Mention.objects.filter(incident=incident, card=card, spelling=spelling).exists():
            raise RefusedError(Refusal.UNKNOWN_RESOURCE)
        if apart(spelling) not in namings and card != key:
            del namings[key]
        else:
            namings[apart(spelling)] = apart(spelling)


def move_namings(source: Incident, target: Incident, **_: Any) -> None:
    """When incidents merge, what was said of names in the target stands."""
    kept = dict(target.namings.values_list("name", "card"))
    if moved := list(source.namings.exclude(name__in=kept).values_list("name", "card")):
        for name, card in moved:
            target.namings.create(name=name, card=kept.get(card, card))
        # Worked out again after the commit: here, it could deadlock with the source's board.
        Board.objects.filter(incident=target).update(basis="")
