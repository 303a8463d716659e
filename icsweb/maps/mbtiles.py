"""Raster MBTiles files, which are SQLite databases. They are only ever read."""

import html
import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from pathlib import Path

from icsweb.maps.tiles import (
    DEEPEST_ZOOM,
    TILE_BYTES,
    BackgroundError,
    Coverage,
    Found,
    Tile,
    image_type,
)

# `tiles` may be a view, and so any query at all.
PATIENCE_SECONDS = 10.0

_TILES = "SELECT CAST(tile_data AS BLOB) FROM tiles WHERE length(tile_data) AND zoom_level = ?"


@contextmanager
def _reading(path: Path, seconds: float | None = None) -> Iterator[sqlite3.Connection]:
    deadline = time.monotonic() + (seconds or PATIENCE_SECONDS)
    try:
        with path.open("rb") as file:
            if file.read(16) != b"SQLite format 3\0":
                raise BackgroundError(f"{path.name} is not an MBTiles file.")
        # Without `immutable`, SQLite writes beside a file that was saved in WAL mode.
        address = f"{path.absolute().as_uri()}?mode=ro&immutable=1"
        with closing(sqlite3.connect(address, uri=True)) as database:
            database.text_factory = lambda text: text.decode(errors="replace")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 4 * TILE_BYTES)
            database.set_progress_handler(lambda: time.monotonic() > deadline, 10_000)
            database.execute("PRAGMA trusted_schema = OFF")
            yield database
    except OSError as error:
        raise BackgroundError(f"{path.name} cannot be opened: {error.strerror}.") from None
    except sqlite3.Error as error:
        if str(error).startswith("no such"):
            cause = "is not an MBTiles file: it has no table of tiles"
        elif str(error) == "interrupted":
            cause = "takes too long to read. Its tiles may lack an index"
        else:
            cause = f"is damaged, or was not copied whole: {error}"
        raise BackgroundError(f"{path.name} {cause}.") from None


def _metadata(database: sqlite3.Connection) -> dict[str, str]:
    if not database.execute("SELECT 1 FROM pragma_table_info('metadata')").fetchone():
        return {}
    rows = database.execute("SELECT name, CAST(value AS TEXT) FROM metadata LIMIT 1000")
    return {str(name).strip().lower(): (value or "").strip() for name, value in rows}


def _bounds(text: str) -> tuple[float, ...] | None:
    try:
        west, south, east, north = map(float, text.strip("[]()").split(","))
    except ValueError:
        return None
    is_sound = -90 <= south < north <= 90 and abs(west) <= 360 and abs(east) <= 360
    return (west, south, east, north) if is_sound and west != east else None


def _plain(markup: str) -> str:
    return " ".join(html.unescape(re.sub(r"<[^<>]*>", "", markup[:5000])).split())[:300]


@lru_cache(maxsize=32)
def _survey(path: Path, version: str) -> tuple[Coverage, bool]:
    """Also whether its rows count from the north, against the specification."""
    with _reading(path) as database:
        metadata = _metadata(database)
        samples = {
            zoom: row[0]
            for zoom in range(DEEPEST_ZOOM + 1)
            if (row := database.execute(f"{_TILES} LIMIT 1", [zoom]).fetchone())
        }
    if not samples:
        raise BackgroundError(f"{path.name} holds no tiles.")
    if not all(map(image_type, samples.values())):
        is_packed = any(each.startswith(b"\x1f\x8b") for each in samples.values())
        if is_packed or re.search("pbf|mvt|vector", metadata.get("format", "").lower()):
            raise BackgroundError(
                f"{path.name} holds vector tiles. Export it as raster tiles: PNG, JPEG or WebP."
            )
        raise BackgroundError(f"{path.name} is damaged: its tiles are not images.")

    def stated(name: str, otherwise: int) -> int:
        return (
            int(text) if re.fullmatch("[0-9]{1,2}", text := metadata.get(name, "")) else otherwise
        )

    # Metadata often promises levels that were never rendered.
    first, last = stated("minzoom", 0), stated("maxzoom", DEEPEST_ZOOM)
    zooms = [zoom for zoom in samples if first <= zoom <= last] or list(samples)
    bounds, attribution = metadata.get("bounds", ""), metadata.get("attribution", "")
    coverage = Coverage(version, zooms[0], zooms[-1], _bounds(bounds), _plain(attribution))
    return coverage, metadata.get("scheme", "").lower() == "xyz"


class TileFile:
    def __init__(self, path: Path) -> None:
        try:
            status = path.stat()
        except OSError:
            raise BackgroundError(f"{path.name} is not in the server's maps folder.") from None
        self.path = path
        version = f"{status.st_size:x}-{status.st_mtime_ns:x}"
        self.coverage, self._is_from_north = _survey(path, version)

    def find(self, wanted: Tile) -> Found:
        query = f"{_TILES} AND tile_column = ? AND tile_row = ?"
        with _reading(self.path) as database:
            for tile in wanted.and_coarser():
                row = tile.y if self._is_from_north else tile.row_from_south
                if found := database.execute(query, [tile.zoom, tile.x, row]).fetchone():
                    if not image_type(found[0]):
                        raise BackgroundError(f"{self.path.name} has a tile that is not an image.")
                    return Found(found[0], tile.zoom)
        return Found()

    def check_every_page(self) -> None:
        with _reading(self.path, 60 * PATIENCE_SECONDS) as database:
            if database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                raise BackgroundError(f"{self.path.name} is damaged, or was not copied whole.")
