import atexit
import os
import shutil
import tempfile

_folder = os.environ["ICSWEB_DATA"] = tempfile.mkdtemp(prefix="icsweb-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
# Tests take any line in the log for trouble.
os.environ["ICSWEB_LOG"] = "warning"
# Never a real deployment's. tests/deployment/run.py names throwaway ones.
for _name in ("DATABASE_URL", "REDIS_URL"):
    os.environ[_name] = os.environ.get(f"TEST_{_name}", "")

from icsweb.settings import *  # noqa: E402, F403

# A server that a test starts is on SQLite, unless the test says otherwise.
del os.environ["DATABASE_URL"], os.environ["REDIS_URL"]
# In-process tests have no sockets, and would open a connection to Redis for each change.
CHANNEL_LAYERS = {"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if not os.environ.get("TEST_DATABASE_URL"):
    # pytest-django keeps each worker's database in memory only if the backend has this name.
    DATABASES["default"]["ENGINE"] = "django.db.backends.sqlite3"  # noqa: F405
