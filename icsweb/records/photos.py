from uuid import UUID

from forms import limits
from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.cursor import changing, next_cursor
from icsweb.incidents.models import Member
from icsweb.records.filing import wanted_form

_JPEG = b"\xff\xd8\xff"


def store_photo(content: bytes, form_id: UUID, photo_id: UUID, member: Member) -> None:
    """Safe to repeat. The form must have come first: text is never held up by a picture."""
    if len(content) > limits.FILE_BYTES:
        raise RefusedError(Refusal.PHOTO_TOO_LARGE)
    if not content.startswith(_JPEG):
        raise RefusedError(Refusal.NOT_A_PHOTO)
    with changing(member.incident_id) as incident:
        photos = wanted_form(member, form_id).photos
        known = photos.filter(uuid=photo_id).first()
        if known is None:
            photos.create(uuid=photo_id, member=member, content=content)
            # Screens that show the form then ask for the photo again.
            next_cursor(incident)
        elif bytes(known.content) != content:
            raise RefusedError(Refusal.PHOTO_ID_TAKEN)
