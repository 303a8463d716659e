"""Django's settings. docs/running.md lists the environment variables that change them."""

import os
from pathlib import Path

import django_stubs_ext

from forms.limits import MEGABYTE
from icsweb import data_folder

django_stubs_ext.monkeypatch()

_PACKAGE = Path(__file__).parent

DEBUG = False
SECRET_KEY = data_folder.secret_key()
ALLOWED_HOSTS = os.environ.get("ICSWEB_HOSTS", ".localhost,127.0.0.1,[::1]").split(",")
APP_ADDRESS = ""
SETUP_ADDRESS = ""

INSTALLED_APPS = [
    "icsweb.incidents",
    "icsweb.records",
    "icsweb.radio",
    "icsweb.board",
    "icsweb.gateways",
    "icsweb.maps",
    "icsweb.feeds",
    "icsweb.exchange",
    "icsweb.uicds",
    "icsweb.guards",
    "icsweb.lan",
    "icsweb.office",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "ninja",
    "servestatic",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "servestatic.middleware.ServeStaticMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "icsweb.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": data_folder.data_folder() / data_folder.DATABASE,
        "OPTIONS": {
            # A deferred transaction that later writes fails at once with "locked".
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            # FULL: a receipt must outlive a power cut.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
CHANNEL_LAYERS = {"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}}
DATA_UPLOAD_MAX_MEMORY_SIZE = 16 * MEGABYTE

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
TIME_ZONE = "UTC"
USE_I18N = False
DATETIME_FORMAT = "Y-m-d H:i T"

STATIC_URL = "/static/"
SERVESTATIC_USE_FINDERS = True
SERVESTATIC_INDEX_FILE = True
# The built front end: inside the package when installed, under static/ in a checkout.
SERVESTATIC_ROOT = (
    _PACKAGE / "app" if (_PACKAGE / "app").is_dir() else _PACKAGE.parent / "static/app"
)
SERVESTATIC_MAX_AGE = 0
SERVESTATIC_IMMUTABLE_FILE_TEST = r"^/assets/"
SERVESTATIC_MIMETYPES = {".webmanifest": "application/manifest+json"}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
}
