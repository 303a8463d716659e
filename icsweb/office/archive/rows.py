"""The record's rows as the archive gives them. Each names its fields, so no secret slips in."""

from typing import Any

from django.utils.text import slugify

from icsweb.board.models import Naming
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import IncidentState
from icsweb.records.models import Form, Photo, SetAside

Row = dict[str, Any]


def _of(row: object, names: str) -> Row:
    return {name: getattr(row, name) for name in names.split()}


def incident_row(incident: Incident) -> Row:
    names = """description started_at lead_organization parent_id reason disposition created_at
        merged_into_id"""
    return IncidentState.from_orm(incident).model_dump(mode="json") | _of(incident, names)


def member_row(member: Member) -> Row:
    return _of(
        member, "id incident_id device_id name position role joined_at last_seen_at is_revoked"
    )


def form_row(form: Any) -> Row:
    names = """number reference author is_provisional is_late received_at changed_at routes flags
        seen conflicts values"""
    return {"id": form.uuid, "merged_into": form.original, **_of(form, names)}


def revision_row(revision: Any) -> Row:
    names = """form_uuid member_id author route tag number seen device_time occurred_at server_time
        is_late flags cells"""
    likeness = getattr(revision, "likeness", None)
    stands_for = likeness and _of(likeness, "tag number row_paths")
    return {"id": revision.uuid, **_of(revision, names), "stands_for": stands_for}


def transmission_row(logged: Any) -> Row:
    names = """revision_uuid member_id operator route station channel is_trusted is_rating
        device_time occurred_at server_time state cause accepted message text"""
    return {"id": logged.uuid, **_of(logged, names)}


def photo_row(photo: Any) -> Row:
    return {
        "id": photo.uuid,
        "file": photo_file(photo),
        **_of(photo, "form_uuid member_id server_time"),
    }


def entry_row(entry: SetAside) -> Row:
    return _of(entry, "id member_id received_at cause content")


def naming_row(naming: Naming) -> Row:
    return _of(naming, "name card")


def photo_file(photo: Photo) -> str:
    return f"photos/{photo.pk}-{photo.uuid}.jpg"


def form_file(form: Form) -> str:
    # Two forms can share a reference.
    name = slugify(f"{form.number} {form.reference} {form.pk}").upper()
    return f"forms/{name}.html"
