import json
import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.deployment.servers import SharingServer, new_database
from tests.remote import Remote
from tests.server_process import DATABASE, Server

EPOCH = "SELECT epoch FROM incidents_incident"


def test_a_backup_holds_the_maps_uncompressed_unless_told_not_to(tmp_path):
    first, spare = Server(tmp_path / "first"), Server(tmp_path / "spare")
    maps = {
        first: {"County.mbtiles": "New" * 99, "Same.mbtiles": "Same"},
        spare: {"County.mbtiles": "Old", "Same.mbtiles": "Same", "Town.mbtiles": "Town"},
    }
    for server, files in maps.items():
        (server.folder / "maps").mkdir(exist_ok=True)
        for name, content in files.items():
            (server.folder / "maps" / name).write_text(content)
    first.run("backup", tmp_path / "whole.zip").check_returncode()
    first.run("backup", tmp_path / "light.zip", "--no-maps").check_returncode()
    with zipfile.ZipFile(tmp_path / "light.zip") as light:
        assert light.namelist() == [DATABASE, "secret-key"]
    with zipfile.ZipFile(tmp_path / "whole.zip", "a") as whole:
        assert whole.getinfo("maps/County.mbtiles").compress_type == zipfile.ZIP_STORED
        whole.writestr("maps/../astray.mbtiles", "")

    spare.run("restore", tmp_path / "whole.zip").check_returncode()
    found = {each.name: each.read_text() for each in (spare.folder / "maps").iterdir()}
    assert found == maps[spare] | maps[first]
    assert [each.read_text() for each in spare.folder.glob("replaced-*/*.mbtiles")] == ["Old"]
    assert not list(tmp_path.rglob("astray*"))


def content_of(backup, folder):
    """Every row but Django's notes of when it migrated, and with the epoch left out."""
    with zipfile.ZipFile(backup) as zipped:
        path = zipped.extract(DATABASE, folder / backup.stem)
    with closing(sqlite3.connect(path)) as database:
        database.executescript(
            "DROP TABLE django_migrations; DELETE FROM sqlite_sequence; "
            "UPDATE incidents_incident SET epoch = ''"
        )
        return [line for line in database.iterdump() if line.startswith("INSERT")]


@pytest.mark.postgresql_only
def test_a_backup_of_postgresql_restores_there_and_on_a_laptop_under_a_new_epoch(server, tmp_path):
    tablet, backup = Remote(server, server.code), tmp_path / "backup.zip"
    form = tablet.begin("213", {"subject": "Avant l'aube \\ 🔥", "zebra": 1e21})
    tablet.push(form)
    photo = f"/incidents/{tablet.incident_id}/forms/{form['form_id']}/photos/{form['id']}"
    headers = {"Authorization": f"Bearer {tablet.token}", "Content-Type": "image/jpeg"}
    jpeg = b"\xff\xd8\xff" + bytes(range(256)) + b"\xff\xd9"
    tablet.client.put(photo, content=jpeg, headers=headers).raise_for_status()
    before = tablet.pull()
    server.run("backup", backup).check_returncode()
    later = tablet.begin("213", {"subject": "After"})
    tablet.push(later)
    assert "Stop every server" in server.run("restore", backup).stderr
    server.process.terminate()
    server.process.wait(60)

    assert "replaced is in" in server.run("restore", backup).stdout
    [kept] = server.folder.glob("replaced-*")
    assert "After" in Server(kept, demo=True).forms()[-1][1]
    server.stop()
    server.start()
    after = tablet.pull(cursor=before["cursor"], epoch=before["epoch"])
    assert (after["is_from_start"], after["forms"]) == (True, before["forms"])
    assert tablet.request("GET", photo).content == jpeg
    assert tablet.push(later)[0]["outcome"] == "stored"

    laptop = Server(tmp_path / "laptop", demo=True)
    fresh = SharingServer(tmp_path / "fresh", new_database())
    for each in (laptop, fresh):
        each.run("restore", backup).check_returncode()
    for each in (laptop, fresh):
        assert [json.loads(values) for _, values, _ in each.forms()] == [form["changes"]]
    fresh.run("backup", tmp_path / "fresh.zip").check_returncode()
    assert content_of(tmp_path / "fresh.zip", tmp_path) == content_of(backup, tmp_path)
    assert fresh.query("SELECT content FROM records_photo") == [(jpeg,)]

    epoch = fresh.query(EPOCH)
    fresh.run("new-epoch").check_returncode()
    assert fresh.query(EPOCH) != epoch
