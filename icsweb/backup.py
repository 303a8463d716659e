"""The data folder as one file, and back."""

import shutil
import sqlite3
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

from django.core.management import call_command
from django.db import connection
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

# With these, tablets trust a spare laptop as they did the first. Only `serve --lan` makes them.
_FOR_TABLETS = (AUTHORITY, LAST_ADDRESS)


class BackupError(Exception):
    pass


def back_up(path: Path) -> None:
    """Consistent while the server runs."""
    folder = data_folder()
    if not (folder / DATABASE).exists():
        raise BackupError(f"{folder} holds no database. Name the right folder with --data.")
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        snapshot, archive = Path(scratch, DATABASE), Path(scratch, "backup.zip")
        _copy_database(folder / DATABASE, snapshot)
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
            zipped.write(snapshot, DATABASE)
            zipped.write(folder / SECRET_KEY, SECRET_KEY)
            for name in _FOR_TABLETS:
                if (folder / name).exists():
                    zipped.writestr(name, (folder / name).read_bytes())
        archive.chmod(0o600)
        archive.replace(path)


def restore(path: Path) -> Path | None:
    """The caller holds the serving lock. Returns where the database it replaced is kept."""
    folder = data_folder()
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        restored = Path(scratch, DATABASE)
        try:
            with zipfile.ZipFile(path) as zipped:
                names = [SECRET_KEY, *set(_FOR_TABLETS).intersection(zipped.namelist())]
                files = {name: zipped.read(name) for name in names}
                zipped.extract(DATABASE, scratch)
            if AUTHORITY in files:
                Authority.read(files[AUTHORITY])
            with closing(sqlite3.connect(restored)) as database:
                is_sound = database.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        except (zipfile.BadZipFile, KeyError, sqlite3.DatabaseError, LanError) as error:
            raise BackupError(f"{path} is not a whole icsweb backup: {error}") from None
        if not is_sound:
            raise BackupError(f"The database in {path} is damaged.")
        # The new epoch is in the file before the file is in place, whenever this is interrupted.
        connection.close()
        connection.settings_dict["NAME"] = restored
        try:
            call_command("migrate", verbosity=0)
            start_new_epoch()
        finally:
            connection.close()
            connection.settings_dict["NAME"] = folder / DATABASE
        kept = _move_aside(folder)
        restored.replace(folder / DATABASE)
    for name, content in files.items():
        write_whole(folder / name, content)
    return kept


def _copy_database(source: Path, target: Path) -> None:
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)


def _move_aside(folder: Path) -> Path | None:
    files = sorted(folder.glob(f"{DATABASE}*"))
    if not files and not (folder / AUTHORITY).exists():
        return None
    kept = Path(tempfile.mkdtemp(prefix=f"replaced-{timezone.now():%Y%m%d-%H%M}-", dir=folder))
    for file in files:
        shutil.move(file, kept)
    # Copied, since it stays in use if the backup has none.
    if (folder / AUTHORITY).exists():
        shutil.copy(folder / AUTHORITY, kept)
    return kept
