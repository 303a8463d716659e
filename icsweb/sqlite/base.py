"""Under ASGI each request has a thread of its own, and so would open the database anew.

That reads the schema again, and the last connection to close writes the log back. Together they
take longer than most requests.
"""

import atexit
import sqlite3
from contextlib import suppress
from queue import Empty, Full, LifoQueue
from typing import Any
from weakref import WeakSet

from django.db import DEFAULT_DB_ALIAS
from django.db.backends.sqlite3 import base

_idle: dict[str, LifoQueue[sqlite3.Connection]] = {}


def keep_connections(alias: str = DEFAULT_DB_ALIAS) -> None:
    """Only for a server. A command may move the file once it has closed it."""
    _idle.setdefault(alias, LifoQueue(maxsize=4))
    atexit.register(let_go, alias)


def let_go(alias: str) -> None:
    idle = _idle.pop(alias, LifoQueue())
    with suppress(Empty):
        while True:
            idle.get_nowait().close()


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        self._cursors: WeakSet[sqlite3.Cursor] = WeakSet()
        with suppress(KeyError, Empty):
            return _idle[self.alias].get_nowait()
        return super().get_new_connection(conn_params)

    def create_cursor(self, name: str | None = None) -> Any:
        cursor = super().create_cursor(name)
        self._cursors.add(cursor)
        return cursor

    def _close(self) -> None:
        with self.wrap_database_errors:
            # One left half read would hold the next user to the data as it was then.
            for cursor in list(self._cursors):
                cursor.close()
            if not self.connection.in_transaction:
                with suppress(KeyError, Full):
                    _idle[self.alias].put_nowait(self.connection)
                    return
            self.connection.close()
