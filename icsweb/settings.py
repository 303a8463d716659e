"""Django's settings. docs/running.md lists the environment variables that change them."""

import os
import re
from ipaddress import ip_network
from pathlib import Path

import django_stubs_ext
from django.core.exceptions import ImproperlyConfigured

from forms.limits import MEGABYTE
from icsweb import data_folder

django_stubs_ext.monkeypatch()

_PACKAGE = Path(__file__).parent

DEBUG = False
SECRET_KEY = data_folder.secret_key()
ALLOWED_HOSTS = os.environ.get("ICSWEB_HOSTS", ".localhost,127.0.0.1,[::1]").split(",")


def _app_address(given: str) -> str:
    """As a browser writes the origin, and then "/"."""
    match = re.fullmatch(r"(https?)://([a-z0-9.-]+|\[[0-9a-f:]+\])(:\d{1,5})?/?", given.lower())
    if match is None:
        raise ImproperlyConfigured(
            f"The address {given} must be like https://ics.example.org, with no path."
        )
    scheme, host, port = match.groups("")
    return f"{scheme}://{host}{port.removesuffix(':443' if scheme == 'https' else ':80')}/"


def _proxy(given: str) -> str:
    try:
        return str(ip_network(given.strip(), strict=False))
    except ValueError:
        raise ImproperlyConfigured(
            f"The proxy {given} must be an IP address, or a network like 172.18.0.0/16."
        ) from None


# Where tablets reach a proxy in front, and the addresses whose X-Forwarded headers are believed.
APP_ADDRESS = ""
CSRF_TRUSTED_ORIGINS = []
if _address := os.environ.get("ICSWEB_ADDRESS", "").strip():
    APP_ADDRESS = _app_address(_address)
    CSRF_TRUSTED_ORIGINS.append(APP_ADDRESS.rstrip("/"))
    ALLOWED_HOSTS.append(re.sub(r"^\w+://|(:\d+)?/$", "", APP_ADDRESS))
PROXIES = [_proxy(each) for each in os.environ.get("ICSWEB_PROXIES", "").split(",") if each]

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
    "icsweb.guards.headers.HeadersMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "icsweb.lan.plain.PlainHttpMiddleware",
    "servestatic.middleware.ServeStaticMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "icsweb.guards.passwords.GuessingMiddleware",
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

AUTHENTICATION_BACKENDS = ["icsweb.guards.passwords.ThrottledBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
TIME_ZONE = "UTC"
USE_I18N = False
DATETIME_FORMAT = "Y-m-d H:i T"

STATIC_URL = "/static/"
SERVESTATIC_USE_FINDERS = True
SERVESTATIC_ALLOW_ALL_ORIGINS = False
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
    "formatters": {
        "plain": {
            "class": "icsweb.guards.logs.Formatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        }
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
}
