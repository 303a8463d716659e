"""The board follows an incident's cursor, as a device does, so it never slows or fails a save."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import datetime
from itertools import islice
from uuid import UUID
from zoneinfo import ZoneInfo

from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from icsweb.board import cards
from icsweb.board.items import items_of
from icsweb.board.mentions import Said, heard_in, said_in
from icsweb.board.models import Board, Card, Item, Mention
from icsweb.board.names import card_of, spelled
from icsweb.board.sources import Source
from icsweb.incidents.models import Incident
from icsweb.radio.models import Transmission
from icsweb.records.models import Form, Revision, SetAside

logger = logging.getLogger(__name__)

# Raise this when the rules change, and every board is worked out again.
RULES = 1
# Changes taken in one transaction, which holds up saves on SQLite while it lasts.
STEP = 200


def catch_up(incident: Incident) -> Board:
    """To the cursor that `incident` was read with, at least."""
    basis = f"{RULES} {incident.time_zone}"
    board = Board.objects.filter(incident=incident).first()
    while board is None or board.basis != basis or board.cursor < incident.cursor:
        if board is None or board.basis != basis:
            board = _start_again(incident, basis)
        else:
            board = _take_step(board, incident)
    return board


def catch_up_all() -> None:
    """So that the first screen to open does not have to."""
    behind = Q(board=None) | Q(board__cursor__lt=F("cursor"))
    behind |= Q(closed_at=None) & ~Q(board__basis__startswith=f"{RULES} ")
    for incident in Incident.objects.filter(behind, merged_into=None):
        catch_up(incident)


def held_board(incident_id: UUID) -> Board:
    """Within a transaction. Two processes may be catching up at once."""
    return Board.objects.select_for_update().get(incident=incident_id)


@transaction.atomic
def _start_again(incident: Incident, basis: str) -> Board:
    Board.objects.get_or_create(incident=incident)
    if held_board(incident.pk).basis != basis:
        for model in (Item, Mention, Card):
            model.objects.filter(incident=incident).delete()
        Board.objects.filter(incident=incident).update(basis=basis, cursor=0, counts={})
    return held_board(incident.pk)


def _take_step(board: Board, incident: Incident) -> Board:
    end = incident.cursor
    for model in (Form, Transmission) if end - board.cursor > STEP else ():
        later = model.objects.filter(incident=incident, cursor__gt=board.cursor)
        last = later.order_by("cursor").values_list("cursor", flat=True)[STEP - 1 : STEP]
        end = min([end, *last])
    span = {"incident": incident, "cursor__gt": board.cursor, "cursor__lte": end}
    forms = list(Form.objects.filter(**span))
    heard = list(Transmission.objects.filter(**span).defer("text"))
    items, mentions = _read(forms, ZoneInfo(incident.time_zone))
    for each in heard:
        mentions += _mentions(heard_in(each), incident.pk, transmission=each)
    others = {"inbox": heard, "set aside": SetAside.objects.filter(**span).exists()}
    with transaction.atomic():
        held = held_board(incident.pk)
        if (held.cursor, held.basis) == (board.cursor, board.basis):
            changed = _replace_items(held, forms, items) | {name for name in others if others[name]}
            if _replace_mentions(incident, forms, heard, mentions):
                changed.add("cards")
            held.cursor, held.stamps = end, held.stamps | dict.fromkeys(changed, end)
            held.save(update_fields=["cursor", "counts", "stamps"])
    return held


def _read(forms: Sequence[Form], zone: ZoneInfo) -> tuple[list[Item], list[Mention]]:
    revisions = defaultdict(list)
    for revision in Revision.objects.filter(form__in=forms).order_by("pk"):
        revisions[revision.form_id].append(revision)
    items: list[Item] = []
    mentions: list[Mention] = []
    for form in forms:
        if form.merged_into_id or not revisions[form.pk]:
            continue
        source = Source(form, revisions[form.pk], zone)
        try:
            said, shown = said_in(source), list(items_of(source))
        except Exception:
            # One strange form must not stop the board, or vanish from it.
            logger.exception("The board could not read form %s", form.pk)
            form.values, form.flags = {}, [*form.flags, "Unread"]
            said, shown = [], list(islice(items_of(Source(form, source.revisions, zone)), 1))
        items += shown
        mentions += _mentions(said, form.incident_id, source=source)
    return items, mentions


def _mentions(
    said: Iterable[Said],
    incident_id: UUID,
    *,
    source: Source | None = None,
    transmission: Transmission | None = None,
) -> list[Mention]:
    mentions = []
    for place, each in enumerate(said):
        content = asdict(each)
        name, at = content.pop("name"), content.pop("at")
        content["place"] = spelled(each.place)
        if source:
            # Two changes in one minute go in the order in which they were written.
            content |= {"form": source.form.number, "form_id": str(source.form.uuid)}
            content["order"] = [(each.written or source.written).timestamp(), place]
        elif transmission:
            content |= {"form": transmission.route, "order": [at.timestamp(), place]}
        del content["written"]
        mentions.append(
            Mention(
                incident_id=incident_id,
                form=source.form if source else None,
                transmission=transmission,
                spelling=spelled(name),
                is_heard=each.weight == "heard",
                at=at,
                content=content,
            )
        )
    return mentions


def _counted(tallies: str, is_rating: bool) -> list[str]:
    names = (word[1:] for word in tallies.split() if word[0] == "#")
    return [f"{name} rating" if is_rating else name for name in names]


def _replace_items(board: Board, forms: Sequence[Form], items: Sequence[Item]) -> set[str]:
    """Gives the panels that changed."""
    panels = set()
    counts, old = Counter(board.counts), Item.objects.filter(form__in=forms)
    # A form that came with a merged incident leaves that one's board too.
    for incident_id, panel, tallies, is_rating in old.values_list(
        "incident", "panel", "tallies", "is_rating"
    ):
        panels.add(panel)
        counts.subtract(_counted(tallies, is_rating) if incident_id == board.pk else ())
    if panels:
        old.delete()
    for item in Item.objects.bulk_create(items):
        counts.update(_counted(item.tallies, item.is_rating))
    board.counts = dict(+counts)
    return panels | {item.panel for item in items}


def _replace_mentions(
    incident: Incident, forms: Sequence[Form], heard: Sequence[Transmission], new: list[Mention]
) -> bool:
    old = Mention.objects.filter(Q(form__in=forms) | Q(transmission__in=heard))
    touched = set(old.values_list("card", flat=True))
    if touched:
        old.delete()
    namings = dict(incident.namings.values_list("name", "card")) if new else {}
    for mention in new:
        mention.card = card_of(mention.spelling, namings)
    Mention.objects.bulk_create(new)
    refill_cards(incident.pk, touched | {mention.card for mention in new}, timezone.now())
    return bool(touched or new)


def refill_cards(incident_id: UUID, keys: Iterable[str], now: datetime) -> None:
    """While holding the board."""
    remaining = iter(keys)
    while some := list(islice(remaining, 500)):
        said: dict[str, list[Mention]] = defaultdict(list)
        wanted = Mention.objects.filter(incident=incident_id, card__in=some)
        # Someone may have been heard ten thousand times. Only the last matters.
        for mention in wanted.filter(is_heard=False):
            said[mention.card].append(mention)
        for key in some:
            heard = Mention.objects.filter(incident=incident_id, card=key, is_heard=True)
            said[key] += heard.order_by("-at", "-pk")[:1]
        Card.objects.filter(incident=incident_id, key__in=some).delete()
        Card.objects.bulk_create(
            cards.fill(Card(incident_id=incident_id, key=key), mentions, now)
            for key, mentions in said.items()
            if mentions
        )


@transaction.atomic
def bring_plans_into_force(incident_id: UUID, now: datetime) -> None:
    held_board(incident_id)
    due = Card.objects.filter(incident=incident_id, due_at__lte=now)
    refill_cards(incident_id, list(due.values_list("key", flat=True)), now)
