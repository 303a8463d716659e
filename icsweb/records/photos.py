from uuid import UUID

from forms import limits
from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.cursor import changing, next_cursor
from icsweb.incidents.models import Member
from icsweb.records.filing import wanted_form
from icsweb.records.models import Form

_JPEG = b"\xff\xd8\xff"


def check_size(length: int) -> None:
    if length > limits.FILE_BYTES:
        raise RefusedError(Refusal.PHOTO_TOO_LARGE)


def stored_photo(form: Form, photo_id: UUID) -> bytes | None:
    photo = form.photos.filter(uuid=photo_id).first()
    return bytes(photo.content) if photo else None


def wanted_photo(member: Member, form_id: UUID, photo_id: UUID) -> bytes:
    content = stored_photo(wanted_form(member, form_id), photo_id)
    if content is None:
        raise RefusedError(Refusal.UNKNOWN_PHOTO)
    return content


def store_photo(content: bytes, form_id: UUID, photo_id: UUID, member: Member) -> None:
    """Safe to repeat. The form must have come first: text is never held up by a picture."""
    check_size(len(content))
    if not content.startswith(_JPEG):
        raise RefusedError(Refusal.NOT_A_PHOTO)
    with changing(member.incident_id) as incident:
        form = wanted_form(member, form_id)
        known = stored_photo(form, photo_id)
        if known is None:
            form.photos.create(uuid=photo_id, member=member, content=content)
            # Screens that show the form then ask for the photo again.
            next_cursor(incident)
        elif known != content:
            raise RefusedError(Refusal.PHOTO_ID_TAKEN)
