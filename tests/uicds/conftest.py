from datetime import UTC, datetime

import pytest

from icsweb.incidents.models import Incident
from icsweb.uicds import outbox
from icsweb.uicds.models import Core, Publication
from tests.icsweb.field import Tablet
from tests.uicds.stand_in import DATA, PASSWORD, ROOTS, USERNAME, StandIn
from tests.uicds.steps import Clock


@pytest.fixture
def recorded():
    if not DATA.is_dir():
        pytest.skip("The cores' schemas and exchanges are not in ../shared/data/uicds.")
    return DATA / "exchanges"


@pytest.fixture
def generation():
    return "2.0"


@pytest.fixture
def stand_in(recorded, generation):
    assert generation in ROOTS
    running = StandIn(generation).start()
    yield running
    running.stop()
    assert running.invalid == []


@pytest.fixture
def core(db, stand_in):
    return Core.objects.create(
        name="County", address=stand_in.address, username=USERNAME, password=PASSWORD, timeout=10
    )


@pytest.fixture
def incident(db):
    return Incident.objects.create(
        name="Cedar Creek Flood",
        mode="exercise",
        time_zone="America/Vancouver",
        kind="Flood",
        description="The dike is seeping.",
        started_at=datetime(2025, 4, 23, 16, tzinfo=UTC),
        area=[{"points": [[49.1, -123.2]], "radius_km": 2}],
    )


@pytest.fixture
def tablet(incident):
    return Tablet(incident)


@pytest.fixture
def clock(monkeypatch):
    return Clock(monkeypatch)


@pytest.fixture
def publication(incident, core, clock):
    """Turned on, and not yet sent."""
    made = Publication(incident=incident, core=core)
    outbox.save_publication(made)
    return made


@pytest.fixture
def published(publication, clock, stand_in):
    assert clock.work(publication).state == "in_step"
    stand_in.asked.clear()
    return publication
