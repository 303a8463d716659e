import atexit
import os
import shutil
import tempfile

_folder = os.environ["ICSWEB_DATA"] = tempfile.mkdtemp(prefix="icsweb-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from icsweb.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
