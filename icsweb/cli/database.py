"""Starting Django on a data folder, for the commands that need the database.

Imports here and in those commands are late: the others start faster without them, and Django
reads the data folder's name when its settings load.
"""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from icsweb.cli.failure import CommandError


def add_data_option(command: ArgumentParser) -> None:
    command.add_argument("--data", metavar="DIR", help="default: $ICSWEB_DATA, or the user's")


def _start_django(arguments: Namespace) -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured

    from icsweb import data_folder

    if arguments.data:
        os.environ[data_folder.VARIABLE] = arguments.data
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise CommandError(error) from None


@contextmanager
def on_the_database(arguments: Namespace) -> Iterator[set[str]]:
    """Gives the names of the other processes that are using it, if it is PostgreSQL."""
    _start_django(arguments)
    from django.db import DatabaseError

    from icsweb.guards.logs import described
    from icsweb.sharing import is_shared, others_connected

    try:
        yield others_connected() if is_shared() else set()
    except DatabaseError as error:
        raise CommandError(f"The database failed: {described(error.__cause__ or error)}") from None


@contextmanager
def sole_user(others: set[str]) -> Iterator[None]:
    from filelock import Timeout

    from icsweb.data_folder import data_folder, serving_lock

    if others:
        raise CommandError(
            "icsweb is running on this database. Stop every server and worker first."
        )
    try:
        with serving_lock():
            yield
    except Timeout:
        raise CommandError(f"A server is running on {data_folder()}. Stop it first.") from None
