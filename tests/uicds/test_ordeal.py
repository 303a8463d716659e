"""Real processes, against a core of each generation at once."""

import json
import subprocess
from datetime import UTC, datetime
from uuid import uuid4

import httpx
import pytest

from forms.area import read_shape
from forms.exchange.particulars import Particulars
from forms.exchange.uicds.payload import particulars_of
from tests.browser.device import eventually
from tests.server_process import ICSWEB, INCIDENT_ID, Server
from tests.uicds.stand_in import PASSWORD, ROOTS, USERNAME, StandIn, lost, page
from tests.uicds.steps import document, observing

EDIT = """
from icsweb.incidents.actions import edit_incident
from icsweb.incidents.models import Incident
incident, fields = Incident.objects.get(), {fields!r}
vars(incident).update(fields)
edit_incident(incident, list(fields))
"""
PUBLISH = """
from icsweb.uicds import models, outbox
core = models.Core.objects.create(**{core!r}, timeout=0.4)
outbox.save_publication(models.Publication(incident=incident, core=core))
"""
FIRST = {
    "kind": "Flood",
    "description": "Seepage.",
    "started_at": "2025-04-23T16:00Z",
    "area": [{"points": [[49.1, -123.2]], "radius_km": 2}],
}
LATER = {
    "name": "Cedar Valley Flood",
    "description": "The dike <broke> & the road is gone.",
    "area": [{"points": [[-0.5, -0.25], [0.5, -0.25], [0.5, 0.75]], "radius_km": 0}],
    "lead_organization": "County",
}


@pytest.fixture
def cores(recorded):
    made = [StandIn(generation).start() for generation in ROOTS]
    yield made
    for core in made:
        core.stop()


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("ICSWEB_UICDS_PAUSE", "0.02")
    made = Server(tmp_path / "data")
    yield made
    made.stop()
    log = made.errors.read_text()
    assert "Traceback" not in log
    assert PASSWORD not in log


@pytest.fixture
def start_worker(server):
    workers = []

    def start():
        with server.errors.open("a") as log:
            command = [*ICSWEB, "work", "--data", server.folder]
            workers.append(subprocess.Popen(command, stdout=log, stderr=log))
        return workers[0]

    yield start
    for worker in workers:
        worker.kill()
        worker.wait()


class Command:
    def __init__(self, server):
        self.server, self.form_id, self.number, self.token = server, str(uuid4()), 0, "none"
        self.http = httpx.Client(trust_env=False, timeout=30)
        self.token = self.ask("POST", "/join", code=server.code, name="Test command")["token"]

    def ask(self, method, path, **body):
        headers = {"Authorization": f"Bearer {self.token}", "Connection": "close"}
        address = f"{self.server.url}/api/v1{path}"
        return self.http.request(method, address, json=body, headers=headers).json()

    def report(self, evacuated):
        self.number, now = self.number + 1, datetime.now(UTC).isoformat()
        revision = {"id": str(uuid4()), "form_id": self.form_id, "form": "209", "tag": ""}
        revision |= {"number": self.number, "seen": {}, "device_time": now}
        revision["changes"] = {"public_evacuated_to_date": evacuated}
        self.ask("POST", f"/incidents/{INCIDENT_ID}/push", device_time=now, revisions=[revision])

    def states(self):
        return [each["state"] for each in self.ask("GET", f"/incidents/{INCIDENT_ID}/publishing")]


def overtaking(core):
    def mishap(carry_out):
        core.edit(observing("Added during an update"))
        return carry_out()

    return mishap


def test_through_every_mishap_each_core_ends_with_one_incident_equal_to_ours(
    cores, server, start_worker
):
    script = EDIT.format(fields=FIRST)
    for core in cores:
        core.stop()
        account = {"address": core.address, "username": USERNAME, "password": PASSWORD}
        script += PUBLISH.format(core={"name": core.generation, **account})
    server.shell(script)
    command = Command(server.start())

    # Down.
    command.report(10)
    eventually(lambda: command.states() == ["unreachable", "unreachable"])

    # Too slow to answer a create, or to be searched, and our server dies waiting.
    def slowing(core):
        def mishap(carry_out):
            core.next("GetIncidentList", core.silent, times=1000)
            core.silent(carry_out)

        return mishap

    for core in cores:
        core.next("CreateIncident", slowing(core))
        core.start()
    command.report(20)
    eventually(lambda: all(core.incidents for core in cores))
    server.stop()
    assert server.query("SELECT identifier FROM uicds_publication") == [("",), ("",)]

    # Changed on both sides while our server is off, and then dropping replies to two workers.
    server.shell(EDIT.format(fields=LATER))
    for core in cores:
        core.recover()
        core.edit(observing("Added while we were away"))
        for mishap in (overtaking(core), lost, page(502, "Bad Gateway"), core.silent):
            core.next("UpdateIncident", mishap)
        core.next("CreateICSForm", lost)
        core.next("CloseProduct", lost)
    worker = start_worker()
    server.start()

    def is_settled():
        is_idle = server.query("SELECT count(*) FROM uicds_job") == [(0,)]
        return is_idle and command.states() == ["in_step", "in_step"]

    eventually(is_settled, 60)
    for evacuated in (30, 40, 55):
        command.report(evacuated)
    eventually(is_settled, 60)

    [[values]] = server.query("SELECT \"values\" FROM records_form WHERE number = '209'")
    assert json.loads(values) == {"public_evacuated_to_date": 55}
    ours = Particulars(
        **{**LATER, "area": (read_shape("-0.5,-0.25 0.5,-0.25 0.5,0.75"),)},
        mode="exercise",
        number="EX-001",
        kind="Flood",
        started_at=datetime(2025, 4, 23, 16, tzinfo=UTC),
    )
    assert worker.poll() is None
    for core in cores:
        [incident], [form] = core.incidents, core.forms()
        assert particulars_of(incident.payload) == (ours, [])
        description = incident.text("nc:ActivityDescriptionText")
        assert description.count("Evacuated") == 1
        assert "H. Evacuated, B. Total to date:</b> 55 <br />" in description
        assert incident.texts("nc:IncidentObservationText") == [
            "Added while we were away",
            "Added during an update",
        ]
        assert "</b>55</p>" in document(form)
        assert core.mishaps_to_come == 0
        assert core.invalid == []
