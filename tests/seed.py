"""The small incident that tests of a real server start from. Prints its join codes."""

import json
from datetime import time, timedelta
from uuid import uuid4

from django.contrib.auth.models import User
from django.utils import timezone

from forms.des import Copy, encode
from forms.reference import reference_of
from icsweb.incidents.joining import join
from icsweb.incidents.models import CODE_ROLES, Incident
from icsweb.records.cells import to_cells
from icsweb.sync.push import push
from icsweb.sync.schemas import Push
from tests.server_process import INCIDENT_ID, PASSWORD

NAME = "Cedar Creek Flood"


def seed():
    User.objects.create_superuser("admin", password=PASSWORD)
    incident = Incident.objects.create(
        id=INCIDENT_ID, name=NAME, number="EX-001", mode="exercise", time_zone="UTC"
    )
    codes = {role: incident.join_codes.create(role=role) for role, _ in CODE_ROLES}
    now = timezone.now()
    start, end = now - timedelta(hours=3), now + timedelta(hours=9)
    incident.periods.create(
        from_date=start.date(),
        from_time=time(start.hour),
        to_date=end.date(),
        to_time=time(end.hour),
    )
    _play(codes["command"], now)
    print(json.dumps({role: str(code) for role, code in codes.items()}))


def _play(code, now):
    def ago(minutes):
        then = now - timedelta(minutes=minutes)
        return {"date": f"{then:%Y-%m-%d}", "time": f"{then:%H:%M}"}

    def send(who, **outbox):
        _, member = join(code.code, name=f"{who} (exercise)", position="")
        push(Push(device_time=now, **outbox), member)

    def sync(who, form, values, form_id):
        revision = {"id": uuid4(), "form_id": form_id, "form": form, "tag": "", "number": 1}
        changes = to_cells({"incident_name": NAME, **values})
        send(who, revisions=[{**revision, "seen": {}, "changes": changes, "device_time": now}])

    def rows(*entries):
        today = {"date": None} if ago(180)["date"] == ago(0)["date"] else {}
        return [{"id": str(number), **entry, **today} for number, entry in enumerate(entries, 1)]

    check_ins = rows(
        {"resource": "Engine 3", "kind": "Engine", "personnel": 4, **ago(150)},
        {"resource": "Boat 1", "kind": "Rescue boat", "personnel": 3, **ago(135)},
        {"resource": "Sandbag Crew 7", "kind": "Crew", "personnel": 12, **ago(110)},
    )
    log = rows(
        {**ago(95), "activity": "Walked the dike from the bridge to the pump house."},
        {**ago(60), "activity": "Seepage at marker 4. Crew 7 is building a sandbag ring."},
    )
    change = rows({"resource": "Boat 1", "status": "assigned", "to": "Mill Road", **ago(40)})
    message = {
        "to_position": "LSC",
        "from_position": "DIVS",
        "subject": "Sandbags for marker 4",
        "message": "Exercise. Need 500 filled sandbags and a light tower at the pump house.",
        **ago(20),
    }
    message_id = uuid4()
    copies = [
        Copy("210", {"incident_name": NAME, "changes": change}, reference_of(uuid4())),
        Copy("213", {"incident_name": NAME, **message}, reference_of(message_id)),
    ]
    for copy in copies:
        copy.mode = "exercise"
    heard = [{"id": uuid4(), "text": encode(copy).string, "device_time": now} for copy in copies]

    sync("Staging", "211", {"location": "Arena", "check_ins": check_ins, **ago(160)}, uuid4())
    sync("Division A", "214", {"name": "Division A", "activities": log, **ago(100)}, uuid4())
    send("Radio desk", transmissions=heard)
    sync("Division A", "213", message, message_id)
