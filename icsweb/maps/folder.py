"""The folder of MBTiles files, inside the data folder."""

import re
import tempfile
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from filelock import FileLock

from icsweb.data_folder import data_folder
from icsweb.maps.mbtiles import TileFile
from icsweb.maps.tiles import BackgroundError

_SUFFIX = ".mbtiles"


def maps_folder() -> Path:
    folder = data_folder() / "maps"
    folder.mkdir(exist_ok=True)
    return folder


def file_names() -> list[str]:
    files = (each for each in maps_folder().iterdir() if each.suffix.lower() == _SUFFIX)
    return sorted(each.name for each in files if each.is_file() and each.name[0] != ".")


def take_upload(name: str, chunks: Iterable[bytes]) -> str:
    """Keeps it only if it is sound, and never in place of another. Returns its name."""
    stem = re.sub(r"[^\w ()-]+", "_", Path(name).stem)[:60]
    folder = maps_folder()
    try:
        with tempfile.TemporaryDirectory(dir=folder, prefix=".upload-") as scratch:
            path = Path(scratch, stem + _SUFFIX)
            with path.open("wb") as file:
                file.writelines(chunks)
            TileFile(path).check_every_page()
            with FileLock(data_folder() / "maps.lock"):
                names = (f"{stem}-{n}{_SUFFIX}" if n > 1 else path.name for n in count(1))
                free = next(each for each in names if not (folder / each).exists())
                return path.rename(folder / free).name
    except OSError as error:
        raise BackgroundError(f"{name} cannot be stored: {error.strerror}.") from None
