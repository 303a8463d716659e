"""What has come of a push or a photo that is sent in slices. Losing it costs only time.

It is in files, which every server process sees. They need no lock: a file's name says what the
whole is, so two writers write the same bytes, and the check finds whatever else went wrong.
"""

import os
import time
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Literal

from forms.limits import MEGABYTE
from icsweb.data_folder import data_folder
from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.models import Member
from icsweb.sync.schemas import Slice

KEPT_SECONDS = 24 * 3600
# For all of them, counting each at its whole length.
ROOM = 256 * MEGABYTE

_OPENING = os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0)


class Unfinished:
    """A member has one of each kind at a time."""

    def __init__(self, member: Member, kind: Literal["push", "photo"], place: Slice) -> None:
        self._place, self._owner = place, f"{member.pk}-{kind}-"
        self._path = data_folder() / "slices" / f"{self._owner}{place.check}-{place.length}"

    def add(self, content: bytes) -> bytes | int:
        """The whole, once it passes its check. Until then, how many of its bytes are held."""
        start, length = self._place.start, self._place.length
        try:
            if not self._path.exists():
                self._make_room()
            with os.fdopen(os.open(self._path, _OPENING, 0o600), "r+b") as file:
                if start <= file.seek(0, os.SEEK_END):
                    file.seek(start)
                    file.write(content[: max(length - start, 0)])
                if (held := file.seek(0, os.SEEK_END)) < length:
                    return held
                file.seek(0)
                whole = file.read()
        except OSError as error:
            raise RefusedError(Refusal.CANNOT_STORE, f"{error.strerror}.") from None
        if zlib.crc32(whole) == self._place.check:
            return whole
        self.drop()
        return 0

    def drop(self) -> None:
        _remove(self._path)

    def _make_room(self) -> None:
        self._path.parent.mkdir(exist_ok=True)
        others = []
        # Another process may have just begun this one.
        for other in set(self._path.parent.iterdir()) - {self._path}:
            with suppress(OSError, ValueError):
                others.append((other.stat().st_mtime, int(other.name.rpartition("-")[2]), other))
        left = ROOM - self._place.length
        for written, length, other in sorted(others, reverse=True):
            is_old = written < time.time() - KEPT_SECONDS
            if is_old or length > left or other.name.startswith(self._owner):
                _remove(other)
            else:
                left -= length


def _remove(path: Path) -> None:
    # Another process may have removed it, or on Windows have it open.
    with suppress(OSError):
        path.unlink()
