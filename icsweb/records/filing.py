"""Revisions into forms. Every function here takes an incident given by `changing`."""

import hashlib
import json
from collections.abc import Sequence
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from forms.reference import reference_of
from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.cursor import next_cursor
from icsweb.incidents.models import Incident, Member
from icsweb.records.cells import to_values
from icsweb.records.models import Form, Revision, Route
from icsweb.records.readers import device_key, ratings, reader_of, with_readers
from icsweb.records.schemas import NewRevision
from icsweb.records.state import flags_of, state_of
from icsweb.records.writers import AWAITS_ADMIN, NOT_ALLOWED, may_write


class UnfileableError(Exception):
    """The entry is well formed, but contradicts the record."""


def sha256_of(text: str) -> str:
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
    # Without defaults, so that a field added later leaves the digest of a resend as it was.
    said = new.model_dump(mode="json", exclude_defaults=True)
    return sha256_of(json.dumps(said, sort_keys=True))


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
        is_second_hand=new.is_second_hand,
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
        if form and not may_write(form, new, member):
            raise UnfileableError(NOT_ALLOWED if form.number in ratings() else AWAITS_ADMIN)
        form = form or _begin_form(new, incident, member)
        if form.number != new.form:
            raise UnfileableError(f"The form with this id is a {form.number}, not a {new.form}.")
        revision = revision_from(new, incident, member, clock_error)
        revision.form, revision.route = form, route
        revision.flags = revision.flags if route == Route.SYNC else [*doubts]
        revision.save()
    return revision, is_new


def add_reader(form: Form, member: Member, incident: Incident) -> None:
    _add_readers(form, device_key(member), incident)


def _add_readers(form: Form, more: str, incident: Incident) -> None:
    form.refresh_from_db(fields=["readers"])
    if (readers := with_readers(form.readers, more)) != form.readers:
        form.readers, form.cursor = readers, next_cursor(incident)
        form.save(update_fields=["readers", "cursor"])
        tell_copies(form, incident)


def tell_copies(form: Form, incident: Incident) -> None:
    """A new reader may know the form by a copy's id, and must learn that the two are one."""
    for copy in Form.objects.filter(merged_into=form).order_by("pk"):
        _add_readers(copy, form.readers, incident)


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
    """The copy's id leads to the original, and whoever read either reads both."""
    copy.revisions.update(form=original)
    copy.photos.update(form=original)
    # Nobody comes to read a rating by having made its namesake.
    if original.number not in ratings():
        copy.refresh_from_db(fields=["readers"])
        _add_readers(original, copy.readers, incident)
    refresh(original, incident)
    copy.merged_into, copy.cursor = original, next_cursor(incident)
    copy.save(update_fields=["merged_into", "cursor"])
    _add_readers(copy, original.readers, incident)


def refresh(form: Form, incident: Incident) -> None:
    """Work the form out again from its revisions, and put it after every cursor given so far."""
    revisions = list(form.revisions.select_related("likeness", "member").order_by("pk"))
    if revisions:
        form.refresh_from_db(fields=["readers"])
        state = state_of(form, revisions)
        Form.objects.filter(pk=form.pk).update(**state, cursor=next_cursor(incident))
        if state["readers"] != form.readers:
            form.readers = state["readers"]
            tell_copies(form, incident)
