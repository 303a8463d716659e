"""What the tests of publishing do again and again."""

import base64
from datetime import timedelta

import pytest
from django.utils import timezone

from icsweb.incidents.actions import edit_incident
from icsweb.uicds import pace, worker
from tests.uicds.services import NS, node
from tests.uicds.stand_in import ROOTS

both_generations = pytest.mark.parametrize("generation", ROOTS)


class Clock:
    def __init__(self, monkeypatch):
        self.ahead, now = timedelta(), timezone.now
        monkeypatch.setattr(timezone, "now", lambda: now() + self.ahead)

    def work(self, publication, after=pace.LONGEST):
        """By default, long enough after for any back-off to be over."""
        self.ahead += after
        worker.work_off()
        publication.refresh_from_db()
        return publication


def edit(incident, **fields):
    for name, value in fields.items():
        setattr(incident, name, value)
    edit_incident(incident, list(fields))


def document(product):
    return base64.b64decode(product.text("form:DocumentBinary")).decode()


def observing(words):
    def change(payload):
        after = payload.xpath("nc:*", namespaces=NS)[-1]
        after.addnext(node("nc:IncidentObservationText", words))

    return change


def setting(path, words):
    def change(payload):
        payload.find(path, NS).text = words

    return change
