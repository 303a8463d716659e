"""Django's settings. docs/running.md lists the environment variables that change them."""

import os
import re
import sys
from ipaddress import ip_network
from operator import attrgetter
from pathlib import Path

import django_stubs_ext
from django.core.exceptions import ImproperlyConfigured

from forms.limits import REQUEST_BYTES
from icsweb import data_folder, stores
from icsweb.time_zones import use_newest_rules

django_stubs_ext.monkeypatch()
use_newest_rules()

_PACKAGE = Path(__file__).parent

DEBUG = False
SECRET_KEY = os.environ.get("ICSWEB_SECRET_KEY", "").strip() or data_folder.secret_key()
if len(SECRET_KEY) < 50 or len(set(SECRET_KEY)) < 5:
    raise ImproperlyConfigured(
        "The secret key, in ICSWEB_SECRET_KEY or the data folder, must be 50 or more random "
        "characters. `openssl rand -hex 32` makes one."
    )
_hosts = os.environ.get("ICSWEB_HOSTS") or ".localhost,[::1]"
# A health check asks at 127.0.0.1.
ALLOWED_HOSTS = [*map(str.strip, _hosts.split(",")), "127.0.0.1"]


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

# guards/headers.py forbids framing, on static files too.
SILENCED_SYSTEM_CHECKS = ["security.W002"]
if not APP_ADDRESS.startswith("http:"):
    # Going by the request, as a setting cannot: guards/headers.py marks cookies secure, and
    # lan/plain.py refuses plain HTTP from other machines. The machine's own browser may use it.
    SILENCED_SYSTEM_CHECKS += ["security.W008", "security.W012", "security.W016"]
if APP_ADDRESS.startswith("https:"):
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    # Other hosts of the domain, and the browsers' list of domains, are its owner's business.
    SILENCED_SYSTEM_CHECKS += ["security.W005", "security.W021"]
elif not APP_ADDRESS:
    # HSTS would hide the plain set-up page from a tablet on a field network.
    SILENCED_SYSTEM_CHECKS += ["security.W004"]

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
    "icsweb.guards.requests.LoggingMiddleware",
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
    "icsweb.one_thread.middleware",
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

DATABASES = {"default": stores.database(os.environ.get("DATABASE_URL", "").strip(), SECRET_KEY)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = os.environ.get("REDIS_URL", "").strip()
CHANNEL_LAYERS = {"default": stores.channel_layer(REDIS_URL)}
DATA_UPLOAD_MAX_MEMORY_SIZE = REQUEST_BYTES

AUTHENTICATION_BACKENDS = ["icsweb.guards.passwords.ThrottledBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
TIME_ZONE = "UTC"
USE_I18N = False
FORMAT_MODULE_PATH = "icsweb.office.formats"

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

SLOW_SECONDS = 2
# On a terminal, routine lines would scroll the QR code and the admin's password away.
_level = os.environ.get("ICSWEB_LOG") or ("warning" if sys.stderr.isatty() else "info")
if _level.lower() not in ("debug", "info", "warning", "error"):
    raise ImproperlyConfigured(f"ICSWEB_LOG is debug, info, warning or error, not {_level}.")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "icsweb.guards.logs.Formatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        }
    },
    "filters": {"has_a_traceback": {"()": lambda: attrgetter("exc_info")}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    # Below this, libraries log the addresses and messages that they carry.
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "icsweb": {"level": _level.upper()},
        # guards/requests.py says the rest, with the route in place of the path.
        "django.request": {"filters": ["has_a_traceback"]},
        # Run by hand, uvicorn would print tracebacks its own way.
        "uvicorn": {"handlers": [], "propagate": True},
    },
}
