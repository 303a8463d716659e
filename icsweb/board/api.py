from typing import Any, Literal
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from ninja import Query, Router
from pydantic import BaseModel, Field

from icsweb.board import naming
from icsweb.board.cards import in_order, step_of
from icsweb.board.catching_up import catch_up
from icsweb.board.history import RevisionState, history_of
from icsweb.board.models import Item, Mention
from icsweb.board.names import plain
from icsweb.board.picture import items_for, latest, picture_of
from icsweb.board.schemas import Line, Merging, Parting, Place, Snapshot, Step, Waiting
from icsweb.incidents.access import asking
from icsweb.incidents.models import Role
from icsweb.incidents.schemas import Text
from icsweb.records.filing import wanted_form
from icsweb.records.models import Revision
from icsweb.records.readers import reader_of
from icsweb.records.schemas import DeviceTime

router = Router(tags=["board"])

BOARD = "/incidents/{uuid:incident_id}/board"


class Page(BaseModel):
    """Latest first. For the next page, give the `at` and `key` of the last one had."""

    before: DeviceTime | None = None
    before_key: Text = ""
    limit: int = Field(50, ge=1, le=2000)


class Search(Page):
    words: Text = Field("", max_length=200, description="All must be there, in any case.")
    form: Text = Field("", max_length=8)
    route: Text = Field("", max_length=10)
    only: Literal["form", "entry"] | None = None
    since: DeviceTime | None = None


def _panel(request: HttpRequest, incident_id: UUID, panel: str, page: Page) -> QuerySet[Item]:
    member = asking(request, incident_id, at_least=Role.RADIO)
    catch_up(member.incident)
    items = latest(
        items_for(member.incident_id, reads_ratings=reader_of(member).reads_ratings), panel
    )
    if page.before:
        items = items.filter(
            Q(at__lt=page.before) | Q(key__lt=page.before_key), at__lte=page.before
        )
    return items


def _contents(items: QuerySet[Item], page: Page) -> list[Any]:
    return list(items.values_list("content", flat=True)[: page.limit])


@router.get(BOARD, response=Snapshot)
def board(request: HttpRequest, incident_id: UUID) -> JsonResponse:
    """The dashboard's picture. The socket at `board/socket` gives the same, and then changes."""
    member = asking(request, incident_id, at_least=Role.RADIO)
    incident = member.incident
    picture = picture_of(incident, reads_ratings=reader_of(member).reads_ratings)
    return JsonResponse(
        {"picture": picture, "cursor": incident.cursor, "server_time": timezone.now()}
    )


@router.get(f"{BOARD}/timeline", response=list[Line])
def timeline(request: HttpRequest, incident_id: UUID, search: Query[Search]) -> list[Any]:
    """Every form and log entry, by when it happened."""
    lines = _panel(request, incident_id, "timeline", search)
    for word in plain(search.words).split():
        lines = lines.filter(words__contains=word)
    for tally in filter(None, (search.form, search.route, search.only)):
        lines = lines.filter(tallies__contains=f" {tally} ")
    return _contents(lines.filter(at__gte=search.since) if search.since else lines, search)


@router.get(f"{BOARD}/places", response=list[Place])
def places(request: HttpRequest, incident_id: UUID, page: Query[Page]) -> list[Any]:
    return _contents(_panel(request, incident_id, "place", page), page)


@router.get(f"{BOARD}/waiting", response=list[Waiting])
def waiting(
    request: HttpRequest,
    incident_id: UUID,
    panel: Literal["urgent", "message", "request", "conflict"],
    page: Query[Page],
) -> list[Any]:
    return _contents(_panel(request, incident_id, panel, page), page)


@router.get(f"{BOARD}/resource", response=list[Step])
def resource_history(request: HttpRequest, incident_id: UUID, key: Text) -> list[Step]:
    """All that forms have said of a resource, in the order in which it happened."""
    incident = asking(request, incident_id, at_least=Role.RADIO).incident
    catch_up(incident)
    said = Mention.objects.filter(incident=incident, card=key, is_heard=False)
    return [step_of(mention) for mention in in_order(list(said))]


@router.post(f"{BOARD}/merge", response=Merging)
def merge_resources(request: HttpRequest, incident_id: UUID, body: Merging) -> Merging:
    """Say that two cards, by their keys, are one resource."""
    incident = asking(request, incident_id, at_least=Role.COMMAND).incident
    naming.merge_resources(incident, body.resource, into=body.into)
    return body


@router.post(f"{BOARD}/part", response=Parting)
def part_resource(request: HttpRequest, incident_id: UUID, body: Parting) -> Parting:
    """Say that one of a card's spellings is a resource of its own."""
    naming.part_resource(
        asking(request, incident_id, at_least=Role.COMMAND).incident, body.spelling
    )
    return body


@router.get(
    "/incidents/{uuid:incident_id}/forms/{uuid:form_id}/history", response=list[RevisionState]
)
def form_history(request: HttpRequest, incident_id: UUID, form_id: UUID) -> list[Revision]:
    """The form's revisions in the order in which they reached the server."""
    return history_of(wanted_form(asking(request, incident_id), form_id))
