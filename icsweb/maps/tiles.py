"""What every background has in common."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple, Self

from forms.limits import MEGABYTE

TILE_BYTES = 2 * MEGABYTE
DEEPEST_ZOOM = 24

# Never SVG, which can hold a script.
_SIGNATURES = {
    "image/png": rb"\x89PNG\r\n\x1a\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/webp": rb"RIFF....WEBP",
    "image/gif": rb"GIF8[79]a",
    "image/avif": rb"....ftypavif",
}


class BackgroundError(Exception):
    """Its words reach members and logs, so they never hold an address."""


class Tile(NamedTuple):
    """In Web Mercator, with rows counted from the north."""

    zoom: int
    x: int
    y: int

    @classmethod
    def at(cls, lat: float, lon: float, zoom: int) -> Self:
        down = 0.5 - math.asinh(math.tan(math.radians(lat))) / math.tau
        x, y = (min(max(int(share * 2**zoom), 0), 2**zoom - 1) for share in (lon / 360 + 0.5, down))
        return cls(zoom, x, y)

    @property
    def exists(self) -> bool:
        if not 0 <= self.zoom <= DEEPEST_ZOOM:
            return False
        return all(0 <= each < 2**self.zoom for each in (self.x, self.y))

    @property
    def row_from_south(self) -> int:
        return (1 << self.zoom) - 1 - self.y

    def and_coarser(self) -> list["Tile"]:
        """Itself, and then each tile that holds it."""
        return [Tile(self.zoom - up, self.x >> up, self.y >> up) for up in range(self.zoom + 1)]


@dataclass(frozen=True)
class Found:
    """The tile that was wanted, or a coarser one to enlarge, or nothing."""

    content: bytes = b""
    zoom: int = 0
    trouble: str = ""


@dataclass(frozen=True)
class Coverage:
    # Changes whenever the tiles might.
    version: str
    min_zoom: int
    max_zoom: int
    # West, south, east, north.
    bounds: tuple[float, ...] | None = None
    attribution: str = ""


def image_type(content: bytes) -> str | None:
    found = (name for name, start in _SIGNATURES.items() if re.match(start, content, re.DOTALL))
    return next(found, None)
