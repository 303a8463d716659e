"""The record's rows as the archive gives them. Each names its fields, so no secret slips in."""

import re
from typing import Any

from django.utils.text import slugify

from icsweb.board.models import Naming
from icsweb.exchange.models import ReceivedFile
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import IncidentState
from icsweb.records.models import Form, Photo, SetAside
from icsweb.uicds.models import Publication
from icsweb.uicds.standing import standing_of

Row = dict[str, Any]

# Endings that open as data. flmsg's are such as .213 and .f2s.
_INERT = re.compile(r"\.(xml|txt|jsonl?|[ct]sv|xlsx|zip|eml|mime|b2f|wrap|[a-z]2s|\d{3}[a-z]?)$")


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
    names = """form_uuid member_id author route tag number seen is_second_hand device_time
        occurred_at server_time is_late flags cells"""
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


def imported_row(file: ReceivedFile) -> Row:
    return {
        "file": _imported_file(file),
        "sha256": file.digest,
        "outcome_words": file.get_outcome_display(),
        **_of(file, "id name brought_by received_at outcome notes answer"),
    }


def publication_row(publication: Publication) -> Row:
    names = "id incident_id is_on forms edition identifier group version shared_with"
    return {
        **standing_of(publication).model_dump(include={"core", "state", "label", "reason"}),
        "address": publication.core.address,
        **_of(publication, f"{names} in_step_at"),
        "attached": publication.sources,
        "unsent": [_of(job, "kind core_name created_at") for job in publication.jobs.all()],
    }


def history_row(entry: Any) -> Row:
    return {
        "at": entry.action_time,
        "by": entry.user.get_username(),
        "kind": entry.content_type and entry.content_type.model,
        "subject_id": entry.object_id,
        "subject": entry.object_repr,
        "what": entry.get_change_message(),
    }


def _imported_file(file: ReceivedFile) -> str:
    """Its own name came from a device, so it may be a path, or end as a program's does."""
    name = file.name.lower()
    ending = found[0] if (found := _INERT.search(name)) else ".bin"
    stem = slugify(name.removesuffix(ending).replace(".", " "))[:60]
    return f"imported/{file.pk}-{stem or 'file'}{ending}"


def photo_file(photo: Photo) -> str:
    return f"photos/{photo.pk}-{photo.uuid}.jpg"


def form_file(form: Form) -> str:
    # Two forms can share a reference.
    name = slugify(f"{form.number} {form.reference} {form.pk}").upper()
    return f"forms/{name}.html"
