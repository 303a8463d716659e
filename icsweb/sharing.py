"""What processes that share a database need of it. SQLite lets one write at a time anyway."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection

from icsweb.stores import APPLICATION


def is_shared() -> bool:
    return connection.vendor == "postgresql"


def take_turn(name: str) -> None:
    """Until the transaction ends. For work that has no row to hold yet."""
    if is_shared():
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtextextended(%s, 0))", [name])


def give_back_connection() -> None:
    """Before waiting on something slow, so that the pool is there for saves."""
    if is_shared() and not connection.in_atomic_block:
        connection.close()


def connect_directly() -> Any:
    """Outside the pool, which says only that it waited in vain, and never why."""
    import psycopg

    with connection.wrap_database_errors:
        return psycopg.connect(**connection.get_connection_params(), autocommit=True)


@contextmanager
def setting_up() -> Iterator[None]:
    """Of servers that start at once, one migrates and makes the admin while the others wait."""
    if not is_shared():
        yield
        return
    with connect_directly() as held:
        held.execute("SET lock_timeout = 0")
        held.execute("SELECT pg_advisory_lock(hashtextextended('setting up', 0))")
        yield


def others_connected() -> set[str]:
    """The application names of icsweb's connections, if this process has opened none yet."""
    query = """SELECT application_name FROM pg_stat_activity
        WHERE datname = current_database() AND pid <> pg_backend_pid()
        AND application_name LIKE %s"""
    with connect_directly() as direct:
        return {name for (name,) in direct.execute(query, [f"{APPLICATION} %"])}
