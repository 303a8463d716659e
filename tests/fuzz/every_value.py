"""Each odd value in every field of every form. Too slow for CI, which tries a mixture."""

import pytest

from forms.catalogue import catalogue
from icsweb.incidents.models import Incident
from tests.fuzz.odd_values import ODD_VALUES
from tests.icsweb.field import Tablet
from tests.icsweb.test_odd_values import (
    export_everything,
    nothing_fails_unseen,  # noqa: F401
    push_every_form,
    read_everything,
    sound_name,
)

pytestmark = pytest.mark.django_db


def try_everything(value_for, zone="UTC"):
    tablet = Tablet(Incident.objects.create(name="Odd values", mode="test", time_zone=zone))
    push_every_form(tablet, lambda field: sound_name(field) or value_for(field))
    read_everything(tablet)
    export_everything(tablet, catalogue())


@pytest.mark.parametrize(
    ("zone", "day", "time"),
    [("Asia/Tokyo", "0001-01-01", "00:00"), ("America/Vancouver", "9999-12-31", "24:00")],
)
def test_the_calendars_first_and_last_moments_break_no_route(zone, day, time):
    moment = f"{day}T{time}"
    times = {"date": day, "time": time, "datetime": moment, "period": {"from": moment}}
    try_everything(lambda field: times.get(field.type), zone)


@pytest.mark.parametrize("odd", ODD_VALUES, ids=lambda odd: ascii(odd)[:20])
def test_a_value_of_any_shape_in_every_field_breaks_no_route(odd):
    try_everything(lambda _: odd)
