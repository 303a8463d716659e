"""A push, a page or a photo a slice at a time, for a link that cannot carry it at once."""

import json
import zlib
from typing import Any
from uuid import UUID

from django.http import HttpRequest
from pydantic import BaseModel, ValidationError

from icsweb.errors import Refusal, RefusedError
from icsweb.guards.parsing import BoundedParser, UnreadableJsonError
from icsweb.incidents.models import Member
from icsweb.radio.schemas import TransmissionState
from icsweb.records.filing import sha256_of, wanted_form
from icsweb.records.photos import check_size, store_photo, stored_photo
from icsweb.records.schemas import FormState
from icsweb.sync.pull import pull
from icsweb.sync.schemas import PageSlice, Push, PushSlice, Slice
from icsweb.sync.unfinished import Unfinished

# The least that a form or a transmission takes in a page.
_SMALLEST_ITEM = 250

_SHAPES: dict[str, type[BaseModel]] = {
    "forms": FormState,
    "transmissions": TransmissionState,
}


def gather_push(outbox: Push, place: PushSlice, member: Member) -> Push | int:
    """The whole push, or how many of its bytes are held so far."""
    # It is not dropped once whole: if the receipt is lost, the last slice alone brings it again.
    content = Unfinished(member, "push", place).add(place.content)
    if isinstance(content, int):
        return content
    request = HttpRequest()
    request._body = content
    try:
        entries = BoundedParser().parse_body(request)
        return Push.model_validate({**entries, "device_time": outbox.device_time})
    except (UnreadableJsonError, ValidationError, TypeError):
        raise RefusedError(Refusal.BAD_REQUEST, "The slices do not make a push.") from None


def gather_photo(
    content: bytes, place: Slice, form_id: UUID, photo_id: UUID, member: Member
) -> int | None:
    """How many of its bytes are held so far, or nothing once it is stored."""
    check_size(place.length)
    if (known := stored_photo(wanted_form(member, form_id), photo_id)) is not None:
        if (len(known), zlib.crc32(known)) != (place.length, place.check):
            raise RefusedError(Refusal.PHOTO_ID_TAKEN)
        return None
    unfinished = Unfinished(member, "photo", place)
    whole = unfinished.add(content)
    if isinstance(whole, int):
        return whole
    # If this fails the bytes stay, so the next try does not send them again.
    store_photo(whole, form_id, photo_id, member)
    unfinished.drop()
    return None


def pull_within(
    member: Member, *, size: int, check: str, start: int, limit: int, **place: Any
) -> dict[str, Any]:
    """A page of at most `size` characters. Nothing is kept here between one slice and the next."""
    limit = 1 if start else min(limit, size // _SMALLEST_ITEM)
    while True:
        page = pull(member, limit=limit, **place)
        lists = {
            name: [shape.model_validate(each).model_dump(mode="json") for each in page[name]]
            for name, shape in _SHAPES.items()
        }
        text = json.dumps(lists, separators=(",", ":"))
        if len(text) <= size:
            return page
        if limit == 1:
            break
        limit = max(min(limit, sum(map(len, lists.values()))) // 2, 1)
    present = sha256_of(text)[:16]
    start = start if check == present else 0
    end = start + size
    part = PageSlice(
        check=present, start=start, end=end, is_last=end >= len(text), text=text[start:end]
    )
    return {**page, **{name: [] for name in _SHAPES}, "slice": part}
