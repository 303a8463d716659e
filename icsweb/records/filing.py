"""Revisions into forms. Every function here takes an incident given by `changing`."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.utils import timezone

from forms import validation
from forms.catalogue import AGENCY_CODES, catalogue
from forms.reference import Stamp, reference_of
from forms.values import KEPT, Values, unknown_code
from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.cursor import next_cursor
from icsweb.incidents.models import Incident, Member
from icsweb.records.cells import to_values
from icsweb.records.merge import Entry, merge
from icsweb.records.models import Form, Revision, Route
from icsweb.records.readers import device_key, ratings, reader_of, readers_from, with_readers
from icsweb.records.schemas import NewRevision

LATE = "This came, or was changed, after the incident was closed."


class UnfileableError(Exception):
    """The entry is well formed, but contradicts the record."""


def digest_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def find_form(incident: Incident, form_id: UUID) -> Form | None:
    """The form with that id, or the one that it proved to be a copy of."""
    form = incident.forms.filter(uuid=form_id).first()
    return form and _present(form)


def _present(form: Form) -> Form:
    while form.merged_into:
        form = form.merged_into
    return form


def wanted_form(member: Member, form_id: UUID) -> Form:
    """A form that the member may not read is refused as one that does not exist."""
    form = find_form(member.incident, form_id)
    if form is None or not reader_of(member).may_read(form):
        raise RefusedError(Refusal.UNKNOWN_FORM)
    return form


def revision_digest(new: NewRevision) -> str:
    return digest_of(json.dumps(new.model_dump(mode="json"), sort_keys=True))


def revision_from(
    new: NewRevision, incident: Incident, member: Member, clock_error: timedelta
) -> Revision:
    """Not yet saved, and of no form."""
    return Revision(
        uuid=new.id,
        member=member,
        author=new.author or member.name,
        route=Route.SYNC,
        tag=new.tag,
        number=new.number,
        seen=new.seen,
        cells=new.changes,
        digest=revision_digest(new),
        flags=flags_of(new.form, to_values(new.changes)),
        device_time=new.device_time,
        occurred_at=min(new.device_time - clock_error, timezone.now()),
        is_late=incident.closed_at is not None,
    )


def store_revision(
    new: NewRevision,
    incident: Incident,
    member: Member,
    *,
    clock_error: timedelta = timedelta(),
    route: Route = Route.SYNC,
    doubts: Sequence[str] = (),
) -> tuple[Revision, bool]:
    """Safe to repeat. If it is new, the caller refreshes the form, once for all its revisions."""
    revision = Revision.objects.filter(uuid=new.id, form__incident=incident).first()
    if revision and revision.digest != revision_digest(new):
        raise UnfileableError("Another revision already has this id.")
    is_new = revision is None
    is_authors = new.form not in ratings() or new.author in ("", member.name)
    if revision and not revision.tag and revision.member_id != member.pk and is_authors:
        # Another device brought it first, from a file. Its author must still get the replies.
        add_reader(revision.form, member, incident)
    if revision is None:
        form = find_form(incident, new.form_id)
        if form and not _may_write(form, new, member):
            raise UnfileableError("This device's role does not let it change that form.")
        form = form or _begin_form(new, incident, member)
        if form.number != new.form:
            raise UnfileableError(f"The form with this id is a {form.number}, not a {new.form}.")
        revision = revision_from(new, incident, member, clock_error)
        revision.form, revision.route = form, route
        revision.flags = revision.flags if route == Route.SYNC else [*doubts]
        revision.save()
    return revision, is_new


def _may_write(form: Form, new: NewRevision, member: Member) -> bool:
    # A radio copy's id is not its original's, so whoever writes to it heard the form.
    if reader_of(member).may_read(form) or form.uuid != new.form_id:
        return True
    # A reply may have waited in an outbox while its writer's name or role changed.
    blocks = catalogue()[form.number].blocks if form.number in catalogue() else ()
    replies = {field.key for block in blocks if block.is_reply for field in block.fields}
    if new.tag and replies and replies >= new.changes.keys():
        return True
    # After a restore, what others wrote in a form can come back before the form itself.
    written = list(form.revisions.order_by("pk").values_list("route", "member__device", "tag"))
    is_begun = any(
        route == Route.FILE or (route == Route.SYNC and not tag) for route, _, tag in written
    )
    # The ids that the server makes for copies are of another version than a device's.
    is_awaited = not is_begun and form.uuid.version == 4
    # If it is not provisional, another device sent its author's draft from a file.
    if is_awaited and (form.is_provisional or not new.tag):
        return True
    return any(each[:2] == (Route.SYNC, member.device_id) for each in written)


def add_reader(form: Form, member: Member, incident: Incident) -> None:
    if device_key(member) not in form.readers:
        form.readers, form.cursor = form.readers + device_key(member), next_cursor(incident)
        form.save(update_fields=["readers", "cursor"])


def _begin_form(new: NewRevision, incident: Incident, member: Member) -> Form:
    is_first = not (new.tag and new.seen)
    form = incident.forms.create(
        uuid=new.form_id,
        number=new.form,
        reference=reference_of(new.form_id),
        # After a restore, someone's reply to a radio copy can come before the form itself.
        is_provisional=not is_first,
        readers=device_key(member) if is_first and new.form not in ratings() else "",
    )
    unite_namesakes(form, incident)
    return find_form(incident, new.form_id) or form


def namesakes(incident: Incident, number: str, reference: str) -> list[Form]:
    """The forms that a reference could mean, a device's own first."""
    forms = {_present(form) for form in incident.forms.filter(number=number, reference=reference)}
    return sorted(forms, key=lambda form: (form.is_provisional, form.pk))


def unite_namesakes(form: Form, incident: Incident) -> None:
    original, *others = namesakes(incident, form.number, form.reference)
    for other in others:
        if other.is_provisional:
            absorb(other, original, incident)


def absorb(copy: Form, original: Form, incident: Incident) -> None:
    """Make two forms one. The copy's id leads to the original from now on."""
    copy.revisions.update(form=original)
    copy.photos.update(form=original)
    refresh(original, incident)
    # Whoever reads the original may hold the copy, and must learn that the two are one.
    readers = "".join(
        Form.objects.filter(pk__in=(copy.pk, original.pk)).values_list("readers", flat=True)
    )
    copy.merged_into, copy.readers, copy.cursor = original, readers, next_cursor(incident)
    copy.save(update_fields=["merged_into", "readers", "cursor"])


def flags_of(number: str, values: Values) -> list[str]:
    definition = catalogue().get(number)
    if definition is None:
        return [f"This server does not know form {number}. The form is kept as it came."]
    found = [
        each.message for each in validation.problems(definition, values) if _is_worth_a_flag(each)
    ]
    if cause := validation.over_limit(values):
        found.insert(0, cause)
    return found[:20]


def _is_worth_a_flag(problem: validation.Problem) -> bool:
    is_expected = problem.path.endswith(KEPT) or unknown_code(problem.path) in AGENCY_CODES
    return problem.kind != "missing" and not is_expected


def entries_of(revisions: Iterable[Revision]) -> list[Entry]:
    entries = []
    for revision in revisions:
        likeness = getattr(revision, "likeness", None) if revision.is_copy else None
        entries.append(
            Entry(
                id=str(revision.uuid),
                lineage=revision.lineage,
                cells=revision.cells,
                is_copy=revision.is_copy,
                stands_for=Stamp(likeness.tag, likeness.number) if likeness else None,
                row_paths=likeness.row_paths if likeness else {},
            )
        )
    return entries


def _first_synced(revisions: Sequence[Revision]) -> Revision | None:
    """From the device that began the form, or else one that finished its draft from a file."""
    synced = [each for each in revisions if each.route == Route.SYNC]
    carried = (each for each in synced if not each.seen and each.tag == revisions[0].tag)
    return next((each for each in synced if not each.tag), None) or next(carried, None)


def _choice(revision: Revision, value: object) -> dict[str, object]:
    flags = [] if revision.route == Route.SYNC else revision.flags
    return {"value": value, "author": revision.author, "route": revision.route, "flags": flags}


def refresh(form: Form, incident: Incident) -> None:
    """Work the form out again from its revisions, and put it after every cursor given so far."""
    revisions = list(form.revisions.select_related("likeness", "member").order_by("pk"))
    if revisions:
        form.refresh_from_db(fields=["readers"])
        state = state_of(form, revisions)
        Form.objects.filter(pk=form.pk).update(**state, cursor=next_cursor(incident))


def state_of(form: Form, revisions: Sequence[Revision]) -> dict[str, Any]:
    """The fields that are worked out, from all of the form's revisions in order of arrival."""
    is_late = any(revision.is_late for revision in revisions)
    by_id = {str(revision.uuid): revision for revision in revisions}
    merged = merge(entries_of(revisions))
    imported = [revision for revision in revisions if revision.route == Route.FILE]
    origin = _first_synced(revisions) or (imported[0] if imported else None)
    # A doubt about a copy stands for as long as the form rests on that copy.
    doubts = [flag for copy in merged.copies for flag in by_id[copy.id].flags]
    doubts += imported[-1].flags if imported else []
    return {
        "values": merged.values,
        "seen": merged.seen,
        "conflicts": [
            {
                "path": path,
                "choices": [_choice(by_id[entry.id], value) for entry, value in writes],
            }
            for path, writes in merged.conflicts.items()
        ],
        "routes": list(dict.fromkeys(revision.route for revision in revisions if revision.cells)),
        "flags": list(
            dict.fromkeys(doubts + flags_of(form.number, merged.values) + [LATE] * is_late)
        ),
        "is_late": is_late,
        "readers": with_readers(form.readers, list(readers_from(form, revisions))),
        "author": origin.author if origin else "",
        "is_provisional": origin is None,
        "received_at": revisions[0].server_time,
        "changed_at": revisions[-1].server_time,
    }
