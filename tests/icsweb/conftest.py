import pytest

from icsweb.incidents.models import Incident
from tests.icsweb.field import Tablet


@pytest.fixture
def incident(db):
    return Incident.objects.create(name="Mountain Wildfire", mode="exercise", time_zone="UTC")


@pytest.fixture
def other_incident(db):
    return Incident.objects.create(name="Harbour Spill", mode="exercise", time_zone="UTC")


@pytest.fixture
def tablet(incident):
    return Tablet(incident, "Test responder")


@pytest.fixture
def desk(incident):
    return Tablet(incident, "Test operator")
