"""Positioned forms, for other maps than the dashboard's."""

from collections.abc import Iterator

from icsweb.board.catching_up import catch_up
from icsweb.board.picture import items_for, latest
from icsweb.board.schemas import Place
from icsweb.incidents.models import Incident

__all__ = ["Place", "places_of"]


def places_of(incident: Incident) -> Iterator[Place]:
    """Newest first, without ratings or voided forms. A place's `key` is its id."""
    catch_up(incident)
    places = latest(items_for(incident.pk, reads_ratings=False), "place")
    return map(Place.model_validate, places.values_list("content", flat=True).iterator())
