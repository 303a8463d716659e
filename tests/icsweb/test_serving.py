"""Against the real process: first start, the socket, races, backup and restore."""

import json
import stat
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import httpx
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from icsweb.demo import DEMO_ID
from tests.server_process import DEMO_FORMS, Server


def client_of(server):
    client = httpx.Client(base_url=f"{server.url}/api/v1", timeout=60, trust_env=False)
    client.token = client.post("/join", json={"code": server.code, "name": "Test"}).json()["token"]
    client.headers["Authorization"] = f"Bearer {client.token}"
    return client


def outbox(message="Go"):
    now = "2026-01-01T00:00Z"
    revision = {"id": str(uuid4()), "form_id": str(uuid4()), "form": "213", "tag": "", "number": 1}
    return {
        "device_time": now,
        "revisions": [
            {**revision, "seen": {}, "changes": {"message": message}, "device_time": now}
        ],
    }


def socket(server, token, incident_id=DEMO_ID):
    address = f"ws://127.0.0.1:{server.port}/api/v1/incidents/{incident_id}/socket"
    return connect(address, subprotocols=["icsweb", f"token.{token}"], proxy=None)


def test_the_first_start_alone_prints_a_password_that_no_other_server_has(server, tmp_path):
    sign_in = {"username": "admin", "password": server.password}
    key = server.folder / "secret-key"
    first_key = key.read_text()
    server.stop()
    assert "password" not in server.start().welcome
    assert client_of(server).post("/sign-in", json=sign_in).status_code == 200
    assert (key.read_text(), stat.S_IMODE(key.stat().st_mode)) == (first_key, 0o600)
    assert (
        len(server.query("SELECT id FROM records_form WHERE merged_into_id IS NULL")) == DEMO_FORMS
    )
    other = Server(tmp_path / "other").start()
    other.stop()
    assert other.password != server.password
    assert other.code != server.code
    assert (other.folder / "secret-key").read_text() != first_key


def test_it_serves_the_app_and_the_admins_files_with_debug_off(server):
    def get(path):
        return httpx.get(server.url + path, trust_env=False)

    assert get("/manifest.webmanifest").json()["display"] == "standalone"
    assert "max-age=0" in get("/sw.js").headers["cache-control"]
    assert get("/static/admin/css/base.css").status_code == 200
    assert (get("/nowhere").status_code, "URLconf" in get("/nowhere").text) == (404, False)
    assert server.query("PRAGMA journal_mode") == [("wal",)]


def test_a_second_server_on_the_same_folder_or_port_says_so(server, tmp_path):
    for second, cause in (
        (server.run("serve", "--port", "0"), "A server is running on"),
        (
            Server(tmp_path / "other").run("serve", "--port", str(server.port)),
            "Choose another with --port",
        ),
    ):
        assert (second.returncode, cause in second.stderr, "Traceback" in second.stderr) == (
            1,
            True,
            False,
        )


def test_the_socket_tells_a_member_of_a_change_that_is_already_there_to_pull(server):
    client = client_of(server)
    with socket(server, client.token) as live:
        client.post(f"/incidents/{DEMO_ID}/push", json=outbox())
        cursor = json.loads(live.recv(timeout=10))["cursor"]
    assert client.get(f"/incidents/{DEMO_ID}/changes").json()["cursor"] == cursor


def test_the_socket_refuses_a_stranger_and_a_member_of_another_incident(server):
    outsider, owner, incident_id = client_of(server), client_of(server), uuid4()
    body = {"name": "Other", "mode": "test", "time_zone": "UTC", "reported_by": {"name": "Test"}}
    owner.put(f"/incidents/{incident_id}", json=body).raise_for_status()
    with socket(server, owner.token, incident_id) as live:
        assert live.subprotocol == "icsweb"
    for token, wanted in (
        ("", incident_id),
        ("made-up", incident_id),
        (outsider.token, incident_id),
        (owner.token, "x"),
    ):
        with pytest.raises(InvalidStatus, match="403"), socket(server, token, wanted):
            pass


def test_racing_pushes_and_their_retries_make_one_form_each_and_no_cursor_skips_one(server):
    client, seen, place = client_of(server), set(), {}
    outboxes = [outbox() for _ in range(20)]
    with ThreadPoolExecutor(12) as pool:
        sent = [
            pool.submit(client.post, f"/incidents/{DEMO_ID}/push", json=each)
            for each in outboxes
            for _ in range(3)
        ]
        is_last_round = False
        while not is_last_round:
            is_last_round = all(each.done() for each in sent)
            page = client.get(f"/incidents/{DEMO_ID}/changes", params=place).json()
            place = {"cursor": page["cursor"], "epoch": page["epoch"]}
            seen |= {form["id"] for form in page["forms"]}
    assert {each.result().json()["receipts"][0]["outcome"] for each in sent} == {"stored"}
    assert seen >= {each["revisions"][0]["form_id"] for each in outboxes}
    assert len(server.forms()) == 20


def test_a_backup_made_while_serving_restores_under_a_new_epoch(server, tmp_path):
    client, backup = client_of(server), tmp_path / "backup.zip"
    epoch = client.post(f"/incidents/{DEMO_ID}/push", json=outbox("Before")).json()["epoch"]
    assert server.run("backup", backup).returncode == 0
    client.post(f"/incidents/{DEMO_ID}/push", json=outbox("After"))
    assert "Stop it first" in server.run("restore", backup).stderr
    server.stop()

    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:500])
    assert "not a whole icsweb backup" in server.run("restore", tmp_path / "cut.zip").stderr
    assert len(server.forms()) == 2
    assert "The database that it replaced is in" in server.run("restore", backup).stdout
    server.start()
    assert [json.loads(values) for _, values, _ in server.forms()] == [{"message": "Before"}]
    assert client.get(f"/incidents/{DEMO_ID}/changes", params={"cursor": 1, "epoch": epoch}).json()[
        "is_from_start"
    ]
