"""PostgreSQL's content as a SQLite file, and back, so that a backup restores on either."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from django.apps import apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.models import BinaryField, Model

from icsweb.incidents.actions import start_new_epoch
from icsweb.stores import sqlite

_FILE = "snapshot"


@contextmanager
def _opened(path: Path) -> Iterator[None]:
    """Under the alias `_FILE`, and migrated."""
    configured = connections.configure_settings({DEFAULT_DB_ALIAS: sqlite(path)})
    connections.settings[_FILE] = configured[DEFAULT_DB_ALIAS]
    try:
        call_command("migrate", database=_FILE, verbosity=0)
        yield
    finally:
        connections[_FILE].close()
        del connections[_FILE], connections.settings[_FILE]


def _copy_table(model: type[Model], source: str, target: str) -> None:
    # In SQL, since the ORM's own inserts would stamp times afresh.
    into, fields = connections[target], model._meta.local_concrete_fields
    table, *columns = map(
        into.ops.quote_name, [model._meta.db_table, *(str(each.column) for each in fields)]
    )
    insert = f"INSERT INTO {table} ({','.join(columns)}) VALUES ({','.join(['%s'] * len(fields))})"
    # A photo may be 10 MB.
    at_once = 8 if any(isinstance(each, BinaryField) for each in fields) else 200
    wanted = model._base_manager.using(source).order_by("pk")
    rows = wanted.values_list(*(each.attname for each in fields)).iterator(at_once)
    with into.cursor() as cursor:
        while some := list(islice(rows, at_once)):
            prepared = [
                [
                    each.get_db_prep_save(value, into)
                    for each, value in zip(fields, row, strict=True)
                ]
                for row in some
            ]
            cursor.executemany(insert, prepared)


def _replace_content(source: str, target: str) -> None:
    """Within a transaction on the target, at whose end its foreign keys are checked."""
    models = [each for each in apps.get_models(include_auto_created=True) if not each._meta.proxy]
    operations = connections[target].ops
    tables = [each._meta.db_table for each in models]
    operations.execute_sql_flush(operations.sql_flush(no_style(), tables))
    for model in models:
        _copy_table(model, source, target)
    operations.execute_sql_flush(operations.sequence_reset_sql(no_style(), models))


def write_snapshot(path: Path) -> None:
    """Of one instant, while servers go on writing."""
    with _opened(path), transaction.atomic(), transaction.atomic(_FILE):
        with connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        _replace_content(DEFAULT_DB_ALIAS, _FILE)


def load_snapshot(path: Path) -> None:
    """All of it and the new epoch, or none of it."""
    with _opened(path), transaction.atomic():
        _replace_content(_FILE, DEFAULT_DB_ALIAS)
        start_new_epoch()
