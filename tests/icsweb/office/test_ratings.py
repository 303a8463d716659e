"""People's ratings reach only users who have records.read_ratings."""

import json
from uuid import uuid4

import pytest

from forms.relay import channel_named, split
from icsweb.exchange.importing import import_file
from tests.icsweb.field import Tablet, string_of, transmission
from tests.icsweb.office.pages import FORMS, INCIDENTS, add_photo, exported, lines, staff

SECRET = "Slow to follow orders"
LOG, ASIDE = "/admin/radio/transmission/", "/admin/records/setaside/"


@pytest.fixture
def rated(incident, tablet):
    photo = str(uuid4())
    rating = tablet.begin("225", {"name": SECRET, "photos/1/photo": photo})
    string = string_of(rating, {"name": SECRET})
    tablet.push(rating, tablet.begin("213", {"message": "Need water"}))
    add_photo(tablet, rating, photo, b"\xff\xd8\xff" + SECRET.encode())
    tablet.hear(string)
    tablet.hear("Need fuel")
    again = {**rating, "id": str(uuid4())}
    tablet.push(
        {**again, "number": 0},
        {**again, "form": "213"},
        {"changes": {"name": SECRET}},
        [SECRET],
        {**tablet.begin("213", {"message": "Need rope"}), "number": 0},
        transmissions=[{**transmission(string), "id": "broken"}],
    )
    form, logged = incident.forms.get(number="225"), incident.transmissions.get(is_rating=True)
    entries = incident.set_aside.filter(content__contains=SECRET)
    assert len(entries) == 5
    lookup = "/admin/autocomplete/?app_label=records&model_name=revision&field_name=form"
    # Each page, and what of the rating it gives to whoever may read it.
    return {
        FORMS: SECRET,
        f"{FORMS}?form=225": SECRET,
        f"{FORMS}?q=follow": SECRET,
        f"{FORMS}?q={form.reference}": SECRET,
        f"{FORMS}{form.pk}/change/": SECRET,
        f"{FORMS}{form.pk}/history/": form.reference,
        f"{FORMS}{form.pk}/photo/{photo}": SECRET,
        f"{lookup}&term=follow": form.reference,
        LOG: SECRET,
        f"{LOG}?q=follow": SECRET,
        f"{LOG}{logged.pk}/change/": SECRET,
        f"{LOG}{logged.pk}/history/": "No admin has changed this",
        ASIDE: "is a 225",
        **{f"{ASIDE}{entry.pk}/change/": SECRET for entry in entries},
    }


def test_every_page_gives_a_rating_only_with_the_permission(rated):
    command, clerk = staff(), staff(may_not=["read_ratings"])
    for page, telling in rated.items():
        assert telling.encode() in command.get(page).content, page
        assert telling.encode() not in clerk.get(page, follow=True).content, page
    assert "Need water" in clerk.get(FORMS).text
    assert "Need fuel" in clerk.get(LOG).text
    for guess in (f"{ASIDE}?content__contains=Slow", f"{INCIDENTS}?forms__number=225"):
        assert clerk.get(guess).status_code == 400


def test_an_export_without_ratings_says_how_many_it_left_out(incident, rated):
    import_file(f"225{{1~{SECRET}|45~".encode(), incident.members.get(), "cut short.txt")
    files = exported(staff(may_not=["read_ratings"]), incident)
    everything, manifest = b"".join(files.values()), json.loads(files["manifest.json"])
    assert SECRET.encode() not in everything
    assert all(kept in everything for kept in (b"Need water", b"Need fuel", b"Need rope"))
    assert manifest["includes_ratings"] is False
    assert manifest["left_out_as_ratings"] == {
        "forms": 1,
        "transmissions": 2,
        "set_aside": 5,
        "imported": 1,
    }
    assert b"1 form, 2 transmissions" in files["index.html"]

    whole = exported(staff(), incident)
    assert SECRET.encode() in whole["forms.jsonl"]
    assert SECRET.encode() in whole[lines(whole, "imported")[0]["file"]]
    assert b"left out" not in whole["index.html"]


def test_a_text_that_was_split_may_hold_a_packed_rating_and_is_withheld(incident):
    parts = split(f"225{{1~{SECRET * 9}}}", channel_named("30"))
    Tablet(incident).hear("\n".join(parts))
    page = f"{LOG}{incident.transmissions.get(state='split').pk}/change/"
    assert staff().get(page).status_code == 200
    assert staff(may_not=["read_ratings"]).get(page).status_code != 200
