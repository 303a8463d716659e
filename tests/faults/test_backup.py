import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from uuid import uuid4

import pytest

from tests.remote import Remote
from tests.server_process import DATABASE, Server

PHOTO = b"\xff\xd8\xff\xe0" + bytes(range(256)) * 2000 + b"\xff\xd9"


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("demo") / "data", demo=True).start()
    yield running
    running.stop()


def tables_of(server):
    with closing(sqlite3.connect(server.folder / DATABASE, timeout=30)) as database:
        database.row_factory = sqlite3.Row
        database.execute("BEGIN")
        names = database.execute("SELECT name FROM sqlite_schema WHERE type = 'table'").fetchall()
        return {
            name: [dict(row) for row in database.execute(f'SELECT * FROM "{name}"')]
            for [name] in names
        }


def restored_from(backup):
    spare = Server(backup.parent / "spare", demo=True)
    assert spare.run("restore", backup).returncode == 0
    return spare


def test_every_row_of_every_table_comes_back_and_only_the_epoch_is_new(demo, tmp_path):
    tablet, photo_id = Remote(demo, demo.code), uuid4()
    revision = tablet.begin("201", {"photos/1/order": 1, "photos/1/photo": str(photo_id)})
    tablet.push(revision, {"id": "malformed"})
    tablet.client.put(
        f"/incidents/{tablet.incident_id}/forms/{revision['form_id']}/photos/{photo_id}",
        content=PHOTO,
        headers={"Authorization": f"Bearer {tablet.token}", "Content-Type": "image/jpeg"},
    ).raise_for_status()
    tablet.board()
    before = tables_of(demo)
    assert demo.run("backup", tmp_path / "backup.zip").returncode == 0

    spare = restored_from(tmp_path / "backup.zip")
    after = tables_of(spare)
    for old, new in zip(before["incidents_incident"], after["incidents_incident"], strict=True):
        assert old.pop("epoch") != new.pop("epoch")
    assert after == before
    assert after["records_photo"][-1]["content"] == PHOTO
    assert all(after[name] for name in ("radio_transmission", "records_setaside", "board_card"))
    assert (spare.folder / "secret-key").read_text() == (demo.folder / "secret-key").read_text()


def test_a_backup_made_amid_pushes_holds_all_before_it_and_no_half_of_any(demo, tmp_path):
    tablet, receipted = Remote(demo, demo.code), []

    def push():
        first = tablet.begin("213", {"message": "Amid"})
        tablet.push(first, tablet.revise(first, {"subject": first["id"]}))
        receipted.append(first["id"])

    push()
    with ThreadPoolExecutor(1) as pool:
        backing_up = pool.submit(demo.run, "backup", tmp_path / "backup.zip")
        while not backing_up.done():
            push()
    assert backing_up.result().returncode == 0

    tables = tables_of(restored_from(tmp_path / "backup.zip"))
    forms = [each for each in tables["records_form"] if "Amid" in each["values"]]
    subjects = [json.loads(each["values"]).get("subject") for each in forms]
    assert subjects == receipted[: max(len(subjects), 1)]
    ids = {each["id"] for each in forms}
    assert sum(each["form_id"] in ids for each in tables["records_revision"]) == 2 * len(forms)
    assert forms[-1]["cursor"] <= max(each["cursor"] for each in tables["incidents_incident"])
