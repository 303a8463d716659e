"""docker/ without an engine: Compose reads its files, and their commands run here, on loopback."""

import json
import os
import re
import signal
import socket
import ssl
import subprocess
import sys
from pathlib import Path
from uuid import uuid4

import httpx
import pytest
import yaml
from websockets.sync.client import connect

from tests.deployment.servers import SharingServer, new_database
from tests.deployment.services import Service, compose_client, free_port, wait_for
from tests.server_process import Server

pytestmark = pytest.mark.postgresql_only

DOCKER = Path(__file__).parents[2] / "docker"
PASSWORD = "only-for-this-test"


def configured(file, **variables):
    variables |= {"ICSWEB_ADMIN_PASSWORD": PASSWORD, "POSTGRES_PASSWORD": PASSWORD}
    command = [*compose_client(), "--file", DOCKER / file, "config"]
    services = yaml.safe_load(subprocess.check_output(command, env=os.environ | variables))
    return services["services"]


def is_healthy(port):
    """By the image's own check."""
    check = re.search(r"HEALTHCHECK.*\n +CMD (.*)", (DOCKER / "Dockerfile").read_text())[1]
    _, *arguments = json.loads(check.replace("8000", str(port)))
    return subprocess.run([sys.executable, *arguments], capture_output=True).returncode == 0


def sign_in(client):
    return client.post("/api/v1/sign-in", json={"username": "admin", "password": PASSWORD})


def test_the_one_container_serves_https_and_keeps_the_password_out_of_its_output(tmp_path):
    service = configured("compose.yaml", ICSWEB_NAME="localhost")["icsweb"]
    server = Server(tmp_path / "data", demo=True)
    server.demo, server.variables = False, service["environment"]
    server.options = [*service["command"][1:], "--listen", "127.0.0.1"]
    try:
        server.start()
        root = httpx.get(f"{server.url}/setup/icsweb.crt", trust_env=False).content
        app = re.search(r"App: +(https://localhost:\d+)", server.welcome)[1]
        trusting = ssl.create_default_context(cadata=root)
        with httpx.Client(base_url=app, verify=trusting, timeout=60, trust_env=False) as client:
            assert sign_in(client).status_code == 200
        assert is_healthy(server.port)
    finally:
        server.stop()
    assert not is_healthy(server.port)
    assert PASSWORD not in server.welcome + server.errors.read_text()


class Caddy(Service):
    ready = "certificate obtained successfully"

    def command(self):
        """With the Caddyfile as it is, but for the addresses."""
        self.options["env"] = {"HOME": str(self.folder), "PATH": os.environ["PATH"]}
        variables = self.options["env"] | {"ICSWEB_ADDRESS": self.url}
        adapt = ["caddy", "adapt", "--config", DOCKER / "Caddyfile"]
        adapted = subprocess.check_output(adapt, env=variables, text=True)
        config = json.loads(adapted.replace("icsweb:8000", f"127.0.0.1:{self.upstream}"))
        [site] = config["apps"]["http"]["servers"].values()
        site["listen"] = [f"127.0.0.1:{self.port}"]
        site["automatic_https"] = {"disable_redirects": True}
        (self.folder / "caddy.json").write_text(json.dumps(config))
        return ["caddy", "run", "--config", "caddy.json"]

    @property
    def url(self):
        return f"https://localhost:{self.port}"


def workers_of(server):
    listed = Path(f"/proc/{server.process.pid}/task/{server.process.pid}/children").read_text()
    return {
        int(pid)
        for pid in listed.split()
        if "spawn_main" in Path(f"/proc/{pid}/cmdline").read_text()
    }


def is_closed(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0


def test_workers_serve_behind_caddy_are_replaced_and_leave_with_their_parent(tmp_path):
    caddy = Caddy()
    caddy.upstream = free_port()
    services = configured("compose.postgres.yaml", ICSWEB_ADDRESS=caddy.url, ICSWEB_WORKERS="2")
    assert [name for name, each in services.items() if "ports" in each] == ["caddy"]
    _, *options = (each.replace("0.0.0.0", "127.0.0.1") for each in services["icsweb"]["command"])
    server = SharingServer(tmp_path / "data", new_database(), options=options)
    here = server.variables | {"ICSWEB_PROXIES": "127.0.0.1"}
    server.variables, server.port = services["icsweb"]["environment"] | here, caddy.upstream
    with caddy:
        root = caddy.folder / ".local/share/caddy/pki/authorities/local/root.crt"
        trusting = ssl.create_default_context(cafile=root)
        client = httpx.Client(base_url=caddy.url, verify=trusting, timeout=60, trust_env=False)
        assert client.get("/sms/1?secret=hush", headers={"Signature": "hush"}).status_code == 502
        try:
            server.start()
            assert is_healthy(server.port)
            login = client.get("/admin/login/")
            assert "; Secure" in login.headers["set-cookie"]
            assert "max-age" in login.headers["strict-transport-security"]
            token, incident = sign_in(client).json()["token"], f"/api/v1/incidents/{uuid4()}"
            client.headers["Authorization"] = f"Bearer {token}"
            body = {"name": "Slide", "mode": "test", "time_zone": "UTC"}
            client.put(incident, json=body | {"reported_by": {"name": "Test"}}).raise_for_status()
            with connect(
                f"{caddy.url.replace('https', 'wss')}{incident}/board/socket",
                subprotocols=["icsweb", f"token.{token}"],
                origin=caddy.url,
                ssl=trusting,
                proxy=None,
            ) as board:
                assert "picture" in json.loads(board.recv(60))

            killed, other = workers_of(server)
            os.kill(killed, signal.SIGKILL)
            wait_for(lambda: workers_of(server) - {killed, other})
            assert client.get("/healthz").json() == {"status": "ok"}
        finally:
            server.stop()
        wait_for(lambda: is_closed(server.port))
        log = (caddy.folder / "log").read_text()
    assert ('"status":502' in log, "hush" in log) == (True, False)
