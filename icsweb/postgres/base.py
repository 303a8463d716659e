"""The backend. Django finds it by this module's name."""

import atexit
import json
import re
from typing import Any

import psycopg
from django.db.backends.postgresql import base, operations
from psycopg.types.string import StrDumperUnknown, TextLoader

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_NUL_IN_JSON = re.compile(r"(?<!\\)((?:\\\\)*)\\u0000")


class _StorableDumper(StrDumperUnknown):
    """PostgreSQL takes neither, even in a search. The API has replaced them in forms already."""

    def dump(self, obj: str) -> Any:
        return super().dump(_UNSTORABLE.sub("\ufffd", obj))


class DatabaseOperations(operations.DatabaseOperations):
    compiler_module = "icsweb.postgres.compiler"

    def adapt_json_value(self, value: Any, encoder: Any) -> str:
        text = json.dumps(value, cls=encoder, ensure_ascii=False)
        return _NUL_IN_JSON.sub(r"\1\\ufffd", text) if r"\u0000" in text else text


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = DatabaseOperations
    data_types = base.DatabaseWrapper.data_types | {
        # jsonb sorts keys, and turns 1e21 into a whole number.
        "JSONField": "json",
        # Lengths are judged where text comes in. Here one would refuse a whole form for a label.
        "CharField": "varchar",
    }

    def get_connection_params(self) -> dict[str, Any]:
        parameters = super().get_connection_params()
        parameters["context"].register_loader("json", TextLoader)
        parameters["context"].register_dumper(str, _StorableDumper)
        return parameters

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        connection = super().get_new_connection(conn_params)
        if pool := self.pool:  # type: ignore[attr-defined]
            try:
                pool.check_connection(connection)
            except psycopg.OperationalError:
                # After a restart all are dead. The pool's own check would back off between each.
                pool.putconn(connection)
                pool.check()
                return super().get_new_connection(conn_params)
        return connection


@atexit.register
def _close_pools() -> None:
    for pool in list(DatabaseWrapper._connection_pools.values()):  # type: ignore[attr-defined]
        pool.close(timeout=0.5)
