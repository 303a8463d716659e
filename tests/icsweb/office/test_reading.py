from uuid import uuid4

import pytest
from django.template.loader import render_to_string
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.catalogue import catalogue
from icsweb.incidents.models import Adaptation
from icsweb.office.reading.sheet import Sheet
from icsweb.records.models import Form
from tests.icsweb.field import string_of
from tests.icsweb.office.pages import FORMS, JPEG, add_photo, tree, words

MARKUP = '"><script>alert(1)</script>'


@pytest.fixture
def read(admin_client):
    def record():
        page = admin_client.get(f"{FORMS}{Form.objects.get(merged_into=None).pk}/change/")
        return tree(page).find_class("record")[0]

    return record


def blocks(record):
    return [words(each) for each in record.xpath("*[@class='blocks']/section")]


def test_blocks_have_the_papers_numbers_with_added_and_unknown_fields(incident, tablet, read):
    adaptation = Adaptation.objects.create(form="213", agency="Valley SAR")
    adaptation.added_fields.create(code=900, label="Task", after_block="2")
    adaptation.added_fields.create(code=901, label="Billable", type="yes_no")
    values = {"to_position": "OSC", "date": "soon", "message": "Go", "code_900": "T-4"}
    tablet.push(tablet.begin("213", values | {"code_901": "No", "code_8": "Dike", "order": 3}))
    assert "ICS 213 General Message, adapted for Valley SAR" in words(read())
    *known, extra = blocks(read())
    assert known == [
        "2. To Operations Section Chief",
        "2A. Task Adapted T-4",
        "5. Date soon As typed",
        "7. Message Go",
        "11. Billable Adapted No",
    ]
    assert "Code 8 (Location): Dike" in extra
    assert "Order: 3" in extra


def test_tables_show_their_totals_and_doubt_one_that_skips_a_figure(tablet, read):
    rows = {"1/kind": "Engine", "1/required": 5, "1/have": 2, "2/kind": "Boat", "2/required": 1}
    cells = {f"resources/{path}": value for path, value in (rows | {"2/have": "some"}).items()}
    tablet.push(tablet.begin("215", cells))
    table, *totals = blocks(read())
    assert table.endswith("6. Need Engine 5 2 3 Boat 1 some As typed ?")
    assert [total[-1] for total in totals] == ["6", "?", "?"]


def test_a_form_that_the_server_does_not_know_is_still_shown(tablet, read):
    tablet.push(tablet.begin("999", {"crews/1/name": "Crew 7"}))
    assert blocks(read()) == ["Also carried Crews: Name Crew 7"]


def test_drawings_and_photos_are_shown(admin_client, tablet, read):
    come, awaited = str(uuid4()), str(uuid4())
    strokes = [{"path": "M1 1L9 9", "ink": "red"}, {"path": MARKUP, "ink": MARKUP}, 7]
    [sketch] = [each.key for each in catalogue()["201"].fields if each.type == "sketch"]
    cells = {
        sketch: {"height": MARKUP, "strokes": strokes, "photo": come},
        "prepared_signature": {"path": "M2 2L8 8", "of": "other"},
        "photos/1/photo": come,
        "photos/2/photo": awaited,
    }
    tablet.push(begun := tablet.begin("201", cells))
    add_photo(tablet, begun, come)
    [shown] = read().find_class("blocks")
    assert [dict(path.attrib) for path in shown.iter("path")] == [
        {"d": "M1 1L9 9", "stroke": "#c81e1e"},
        {"d": "M2 2L8 8", "stroke": "#111b27"},
    ]
    addresses = shown.xpath(".//img/@src | .//image/@href")
    assert [admin_client.get(each).content for each in addresses] == [JPEG, JPEG]
    assert "Signed for an earlier revision" in words(shown)
    assert words(shown).count("has not reached the server") == 1


def test_conflicts_voiding_and_history_are_told(tablet, desk, read):
    first = tablet.begin("214", {"name": "A", "activities/1/activity": "Arrived"})
    desk.hear(string_of(first, {"name": "A"}), station="VE7AAA")
    tablet.push(first)
    pulled = desk.form()
    desk.push(desk.edit(pulled, {"activities/1/activity": "Left"}))
    tablet.push(tablet.revise(first, {"activities/1/activity": "Stayed", "name": None}))
    desk.push(desk.edit(desk.form(), {"void": "A duplicate"}))
    text = words(read())
    for said in (
        "Void: A duplicate",
        "Conflict in 8. Activity log, entry 1: Major events",
        "Test operator , by sync Left",
        "Test responder , by sync Stayed",
        "4. Name (erased)",
        "Major events Arrived",
        "VE7AAA",
    ):
        assert said in text


def test_users_text_stays_text_and_nothing_can_be_changed(admin_client, incident, desk):
    cells = dict.fromkeys(("subject", "date", "void", "other", "photos/1/photo"), MARKUP)
    desk.push(desk.begin("213", cells) | {"author": MARKUP}, {"id": MARKUP})
    desk.hear(MARKUP, station=MARKUP)
    rows = {
        FORMS: incident.forms.get(),
        "/admin/radio/transmission/": incident.transmissions.get(),
        "/admin/records/setaside/": incident.set_aside.get(),
    }
    for root, row in rows.items():
        text = admin_client.get(root).text + admin_client.get(f"{root}{row.pk}/change/").text
        assert ("&lt;script&gt;alert" in text, "<script>alert" in text) == (True, False)
        assert (" style=" in text, "<style" in text) == (False, False)
        for page in ("add/", f"{row.pk}/change/", f"{row.pk}/delete/"):
            assert admin_client.post(root + page, {"post": "yes"}).status_code == 403


KEYS = st.sampled_from(["path", "of", "strokes", "height", "photo", "from", "to", "lat", "lon"])
ANYTHING = st.recursive(
    st.sampled_from([True, 0, -1.5, 10**400, "M1 1", MARKUP]),
    lambda inner: (
        st.lists(inner, min_size=1, max_size=2) | st.dictionaries(KEYS, inner, min_size=1)
    ),
    max_leaves=4,
)


@settings(max_examples=40)
@given(st.sampled_from(["201", "215", "219", "221"]), ANYTHING)
def test_whatever_a_device_put_in_the_cells_the_form_still_reads(number, value):
    """One such form must not stop an archive."""

    def everywhere(fields):
        return {f.key: [everywhere(f.columns)] if f.columns else value for f in fields}

    definition = catalogue()[number]
    shown = list(Sheet(definition, everywhere(definition.fields), {}).blocks())
    assert len(shown) == len(definition.blocks) + 1
    for each in (each for block in shown for each in block.values):
        assert "<script>" not in render_to_string("office/value.html", {"shown": each})
