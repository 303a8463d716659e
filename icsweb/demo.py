"""A small exercise for a newcomer to look around in. It arrives as real traffic would."""

from datetime import datetime, time, timedelta
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.utils import timezone

from forms.des import Copy, encode
from forms.reference import reference_of
from forms.values import Values
from icsweb.incidents.joining import join
from icsweb.incidents.models import Incident, JoinCode
from icsweb.records.cells import to_cells
from icsweb.sync.push import push
from icsweb.sync.schemas import Push

DEMO_ID = UUID("5e0d3c1a-7f3b-4c58-9d1e-0a6b2f4c8e71")
NAME = "Cedar Creek Flood"


@transaction.atomic
def demo_join_code() -> JoinCode:
    """Set the exercise up, the first time, and give a code that joins it."""
    incident, is_new = Incident.objects.get_or_create(
        id=DEMO_ID,
        defaults={"name": NAME, "number": "EX-001", "mode": "exercise", "time_zone": "UTC"},
    )
    code, _ = incident.join_codes.get_or_create(label="Demo", role="command", expires_at=None)
    if is_new:
        now = timezone.now()
        start, end = now - timedelta(hours=3), now + timedelta(hours=9)
        incident.periods.create(
            from_date=start.date(),
            from_time=time(start.hour),
            to_date=end.date(),
            to_time=time(end.hour),
        )
        _play(code, now)
    return code


def _play(code: JoinCode, now: datetime) -> None:
    def ago(minutes: int) -> dict[str, str]:
        then = now - timedelta(minutes=minutes)
        return {"date": f"{then:%Y-%m-%d}", "time": f"{then:%H:%M}"}

    def send(who: str, **outbox: list[dict[str, Any]]) -> None:
        _, member = join(code.code, name=f"{who} (exercise)", position="")
        push(Push(device_time=now, **outbox), member)

    def sync(who: str, form: str, values: Values, form_id: UUID) -> None:
        revision = {"id": uuid4(), "form_id": form_id, "form": form, "tag": "", "number": 1}
        changes = to_cells({"incident_name": NAME, **values})
        send(who, revisions=[{**revision, "seen": {}, "changes": changes, "device_time": now}])

    def rows(*entries: Values) -> list[Values]:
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
