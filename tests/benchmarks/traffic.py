"""Made-up traffic for the benchmarks of load, in about the mix that an incident has."""

from datetime import UTC, datetime, timedelta
from itertools import count
from uuid import uuid4

from icsweb.records.cells import to_cells

RESOURCES = 100

_numbers = count()


def revision(text=None):
    """Of every ten, five are 213s, three 210s, one a 214 and one a 211. Given text, a 213."""
    number, now = next(_numbers), datetime.now(UTC)
    name, then = f"Crew {number // 10 % RESOURCES}", now - timedelta(minutes=number % 600)
    clock = {"date": f"{then:%Y-%m-%d}", "time": f"{then:%H:%M}"}
    words = f"Report {number}: the water is at the second step, and rising slowly."
    kind = number % 10
    if text or kind < 5:
        form = "213"
        values = {"from_name": name, "to_position": "OSC", "subject": text or f"Water {number}"}
        values |= {"message": words} | ({} if text else {"reply": "Noted.", **clock})
    elif kind < 8:
        status = ("available", "assigned", "assigned")[kind - 5]
        form = "210"
        values = {"changes": [{"resource": name, "status": status, "to": "Division A", **clock}]}
    elif kind == 8:
        form = "214"
        values = {"name": name, "activities": [{"activity": words, **clock}] * 3}
        values["coordinates"] = {"lat": 49 + number % 97 / 100, "lon": -122 - number % 89 / 100}
    else:
        form, values = "211", {"check_ins": [{"resource": name, "personnel": 4, **clock}]}
    return {
        "id": str(uuid4()),
        "form_id": str(uuid4()),
        "form": form,
        "tag": "",
        "number": 1,
        "seen": {},
        "changes": to_cells({"incident_name": "Load test", **values}),
        "device_time": now.isoformat(),
    }


def outbox(revisions):
    return {"device_time": datetime.now(UTC).isoformat(), "revisions": revisions}


def fill(forms):
    """Run in the server's shell: a new incident of that many forms. Prints a code that joins it."""
    from icsweb.board.catching_up import catch_up_all
    from icsweb.incidents.joining import join
    from icsweb.incidents.models import Incident
    from icsweb.sync.push import push
    from icsweb.sync.schemas import Push

    incident = Incident.objects.create(name="Load test", mode="test", time_zone="UTC")
    code = incident.join_codes.create(role="command").code
    _, member = join(code, name="Filler", position="")
    for _ in range(forms // 500):
        push(Push(**outbox([revision() for _ in range(500)])), member)
    catch_up_all()
    print(code)
