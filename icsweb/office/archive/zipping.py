"""A zip file given out as it is made, so that no content is held for longer than it takes."""

import hashlib
import io
import json
import tempfile
import zipfile
from collections.abc import Callable, Generator, Iterable, Iterator
from datetime import datetime
from typing import IO, Any

File = tuple[str, Iterable[bytes]]

_CHUNK = 256 * 1024


def zipped(
    files: Iterable[File], manifest: Callable[[], dict[str, Any]], *, folder: str, made: datetime
) -> Generator[bytes, None, None]:
    """Ends with manifest.json: what `manifest` gives by then, and each file's size and SHA-256."""
    outlet = _Outlet()
    with tempfile.TemporaryFile() as listing, zipfile.ZipFile(outlet, "w") as archive:

        def write(name: str, pieces: Iterable[bytes]) -> Generator[bytes, None, dict[str, Any]]:
            entry = zipfile.ZipInfo(f"{folder}/{name}", made.timetuple()[:6])
            entry.compress_type, entry.external_attr = zipfile.ZIP_DEFLATED, 0o100644 << 16
            digest = hashlib.sha256()
            # Only what comes in pieces can pass 2 GB.
            with archive.open(entry, "w", force_zip64=not isinstance(pieces, list)) as file:
                for piece in pieces:
                    digest.update(piece)
                    file.write(piece)
                    if len(outlet.held) >= _CHUNK:
                        yield outlet.take()
            return {"name": name, "bytes": entry.file_size, "sha256": digest.hexdigest()}

        for name, pieces in files:
            written = yield from write(name, pieces)
            listing.write(b"," * bool(listing.tell()) + b"\n    " + json.dumps(written).encode())
        yield from write("manifest.json", _manifest(manifest(), listing))
    yield outlet.take()


def _manifest(facts: dict[str, Any], listing: IO[bytes]) -> Iterator[bytes]:
    opening = json.dumps(facts, indent=2, ensure_ascii=False).removesuffix("\n}")
    yield f'{opening},\n  "files": ['.encode()
    listing.seek(0)
    yield from listing
    yield b"\n  ]\n}\n"


class _Outlet(io.RawIOBase):
    """Cannot seek, so zipfile never goes back over what was sent."""

    def __init__(self) -> None:
        self.held = bytearray()

    def write(self, data: Any) -> int:
        self.held += data
        return len(data)

    def take(self) -> bytes:
        taken, self.held = bytes(self.held), bytearray()
        return taken
