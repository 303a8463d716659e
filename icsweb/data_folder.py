"""The one folder that holds everything a server stores."""

import os
import secrets
import tempfile
from pathlib import Path

from filelock import BaseFileLock, FileLock
from platformdirs import user_data_path

VARIABLE = "ICSWEB_DATA"
DATABASE = "icsweb.sqlite3"
SECRET_KEY = "secret-key"
AUTHORITY = "authority.pem"
LAST_ADDRESS = "last-address"


def data_folder() -> Path:
    named = os.environ.get(VARIABLE)
    folder = Path(named).resolve() if named else user_data_path("icsweb", appauthor=False)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key() -> str:
    path = data_folder() / SECRET_KEY
    # Two processes may start at once; both must end up with the same key.
    with FileLock(data_folder() / "secret-key.lock"):
        if not path.exists():
            write_whole(path, secrets.token_urlsafe(50).encode())
    return path.read_text().strip()


def write_whole(path: Path, content: bytes) -> None:
    """Readable by its owner alone, and never half written."""
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    Path(file.name).replace(path)


def serving_lock() -> BaseFileLock:
    """Held by `serve`, so that nothing replaces the database under it."""
    return FileLock(data_folder() / "serving.lock", timeout=0)
