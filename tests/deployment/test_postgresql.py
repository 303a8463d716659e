"""What SQLite lets pass and PostgreSQL might not. Those that race need PostgreSQL."""

import json
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError
from django.db import connection, transaction

from icsweb.board.catching_up import catch_up
from icsweb.board.models import Card, Item
from icsweb.incidents.actions import merge_incident
from icsweb.incidents.cursor import changing
from icsweb.incidents.joining import join, report_incident
from icsweb.incidents.models import Incident, Member
from icsweb.records.batches import file_together
from icsweb.records.models import Form
from icsweb.records.schemas import NewRevision
from tests.deployment.services import wait_for
from tests.icsweb.field import transmission
from tests.icsweb.test_alerts import alert, take


def test_json_comes_back_in_its_order_and_with_its_numbers_as_written(tablet):
    changes = {"zebra": 1e21, "subject": "Go", "a": -0.0, "b": 1.0, "c": 10**20, "d": 1e-7}
    tablet.push(tablet.begin("213", changes))
    form = Form.objects.get(values__has_key="zebra", conflicts=[], values__subject="Go")
    assert json.dumps(form.revisions.get().cells) == json.dumps(changes)
    assert json.dumps(form.values, sort_keys=True) == json.dumps(changes, sort_keys=True)
    assert Form.objects.distinct().get() == form


def test_revisions_are_filed_together_and_not_by_the_slow_way_round(tablet, incident):
    first = tablet.begin("213", {"subject": "Go"})
    for revision in (first, tablet.revise(first, {"subject": "Stay"})):
        with changing(incident.pk) as held:
            new = NewRevision(**revision)
            assert new.id in file_together([new], held, held.members.get(), timedelta())
    assert tablet.form()["values"] == {"subject": "Stay"}


def test_long_names_that_do_not_compress_fit_every_column_and_index(tablet, incident):
    letters = random.Random(1).choices(range(0x20000, 0x2A000), k=3000)
    long = "".join(map(chr, letters))
    tablet.name = tablet.position = long
    tablet.join(incident)
    revision = tablet.begin("219", {"resource": long, "status": "assigned"}) | {"author": long}
    heard = transmission(f"219{{38~x{long}|10~B}}", station=long, channel=long, operator=long)
    receipts = tablet.push(revision, transmissions=[heard])
    assert [each["outcome"] for each in receipts] == ["stored", "stored"]
    catch_up(Incident.objects.get())
    assert Card.objects.filter(resource__isnull=False, key=long[:200]).exists()


def test_a_search_for_nul_finds_nothing_and_does_not_fail(incident):
    assert not Incident.objects.filter(name="Mountain\0").exists()


class Race:
    """Runs work in threads of their own, each with its own connection."""

    def __init__(self, pool):
        self.pool = pool

    def start(self, work):
        def run():
            try:
                return work()
            finally:
                connection.close()

        return self.pool.submit(run)

    def start_and_see_it_wait(self, work):
        def is_waiting():
            with connection.cursor() as cursor:
                blocked = "pg_backend_pid() = ANY(pg_blocking_pids(pid))"
                cursor.execute(f"SELECT 1 FROM pg_locks WHERE NOT granted AND {blocked}")
                return cursor.fetchone()

        started = self.start(work)
        wait_for(lambda: is_waiting() or started.done())
        return started


@pytest.fixture
def race(transactional_db):
    with ThreadPoolExecutor() as pool:
        yield Race(pool)


@pytest.mark.postgresql_only
def test_the_board_catches_up_while_a_save_holds_the_incident(race, tablet, incident):
    tablet.push(tablet.begin("213", {"subject": "Go"}))
    with changing(incident.pk) as held:
        assert race.start_and_see_it_wait(lambda: catch_up(held)).done()
    assert Item.objects.exists()


@pytest.mark.postgresql_only
def test_joining_again_does_not_deadlock_with_the_devices_own_push(race, tablet, incident):
    with changing(incident.pk):
        again = race.start_and_see_it_wait(
            lambda: join(tablet.code.code, name="Night shift", position="", token=tablet.token)
        )
        tablet.push(tablet.begin("213", {"subject": "Go"}))
    assert again.result()[1] == Member.objects.get(name="Night shift")


@pytest.mark.postgresql_only
def test_an_incident_reported_twice_at_once_is_one(race, tablet):
    new, device = uuid4(), Member.objects.get().device
    details = {"name": "Slide", "mode": "test", "time_zone": "UTC"}

    def report():
        return report_incident(new, details, device=device, name="Test", position="")

    with transaction.atomic():
        first, second = report(), race.start_and_see_it_wait(report)
    assert second.result() == first


@pytest.mark.postgresql_only
def test_of_two_incidents_merged_into_each_other_at_once_one_stands(race, incident, other_incident):
    with transaction.atomic():
        merge_incident(incident, into=other_incident)
        back = race.start_and_see_it_wait(lambda: merge_incident(other_incident, into=incident))
    with pytest.raises(ValidationError):
        back.result()
    assert Incident.objects.get(merged_into=None) == other_incident


@pytest.mark.postgresql_only
def test_an_alert_and_its_update_taken_at_once_are_one_incident(race):
    with transaction.atomic():
        first = take(alert())
        update = race.start_and_see_it_wait(lambda: take(alert("B", "Update", "A")))
    assert update.result().incident == first.incident == Incident.objects.get()
