import sqlite3
from contextlib import closing

import pytest
from django.db.utils import ConnectionHandler

from icsweb import stores
from icsweb.sqlite.base import keep_connections, let_go


@pytest.fixture
def database(tmp_path, django_db_blocker):
    settings = {"default": {}, "kept": stores.sqlite(tmp_path / "kept.sqlite3")}
    keep_connections("kept")
    with django_db_blocker.unblock():
        database = ConnectionHandler(settings)["kept"]
        database.cursor().execute("CREATE TABLE t AS VALUES (1), (2), (3)")
        yield database
        database.close()
    let_go("kept")


def count(database):
    return database.cursor().execute("SELECT count(*) FROM t").fetchone()[0]


def test_a_connection_is_used_again_and_sees_what_came_after_a_half_read_query(database):
    first, half_read = database.connection, database.cursor().execute("SELECT * FROM t")
    half_read.fetchone()
    database.close()
    with closing(sqlite3.connect(database.settings_dict["NAME"])) as other, other:
        other.execute("INSERT INTO t VALUES (4)")
    assert (count(database), database.connection) == (4, first)


def test_one_closed_in_a_transaction_is_rolled_back_and_not_used_again(database):
    first = database.connection
    for sql in ("BEGIN", "DELETE FROM t"):
        database.cursor().execute(sql)
    database.close()
    assert (count(database), database.connection is first) == (3, False)


def test_letting_go_leaves_the_database_in_one_file(database, tmp_path):
    database.close()
    assert len(list(tmp_path.iterdir())) > 1
    let_go("kept")
    assert [each.name for each in tmp_path.iterdir()] == ["kept.sqlite3"]
