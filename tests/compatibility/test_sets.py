"""Today's code opens all that each earlier version left, and keeps its promises."""

import json
import zipfile
from contextlib import contextmanager

import pytest

from forms.relay import Part, join, pieces_of
from forms.relay.packing import unpack
from tests.compatibility.breaks import COMPARISONS, in_data
from tests.compatibility.observing import (
    INCIDENT,
    SETS,
    client_of,
    on_server,
    on_tablet,
    replay,
    tablet,
)
from tests.compatibility.promises import PROMISES
from tests.compatibility.strings import meaning_of
from tests.forms.node import bridge
from tests.server_process import DATABASE, PASSWORD, Server

FOLDERS = sorted(each for each in SETS.glob("*") if each.is_dir())
every_set = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)


def read(folder, name):
    return json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))


def assert_kept(old, new):
    assert list(in_data(old, new)) == []


@contextmanager
def serving(server, folder):
    try:
        with client_of(server.start(), read(folder, "store")) as client:
            yield client
    finally:
        server.stop()
    assert "Traceback" not in server.errors.read_text()


def test_there_is_a_set():
    assert FOLDERS


@every_set
@pytest.mark.parametrize("name", PROMISES)
def test_no_promise_is_broken(folder, name):
    assert list(COMPARISONS[name](read(folder, name), PROMISES[name]())) == []


@every_set
def test_strings_packed_bytes_and_parts_mean_what_they_did(folder):
    air = read(folder, "air")
    for string, meaning in air["strings"]:
        assert meaning_of(string) == meaning
    for string, packed in air["packed"]:
        assert unpack(bytes.fromhex(packed)) == string
    for string, parts in air["parts"]:
        for heard in (parts[:-1], parts[1:]):
            items = (item for _, item in pieces_of("\n".join(heard)))
            [message] = join(item for item in items if isinstance(item, Part))
            assert message.string == string


@every_set
def test_they_mean_the_same_to_the_app(folder):
    air = read(folder, "air")
    with contextmanager(bridge)("bridge.ts") as call:
        for string, meaning in air["strings"]:
            [[_, copy, _, fault, is_altered]] = call("decode", string)
            assert (copy, fault, is_altered) == (meaning, None, False)
        for string, parts in air["parts"]:
            for heard in (parts[:-1], parts[1:]):
                assert call("join", "\n".join(heard))[2] == string


@every_set
def test_a_database_is_served_and_a_tablets_store_syncs_with_it(folder, tmp_path):
    expected = read(folder, "expected")
    with zipfile.ZipFile(folder / "backup.zip") as backup:
        backup.extract(DATABASE, tmp_path / "data")
    server = Server(tmp_path / "data")
    with serving(server, folder) as client, tablet() as call:
        # A receipt was lost before the upgrade, and the same request comes again after it.
        for push in read(folder, "requests")["taken"]:
            assert_kept(push["receipts"], replay(client, push))
        assert_kept(expected["server"], on_server(client))
        call("load", read(folder, "store"))
        assert_kept(expected["tablet"], on_tablet(call))
        call("sync", server.url)
        assert call("outbox")["entries"] == []
        assert_kept(expected["synced"], on_server(client))
        account = {"username": "admin", "password": PASSWORD}
        assert client.post("/api/v1/sign-in", json=account).status_code == 200


@every_set
def test_a_backup_is_restored_and_takes_the_sync_request_of_an_older_app(folder, tmp_path):
    expected, server = read(folder, "expected"), Server(tmp_path / "data")
    restored = server.run("restore", folder / "backup.zip")
    assert restored.returncode == 0, restored.stderr
    with serving(server, folder) as client:
        assert_kept(expected["server"], on_server(client))
        epoch = client.get(f"{INCIDENT}/changes").json()["epoch"]
        for push in read(folder, "requests")["waiting"]:
            # A restore changes the epoch, which a device learns and then sends.
            body = push["body"].replace(json.loads(push["body"])["epoch"], epoch)
            assert_kept(push["receipts"], replay(client, push | {"body": body}))
        # Photos follow in requests of their own.
        for form in expected["synced"]["forms"]:
            form["photos"] = []
        assert_kept(expected["synced"], on_server(client, with_photos=False))


@every_set
def test_a_file_of_unsent_forms_opens_on_a_new_device(folder):
    expected = read(folder, "expected")
    with tablet() as call:
        call("openUnsent", (folder / "unsent.txt").read_text(encoding="utf-8"))
        held = on_tablet(call)
    assert_kept(expected["unsent"], held)
    assert all(
        each in held["outbox"]["entries"] for each in expected["tablet"]["outbox"]["entries"]
    )
