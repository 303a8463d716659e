"""What a file holds, as revisions of a form. Each takes an incident given by `changing`."""

from collections.abc import Mapping, Sequence
from uuid import UUID, uuid5

from django.utils import timezone
from pydantic import ValidationError

from forms import validation
from forms.exchange.errors import ExchangeError
from forms.exchange.photos import JPEG, photo_ids
from forms.reference import TAG_LENGTH, base32
from forms.values import Mode, Values
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import storable
from icsweb.records.cells import Cells
from icsweb.records.filing import UnfileableError, find_form, refresh, store_revision
from icsweb.records.models import Form, Route
from icsweb.records.readers import ratings
from icsweb.records.schemas import NewRevision

_IDS = UUID("6f0b3b0e-52c1-4d0b-8f0e-7c1d9a4e0201")
_KINDS = {"actual": "actual", "exercise": "an exercise", "test": "a test"}


def id_from(name: str) -> UUID:
    """So that the same file gives the same form again, after a restore too."""
    return uuid5(_IDS, name)


def check_fit(mode: Mode | None, values: Values, incident: Incident) -> None:
    if mode and mode != incident.mode:
        raise ExchangeError(f"It is marked {mode}, and this incident is {_KINDS[incident.mode]}.")
    if cause := validation.over_limit(values):
        raise ExchangeError(cause)


def file_changes(
    changes: Cells,
    number: str,
    form_id: UUID,
    incident: Incident,
    member: Member,
    *,
    cause: str,
    author: str = "",
    seen: Mapping[str, int] | None = None,
    doubts: Sequence[str] = (),
    is_rival: bool = False,
) -> Form:
    """The revision has seen earlier files' and `seen`. Anything else it can only conflict with.

    One that `is_rival` has seen nothing.
    """
    form = find_form(incident, form_id)
    known = dict(seen or {})
    for tag, count in (
        form.revisions.filter(route=Route.FILE).values_list("tag", "number") if form else ()
    ):
        known[tag] = max(count, known.get(tag, 0))
    try:
        new = NewRevision(
            id=uuid5(form_id, cause),
            form_id=form_id,
            form=number,
            tag=base32((uuid5(form_id, cause) if is_rival else form_id).int, TAG_LENGTH),
            number=1 + max([0, *known.values(), *(form.seen.values() if form else ())]),
            seen={} if is_rival else known,
            changes=storable(changes),
            author=author,
            device_time=timezone.now(),
        )
        # A form known only by radio must go on waiting for its original, which a file is not.
        route = Route.SYNC if form and form.is_provisional else Route.FILE
        revision, _ = store_revision(new, incident, member, route=route, doubts=doubts[:20])
    except ValidationError as error:
        raise ExchangeError(f"It cannot be a form: {error.errors()[0]['msg']}.") from None
    except UnfileableError as error:
        raise ExchangeError(str(error)) from None
    if form is None and number in ratings():
        # To bring a rating is not to be its author.
        Form.objects.filter(pk=revision.form_id).update(readers="")
    refresh(revision.form, incident)
    revision.form.refresh_from_db()
    return revision.form


def attach_photos(form: Form, values: Values, files: Mapping[str, bytes], member: Member) -> None:
    for photo_id in photo_ids(values):
        content = files.get(photo_id, b"")
        try:
            known = UUID(photo_id)
        except ValueError:
            continue
        if content.startswith(JPEG) and not form.photos.filter(uuid=known).exists():
            form.photos.create(uuid=known, member=member, content=content)
