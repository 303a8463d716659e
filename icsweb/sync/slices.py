"""A push or a page a slice at a time, for a link that cannot carry one large form at once."""

import json
import time
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.http import HttpRequest
from pydantic import BaseModel, ValidationError

from icsweb.data_folder import data_folder
from icsweb.errors import Refusal, RefusedError
from icsweb.guards.parsing import BoundedParser, UnreadableJsonError
from icsweb.incidents.models import Member
from icsweb.radio.schemas import TransmissionState
from icsweb.records.filing import digest_of
from icsweb.records.schemas import FormState
from icsweb.sync.pull import pull
from icsweb.sync.schemas import PageSlice, Push, PushSlice, SetAsideState

# What is held is a copy of part of an outbox, so losing it costs only time.
KEPT_SECONDS = 24 * 3600
# The least that a form or a transmission takes in a page.
_SMALLEST_ITEM = 250

_SHAPES: dict[str, type[BaseModel]] = {
    "forms": FormState,
    "transmissions": TransmissionState,
    "set_aside": SetAsideState,
}


def gather(outbox: Push, part: PushSlice, member: Member) -> Push | int:
    """The whole push, or how many of its bytes are held so far."""
    try:
        path = _file_for(part, member)
        with path.open("r+b") as file:
            held = file.seek(0, 2)
            if part.start <= held:
                file.seek(part.start)
                file.write(part.content[: max(part.length - part.start, 0)])
                held = max(held, file.tell())
        if held < part.length:
            return held
        # The file stays: if the receipt is lost, the last slice alone brings it again.
        content = path.read_bytes()
        if zlib.crc32(content) != part.check:
            path.unlink()
            return 0
    except OSError as error:
        raise RefusedError(Refusal.CANNOT_STORE, f"{error.strerror}.") from None
    return _read(content, outbox)


def _file_for(part: PushSlice, member: Member) -> Path:
    folder = data_folder() / "slices"
    path = folder / f"{member.pk}-{part.check}-{part.length}"
    if not path.exists():
        folder.mkdir(exist_ok=True)
        for other in folder.iterdir():
            # Another process may be clearing up too.
            with suppress(FileNotFoundError):
                is_old = other.stat().st_mtime < time.time() - KEPT_SECONDS
                if is_old or other.name.startswith(f"{member.pk}-"):
                    other.unlink()
        path.touch(0o600)
    return path


def _read(content: bytes, outbox: Push) -> Push:
    request = HttpRequest()
    request._body = content
    try:
        entries = BoundedParser().parse_body(request)
        return Push.model_validate({**entries, "device_time": outbox.device_time})
    except (UnreadableJsonError, ValidationError, TypeError):
        raise RefusedError(Refusal.BAD_REQUEST, "The slices do not make a push.") from None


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
    present = digest_of(text)[:16]
    start = start if check == present else 0
    end = start + size
    part = PageSlice(
        check=present, start=start, end=end, is_last=end >= len(text), text=text[start:end]
    )
    return {**page, **{name: [] for name in _SHAPES}, "slice": part}
