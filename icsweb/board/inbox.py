"""What the radio desk has not been able to file."""

import re
from collections import defaultdict

from django.db.models.functions import Left

from forms.relay import Part, pieces_of
from icsweb.board.schemas import Held
from icsweb.board.urgency import says_urgent
from icsweb.incidents.models import Incident
from icsweb.radio.matching import is_same_message
from icsweb.radio.models import Transmission
from icsweb.radio.readers import WITHHELD

State = Transmission.State

_SHOWN, _SEARCHED, _PARTS = 20, 1000, 1000
# Of use only at the desk, which has the whole text.
_PLACE_IN_TEXT = re.compile(r"^Line \d+, column \d+: ")


def inbox_of(incident: Incident, *, reads_ratings: bool) -> tuple[dict[str, Held], dict[str, int]]:
    """The latest of it, all that is urgent, and how much there is."""
    waiting = incident.transmissions.filter(state=State.WAITING).order_by("-pk")
    held = {}
    openings = waiting.annotate(opening=Left("text", 2000)).defer("text")[:_SEARCHED]
    for place, each in enumerate(openings):
        is_urgent = says_urgent(each.opening) and not each.is_rating
        if place >= _SHOWN and not is_urgent:
            continue
        is_withheld = each.is_rating and not reads_ratings
        held[str(each.uuid)] = Held(
            at=each.occurred_at,
            station=each.station,
            text=WITHHELD if is_withheld else each.opening.strip()[:300],
            cause="" if is_withheld else _PLACE_IN_TEXT.sub("", each.cause),
            is_incomplete=False,
            is_urgent=is_urgent,
        )
    incomplete = _incomplete(incident)
    urgent = sum(each.is_urgent for each in held.values())
    counts = {"inbox": waiting.count(), "urgent": urgent, "incomplete": len(incomplete)}
    return held | dict(list(incomplete.items())[:_SHOWN]), counts


def _incomplete(incident: Incident) -> dict[str, Held]:
    parts = defaultdict(list)
    for part in incident.transmissions.filter(state=State.PART).order_by("-pk")[:_PARTS]:
        parts[part.message].append(part)
    whole = incident.transmissions.filter(
        message__in=parts, state__in=[State.FILED, State.REPEAT, State.WAITING]
    )
    # Spare or doubled parts of a message that was joined are not a new, incomplete one.
    for joined in whole:
        parts[joined.message] = [p for p in parts[joined.message] if not is_same_message(p, joined)]
    return {message: _lacking(message, held) for message, held in parts.items() if held}


def _lacking(message: str, held: list[Transmission]) -> Held:
    items = (pieces_of(each.text)[0].item for each in held)
    places = {item.place for item in items if isinstance(item, Part)}
    name, _, total = message.partition("/")
    is_enough = len(places) >= int(total)
    return Held(
        at=held[0].occurred_at,
        station=held[0].station,
        text=f"Message {name}",
        cause="It has enough parts. Join it at the radio desk."
        if is_enough
        else f"{len(places)} of {total} parts have come.",
        is_incomplete=True,
    )
