"""Against the real process: first start, the socket, races, backup and restore."""

import hashlib
import json
import signal
import ssl
import stat
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import httpx
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.lan_server import lan_server, server_with
from tests.server_process import INCIDENT_ID, Server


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


def socket(server, token, incident_id=INCIDENT_ID, **options):
    address = f"ws://127.0.0.1:{server.port}/api/v1/incidents/{incident_id}/socket"
    return connect(address, subprotocols=["icsweb", f"token.{token}"], proxy=None, **options)


def test_the_first_start_alone_prints_a_password_that_no_other_server_has(tmp_path):
    first, other = Server(tmp_path / "first", demo=True), Server(tmp_path / "other", demo=True)
    key, standing = first.folder / "secret-key", "SELECT id FROM records_form"
    try:
        first.start().stop()
        first_key, demo_forms = key.read_text(), first.query(standing)
        assert "password" not in first.start().welcome
        sign_in = {"username": "admin", "password": first.password}
        assert client_of(first).post("/sign-in", json=sign_in).status_code == 200
        other.start()
    finally:
        first.stop()
        other.stop()
    assert (key.read_text(), stat.S_IMODE(key.stat().st_mode)) == (first_key, 0o600)
    assert first.query(standing) == demo_forms != []
    assert other.password != first.password
    assert other.code != first.code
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
        greeting = json.loads(live.recv(timeout=10))["cursor"]
        client.post(f"/incidents/{INCIDENT_ID}/push", json=outbox())
        cursor = json.loads(live.recv(timeout=10))["cursor"]
    assert client.get(f"/incidents/{INCIDENT_ID}/changes").json()["cursor"] == cursor > greeting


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
            pool.submit(client.post, f"/incidents/{INCIDENT_ID}/push", json=each)
            for each in outboxes
            for _ in range(3)
        ]
        is_last_round = False
        while not is_last_round:
            is_last_round = all(each.done() for each in sent)
            page = client.get(f"/incidents/{INCIDENT_ID}/changes", params=place).json()
            place = {"cursor": page["cursor"], "epoch": page["epoch"]}
            seen |= {form["id"] for form in page["forms"]}
    assert {each.result().json()["receipts"][0]["outcome"] for each in sent} == {"stored"}
    assert seen >= {each["revisions"][0]["form_id"] for each in outboxes}
    assert len(server.forms()) == 20


def test_a_backup_made_while_serving_restores_under_a_new_epoch(server, tmp_path):
    client, backup = client_of(server), tmp_path / "backup.zip"
    epoch = client.post(f"/incidents/{INCIDENT_ID}/push", json=outbox("Before")).json()["epoch"]
    assert server.run("backup", backup).returncode == 0
    client.post(f"/incidents/{INCIDENT_ID}/push", json=outbox("After"))
    assert "Stop it first" in server.run("restore", backup).stderr
    server.stop()

    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:500])
    assert "not a whole icsweb backup" in server.run("restore", tmp_path / "cut.zip").stderr
    assert len(server.forms()) == 2
    assert "The database that it replaced is in" in server.run("restore", backup).stdout
    server.start()
    assert [json.loads(values) for _, values, _ in server.forms()] == [{"message": "Before"}]
    assert client.get(
        f"/incidents/{INCIDENT_ID}/changes", params={"cursor": 1, "epoch": epoch}
    ).json()["is_from_start"]


def test_the_socket_refuses_another_sites_page_and_no_log_holds_a_secret(server):
    token = client_of(server).token
    with socket(server, token, origin=server.url) as live:
        assert live.subprotocol == "icsweb"
    with pytest.raises(InvalidStatus, match="403"), socket(server, token, origin="http://a.test"):
        pass
    for path in (f"/sms/{uuid4()}?secret=hush", f"/sms/{uuid4()}&secret=hush", "/%23/join/hush"):
        httpx.get(server.url + path, trust_env=False)
    logged = server.errors.read_text()
    assert (logged.count("WARNING icsweb.requests"), "hush" in logged) == (4, False)


def test_guesses_sent_at_once_with_made_up_addresses_are_counted_as_one_guessers(server):
    client = client_of(server)

    def guess(number):
        body = {"username": "admin", "password": "wrong"}
        forged = {"X-Forwarded-For": f"10.0.0.{number}"}
        return client.post("/sign-in", json=body, headers=forged).status_code

    with ThreadPoolExecutor(14) as pool:
        assert sorted(pool.map(guess, range(14))) == [401] * 10 + [429] * 4


def test_behind_a_proxy_the_admin_logs_in_with_secure_cookies(tmp_path):
    public = "https://ics.example.org"
    options = ["--address", "https://ICS.example.org:443", "--proxy", "127.0.0.1"]
    server = server_with(tmp_path / "data", *options).start()
    try:
        assert f"{public}/" in server.welcome
        proxy = httpx.Client(base_url=server.url, trust_env=False, timeout=60)
        assert "Secure" not in proxy.get("/admin/login/").headers["set-cookie"]
        token = proxy.cookies["csrftoken"]
        form = {"username": "admin", "password": server.password, "csrfmiddlewaretoken": token}

        def log_in(origin):
            headers = {"X-Forwarded-Proto": "https", "Origin": origin}
            return proxy.post("/admin/login/", data=form, headers=headers)

        assert log_in("https://elsewhere.example").status_code == 403
        cookies = log_in(public).headers.get_list("set-cookie")
        assert ["; Secure" in each for each in cookies] == [True] * 3
        assert proxy.get("/setup/", headers={"Host": "ics.example.org"}).status_code == 200
        assert proxy.get("/setup/", headers={"Host": "elsewhere.example"}).status_code == 400
    finally:
        server.stop()


def test_a_spare_laptop_restored_from_a_backup_is_trusted_as_the_first_was(tmp_path):
    first, backup = lan_server(tmp_path / "first"), tmp_path / "backup.zip"
    try:
        root = httpx.get(f"{first.setup}icsweb.crt", trust_env=False).content
        assert hashlib.sha256(root).hexdigest().upper() in "".join(first.welcome.split())
        assert first.run("backup", backup).returncode == 0
        first.process.send_signal(signal.SIGINT)
        assert first.process.wait(30) == 0
    finally:
        first.stop()

    spare = Server(tmp_path / "spare")
    (spare.folder / "authority.pem").write_text("The spare's own")
    with zipfile.ZipFile(backup) as whole, zipfile.ZipFile(tmp_path / "bad.zip", "w") as bad:
        for name in whole.namelist():
            bad.writestr(name, b"" if name == "authority.pem" else whole.read(name))
    assert "authority is damaged" in spare.run("restore", tmp_path / "bad.zip").stderr
    assert spare.run("restore", backup).returncode == 0
    [kept] = spare.folder.glob("replaced-*/authority.pem")
    assert kept.read_text() == "The spare's own"

    # As its own proxy, this test can stand for another machine.
    spare = lan_server(spare.folder, "--proxy", "127.0.0.1")
    try:
        trusting = ssl.create_default_context(cadata=root)
        headers = {"X-Forwarded-For": "192.168.8.77"}
        tablet = httpx.Client(verify=trusting, trust_env=False, headers=headers, timeout=60)
        body = {"code": spare.code, "name": "Test"}
        assert tablet.post(f"{spare.url}/api/v1/join", json=body).json()["code"] == "plain_http"
        token = tablet.post(f"{spare.app}/api/v1/join", json=body).json()["token"]
        with (
            pytest.raises(InvalidStatus, match="403"),
            socket(spare, token, additional_headers=headers),
        ):
            pass
    finally:
        spare.stop()
    assert "Traceback" not in first.errors.read_text() + spare.errors.read_text()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--name", "post.lan"], "--name needs --lan"),
        (["--address", "ics.example.org/app"], "must be like https://"),
        (["--proxy", "nginx"], "must be an IP address"),
        (["--listen", "127.0.0.1", "--certificate", "missing.pem"], "missing.pem: No such file"),
    ],
)
def test_a_wrong_network_option_is_named(tmp_path, options, cause):
    refused = Server(tmp_path / "data").run("serve", "--port", "0", *options)
    assert (refused.returncode, cause in refused.stderr) == (1, True)
    assert "Traceback" not in refused.stderr


def test_work_needs_a_migrated_database_and_runs_until_it_is_told_to_stop(tmp_path):
    assert "not up to date" in Server(tmp_path / "empty", demo=True).run("work").stderr
    server = Server(tmp_path / "data")
    command = [*server.command, "work", "--data", server.folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as worker:
        said = worker.stdout.readline()
        worker.terminate()
        assert ("background jobs" in said, worker.wait(30)) == (True, 0)
