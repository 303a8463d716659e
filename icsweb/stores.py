"""Django's settings for the database and the channel layer, from DATABASE_URL and REDIS_URL."""

import hashlib
import os
from importlib.util import find_spec
from typing import Any

from django.core.exceptions import ImproperlyConfigured

from icsweb.data_folder import DATABASE, data_folder

# With a mark of the secret key, this is the name by which our processes know each other.
APPLICATION = "icsweb"


def _need(variable: str, *modules: str) -> None:
    if not all(map(find_spec, modules)):
        raise ImproperlyConfigured(
            f"{variable} needs drivers. Install icsweb with its `postgres` extra."
        )


def sqlite(path: object) -> dict[str, Any]:
    return {
        "ENGINE": "icsweb.sqlite",
        "NAME": path,
        "OPTIONS": {
            # A deferred transaction that later writes fails at once with "locked".
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            # FULL: a receipt must outlive a power cut.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }


def _connections() -> int:
    given = os.environ.get("ICSWEB_CONNECTIONS") or "10"
    if not given.isdecimal() or not 4 <= int(given) <= 500:
        raise ImproperlyConfigured(f"ICSWEB_CONNECTIONS is 4 to 500, not {given}.")
    return int(given)


def database(url: str, secret_key: str) -> dict[str, Any]:
    if not url:
        return sqlite(data_folder() / DATABASE)
    # No message repeats the URL: it holds a password.
    malformed = ImproperlyConfigured(
        "DATABASE_URL must be like postgresql://USER:PASSWORD@HOST:5432/NAME, with any @, / or % "
        "in the password percent-encoded. For SQLite, leave it unset."
    )
    if not url.startswith(("postgres://", "postgresql://")):
        raise malformed
    _need("DATABASE_URL", "psycopg", "psycopg_pool")
    from psycopg import ProgrammingError
    from psycopg.conninfo import conninfo_to_dict

    try:
        given: dict[str, Any] = conninfo_to_dict(url)
    except (ProgrammingError, ValueError):
        raise malformed from None
    host, port = given.pop("host", ""), given.pop("port", "")
    if "dbname" not in given or "@" in host + given["dbname"] or port.strip("0123456789,"):
        raise malformed
    mark = hashlib.sha256(f"mark {secret_key}".encode()).hexdigest()[:8]
    return {
        "ENGINE": "icsweb.postgres",
        "NAME": given.pop("dbname"),
        "USER": given.pop("user", ""),
        "PASSWORD": given.pop("password", ""),
        "HOST": host,
        "PORT": port,
        "OPTIONS": {
            "connect_timeout": 5,
            "tcp_user_timeout": 30_000,
            # A process that froze while it held an incident must not take all the others with it.
            "options": "-c lock_timeout=30s -c idle_in_transaction_session_timeout=5min"
            # Compiling a query takes longer than running any of ours.
            " -c jit=off",
            **given,
            "application_name": f"{APPLICATION} {mark}",
            # Under ASGI each request has a thread of its own, so only a pool bounds connections.
            "pool": {
                "min_size": 1,
                "max_size": _connections(),
                "timeout": 30,
                # Longer, and its back-off would keep it away after the database had come back.
                "reconnect_timeout": 4,
            },
        },
    }


def channel_layer(url: str) -> dict[str, Any]:
    if not url:
        return {"BACKEND": "channels.layers.InMemoryChannelLayer"}
    _need("REDIS_URL", "channels_redis")
    from redis.asyncio.connection import parse_url

    try:
        parse_url(url)
    except ValueError:
        raise ImproperlyConfigured(
            "REDIS_URL must be like redis://:PASSWORD@HOST:6379/0, or begin with rediss:// for TLS."
        ) from None
    # The layer waits for messages five seconds at a time, and the socket must wait longer.
    host = {"address": url, "socket_connect_timeout": 2, "socket_timeout": 8}
    return {
        "BACKEND": "channels_redis.core.RedisChannelLayer",
        "CONFIG": {"hosts": [host], "prefix": APPLICATION, "capacity": 1000, "group_expiry": 300},
    }
