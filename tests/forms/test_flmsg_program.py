"""Our files in flmsg itself: what it saves again, and what it prints."""

import ctypes
from itertools import chain

import lxml.html
import pytest

from forms.catalogue import catalogue
from forms.exchange.flmsg.layouts import LAYOUTS
from forms.values import all_rows
from tests.forms.flmsg_files import (
    FORMS,
    by_base,
    compressed,
    export,
    full,
    heading,
    lines,
    read_one,
    wrapped,
)
from tests.forms.flmsg_program import open_in_flmsg

# One more row than a file holds, so each box is filled and a second file follows.
ROWS = {"203": (8, 2), "205": (20,), "205A": (33,), "206": (12,), "213": (0,), "214": (17,)}
ROWS |= {"216": (3, 18), "309": (35,)}
FULL = {form: full(form, *ROWS[form]) for form in FORMS}
FULL["203"]["branches"] = full("203", 3, 4)["branches"] + full("203", 1, 9)["branches"]
MARKUP = {
    "subject": "Re :mg:4 FAKE <ics203> <radiogram> :TITLE: :hdr_fm:3 BAD",
    "message": "Real :mg: :rp:2 no\n[b64:start] [WRAP:end] <b>2 &lt; 3</b> <!-- all of it",
}
NAMELESS = {"aid_stations": [{"name": "Base", "has_paramedics": True}]}
EXPORTS = {form: export(form, values) for form, values in FULL.items()}
EXPORTS["markup"] = export("213", MARKUP, "actual")
EXPORTS["nameless"] = export("206", NAMELESS, "actual")

BOXES = lines({"sb": "Café fermé", "mg": "Route coupée au km 12. " * 9})
WRAPS = {
    "plain": wrapped(heading("213") + lines({"sb": "Road shut"}), "plain.213"),
    "signed": wrapped(heading("213") + BOXES, "signed.213", ctypes.c_byte),
    "unsigned": wrapped(heading("213") + BOXES, "unsigned.213"),
    "b64": wrapped(heading("213") + compressed(BOXES), "b64.213"),
    "b128": wrapped(heading("213") + compressed(BOXES, 128), "b128.213"),
    "b256": wrapped(heading("213") + compressed(BOXES, 256), "b256.213", ctypes.c_byte),
    "b256u": wrapped(heading("213") + compressed(BOXES, 256), "b256u.213"),
}


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    files = {f"{key}-{file.name}": file.content for key in EXPORTS for file in EXPORTS[key]}
    files |= {f"{key}.213.wrap": content for key, content in WRAPS.items()}
    return open_in_flmsg(files, tmp_path_factory.mktemp("flmsg"))


def outcomes(opened, key):
    return [opened[f"{key}-{file.name}"] for file in EXPORTS[key]]


def printed(outcome):
    text = " ".join(lxml.html.fromstring(outcome.page).itertext())
    return " ".join(text.replace("\u200b", "").split())


@pytest.mark.parametrize("form", FORMS)
def test_a_full_form_is_the_same_after_flmsg_has_saved_it(opened, form):
    again = outcomes(opened, form)
    assert len(again) > 1 or form == "213"
    for file, outcome in zip(EXPORTS[form], again, strict=True):
        # The heading shows that flmsg wrote it.
        assert b"\nN0CALL " in outcome.saved
        ours, theirs = (
            each.split(b">\n")[-1].split(b"\n") for each in (file.content, outcome.saved)
        )
        assert sorted(ours) == sorted(theirs)
    back = read_one(b"".join(each.saved for each in again)).copy
    assert (back.form, by_base(back.values), back.mode) == (form, FULL[form], "exercise")


@pytest.mark.parametrize("form", FORMS)
def test_flmsg_prints_every_text_and_that_it_is_an_exercise(opened, form):
    pages = [printed(each) for each in outcomes(opened, form)]
    assert all("** EXERCISE ** incident_name" in page for page in pages)
    levels = (FULL[form], *all_rows(FULL[form]))
    texts = (each for each in chain(*map(dict.values, levels)) if str(each).endswith("."))
    missing = [text for text in texts if not any(" ".join(text.split()) in page for page in pages)]
    assert missing == ([FULL[form]["procedures"]] if form == "206" else [])
    assert any("word wrap" in each for each in EXPORTS[form][0].warnings) == bool(missing)


@pytest.mark.parametrize(
    ("form", "places"),
    [
        ("203", ["Safety Officer {safety_officer}", "Information Officer {information_officer}"]),
        ("203", ["Liaison Officer {liaison_officer}", "Incident Commander {incident_commander}"]),
        ("205", ["Lat: 49.25 Lon: 123.125", "(Communications unit) {prepared_by}"]),
        ("205A", ["From: 2026-05-24 1900L 3.To: 2026-05-25 0700L"]),
        ("205A", ["{contacts[0][position]} {contacts[0][name]} {contacts[0][contact]}"]),
        ("206", ["(Medical Unit Leader) {prepared_by}", "(Safety Officer) {approved_by}"]),
        (
            "213",
            ["2. To (Name and Position): {to_name}", "3. From (Name and Position): {from_name}"],
        ),
        ("214", ["{personnel[1][name]} {personnel[1][position]} {personnel[1][home_base]}"]),
        ("216", ["4. Branch {branch} 5. Agency {agency}", "Frequency {tactical_frequency}"]),
        ("309", ["{messages[0][from_number]}] {messages[0][to_station]}"]),
    ],
)
def test_values_are_printed_under_their_own_headings(opened, form, places):
    page = printed(outcomes(opened, form)[0])
    for place in places:
        assert place.format(**FULL[form]) in page


def test_the_full_forms_use_every_box(opened):
    for form in FORMS:
        content = b"".join(each.saved for each in outcomes(opened, form))
        unused = {tag for tag in LAYOUTS[form].placed if f":{tag}:".encode() not in content}
        ticks = {field.key for table in catalogue()[form].fields for field in table.columns}
        ticks = {key for key in ticks if key.startswith("has_")}
        unused = {tag for tag in unused if LAYOUTS[form].placed[tag].key not in ticks}
        assert unused == {
            f"b{n}_{tag}[4]" for n in "123" for tag in ("div", "grp") if form == "203"
        }


def test_text_like_flmsgs_markup_is_text_in_flmsg(opened):
    [outcome] = outcomes(opened, "markup")
    assert read_one(outcome.saved).copy.values == MARKUP
    assert all(" ".join(text.split()) in printed(outcome) for text in MARKUP.values())


def test_flmsg_reads_a_206_that_has_no_incident_name(opened):
    assert read_one(outcomes(opened, "nameless")[0].saved).copy.values == NAMELESS


@pytest.mark.parametrize(
    "keys", [["plain"], ["b64"], ["b128"], ["signed", "unsigned"], ["b256", "b256u"]]
)
def test_we_take_from_a_wrap_what_flmsg_takes(opened, keys):
    # Of the two checksums, flmsg accepts the one that goes with its processor.
    [taken] = filter(None, (opened[f"{key}.213.wrap"].saved for key in keys))
    values = read_one(taken).copy.values
    assert values["subject"] in ("Road shut", "Café fermé")
    assert all(read_one(WRAPS[key]).copy.values == values for key in keys)
