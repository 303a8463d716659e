"""Tiles fetched from an address, kept so that they outlast the internet.

It is a database of its own, so that it never holds up a form or swells a backup.
"""

import logging
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from forms.limits import MEGABYTE
from icsweb.data_folder import data_folder
from icsweb.maps.tiles import Tile

MOST_BYTES = 500 * MEGABYTE
# Use is noted no more often than this, so that reading rarely writes.
_USED_EVERY_SECONDS = 3600

_SCHEMA = """
PRAGMA journal_mode = WAL;
PRAGMA synchronous = NORMAL;
CREATE TABLE IF NOT EXISTS tiles (key TEXT PRIMARY KEY, fetched REAL, used REAL, content BLOB);
CREATE INDEX IF NOT EXISTS by_use ON tiles (used);
"""
_SIZE = """SELECT (page_count - freelist_count) * page_size
FROM pragma_page_count, pragma_freelist_count, pragma_page_size"""
_DROP_OLDEST = "DELETE FROM tiles WHERE rowid = (SELECT rowid FROM tiles ORDER BY used LIMIT 1)"

logger = logging.getLogger(__name__)


class Kept(NamedTuple):
    zoom: int
    content: bytes
    age_seconds: float


def cache_file() -> Path:
    return data_folder() / "tile-cache.sqlite3"


@contextmanager
def _opened() -> Iterator[sqlite3.Connection]:
    with closing(sqlite3.connect(cache_file(), timeout=5)) as database, database:
        database.executescript(_SCHEMA)
        yield database


def _give_up(error: sqlite3.Error) -> None:
    logger.warning("The tile cache failed: %s", error)
    if error.sqlite_errorcode in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        for file in data_folder().glob(f"{cache_file().name}*"):
            file.unlink(missing_ok=True)


def _key(source: str, tile: Tile) -> str:
    return f"{source}/{tile.zoom}/{tile.x}/{tile.y}"


def nearest(source: str, wanted: Tile) -> Kept | None:
    """That tile, or else the finest that holds it."""
    now = time.time()
    try:
        with _opened() as database:
            for tile in wanted.and_coarser():
                key = _key(source, tile)
                query = "SELECT content, fetched, used FROM tiles WHERE key = ?"
                for content, fetched, used in database.execute(query, [key]).fetchall():
                    if now - used > _USED_EVERY_SECONDS:
                        database.execute("UPDATE tiles SET used = ? WHERE key = ?", [now, key])
                    return Kept(tile.zoom, content, now - fetched)
    except sqlite3.Error as error:
        _give_up(error)
    return None


def keep(source: str, tile: Tile, content: bytes) -> None:
    """Those unused for longest make room for it."""
    now = time.time()
    try:
        with _opened() as database:
            row = [_key(source, tile), now, now, content]
            database.execute("REPLACE INTO tiles VALUES (?, ?, ?, ?)", row)
            while database.execute(_SIZE).fetchone()[0] > MOST_BYTES:
                if not database.execute(_DROP_OLDEST).rowcount:
                    break
    except sqlite3.Error as error:
        _give_up(error)
