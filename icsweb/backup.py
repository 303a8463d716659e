"""The data folder and the database as one file, and back."""

import filecmp
import os
import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from icsweb.data_folder import (
    AUTHORITY,
    DATABASE,
    LAST_ADDRESS,
    SECRET_KEY,
    data_folder,
    write_whole,
)
from icsweb.incidents.actions import start_new_epoch
from icsweb.lan.authority import Authority
from icsweb.lan.errors import LanError
from icsweb.maps.folder import file_names, maps_folder
from icsweb.sharing import is_shared
from icsweb.snapshot import load_snapshot, write_snapshot

# With these, tablets trust a spare laptop as they did the first. Only `serve --lan` makes them.
_FOR_TABLETS = (AUTHORITY, LAST_ADDRESS)
_MAPS = "maps"


class BackupError(Exception):
    pass


def is_migrated() -> bool:
    migrations = MigrationExecutor(connection)
    return not migrations.migration_plan(migrations.loader.graph.leaf_nodes())


def back_up(path: Path, *, with_maps: bool = True) -> None:
    """Consistent while the server runs."""
    folder = data_folder()
    if is_shared() and not is_migrated():
        raise BackupError(
            "DATABASE_URL names an empty database, or one of an older icsweb. "
            "Back it up with the version that last served it."
        )
    if not is_shared() and not (folder / DATABASE).exists():
        raise BackupError(f"{folder} holds no database. Name the right folder with --data.")
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        snapshot, archive = Path(scratch, DATABASE), Path(scratch, "backup.zip")
        write_snapshot(snapshot) if is_shared() else _copy_database(folder / DATABASE, snapshot)
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
            zipped.write(snapshot, DATABASE)
            zipped.writestr(SECRET_KEY, settings.SECRET_KEY)
            for name in _FOR_TABLETS:
                if (folder / name).exists():
                    zipped.writestr(name, (folder / name).read_bytes())
            # Their tiles are compressed already.
            for name in file_names() if with_maps else ():
                zipped.write(maps_folder() / name, f"{_MAPS}/{name}", zipfile.ZIP_STORED)
        archive.chmod(0o600)
        _flush(archive)
        archive.replace(path)


def restore(path: Path) -> Path | None:
    """The caller sees that no server is running. Returns where all that it replaced is kept."""
    folder = data_folder()
    # The maps may be on a disk of their own.
    with (
        tempfile.TemporaryDirectory(dir=folder) as scratch,
        tempfile.TemporaryDirectory(dir=maps_folder(), prefix=".restore-") as maps,
    ):
        restored = Path(scratch, DATABASE)
        files = _unpack(path, restored, Path(maps))
        kept = Path(tempfile.mkdtemp(prefix=f"replaced-{timezone.now():%Y%m%d-%H%M}-", dir=folder))
        (_replace_postgresql if is_shared() else _replace_sqlite)(restored, kept)
        # Copied, since it stays in use if the backup has none.
        if (folder / AUTHORITY).exists():
            shutil.copy(folder / AUTHORITY, kept)
        for name, content in files.items():
            write_whole(folder / name, content)
        for file in list(Path(maps).iterdir()):
            _replace_map(file, kept)
    if any(kept.iterdir()):
        return kept
    kept.rmdir()
    return None


def _unpack(path: Path, database: Path, maps: Path) -> dict[str, bytes]:
    """Checks all of it. Returns the small files."""
    try:
        with zipfile.ZipFile(path) as zipped:
            names = [SECRET_KEY, *set(_FOR_TABLETS).intersection(zipped.namelist())]
            files = {name: zipped.read(name) for name in names}
            zipped.extract(DATABASE, database.parent)
            for name in zipped.namelist():
                if name == f"{_MAPS}/{Path(name).name}" and name.lower().endswith(".mbtiles"):
                    with zipped.open(name) as stored, (maps / Path(name).name).open("wb") as file:
                        shutil.copyfileobj(stored, file)
        if AUTHORITY in files:
            Authority.read(files[AUTHORITY])
        with closing(sqlite3.connect(database)) as opened:
            is_sound = opened.execute("PRAGMA integrity_check").fetchone() == ("ok",)
            opened.execute("SELECT epoch FROM incidents_incident LIMIT 1")
    except (zipfile.BadZipFile, zlib.error, KeyError, sqlite3.DatabaseError, LanError) as error:
        raise BackupError(f"{path} is not a whole icsweb backup: {error}") from None
    if not is_sound:
        raise BackupError(f"The database in {path} is damaged.")
    return files


def _replace_sqlite(restored: Path, kept: Path) -> None:
    # The new epoch is in the file before the file is in place, whenever this is interrupted.
    connection.close()
    connection.settings_dict["NAME"] = restored
    try:
        call_command("migrate", verbosity=0)
        start_new_epoch()
    finally:
        connection.close()
        connection.settings_dict["NAME"] = data_folder() / DATABASE
    _flush(restored)
    for file in sorted(data_folder().glob(f"{DATABASE}*")):
        shutil.move(file, kept)
    restored.replace(data_folder() / DATABASE)


def _replace_postgresql(restored: Path, kept: Path) -> None:
    was_empty = not connection.introspection.table_names()
    call_command("migrate", verbosity=0)
    if not was_empty:
        write_snapshot(kept / DATABASE)
    load_snapshot(restored)


def _replace_map(file: Path, kept: Path) -> None:
    present = maps_folder() / file.name
    if present.exists():
        if filecmp.cmp(present, file, shallow=False):
            return
        shutil.move(present, kept)
    _flush(file)
    file.replace(present)


def _copy_database(source: Path, target: Path) -> None:
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())
