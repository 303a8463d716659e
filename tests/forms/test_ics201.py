import base64
import hashlib
import json
import re
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from lxml import etree

from forms.catalogue import catalogue
from forms.des import Copy
from forms.exchange import formats
from forms.exchange.documents import Document, Options
from forms.exchange.errors import ExchangeError
from forms.exchange.ics201 import maps
from forms.exchange.ics201.briefing import STALE
from forms.validation import problems
from forms.values import content_of
from tests.forms import strategies
from tests.forms.briefings import (
    CHART,
    CHART_NAMES,
    FILES,
    JPEG,
    OURS,
    PNG,
    RESOURCE_NAMES,
    RESOURCES,
    elements,
    enclosed,
    tags,
    texts,
    theirs,
    valid,
)

VANCOUVER = Options(ZoneInfo("America/Vancouver"))


def read(content, options=Options()):  # noqa: B008
    [document] = formats.read(content, options).documents
    return document


def values_of(content, options=Options()):  # noqa: B008
    values = read(content, options).copy.values
    return {key: value for key, value in values.items() if key != "message_heading"}


def written(document, name="ics201", options=VANCOUVER):
    [file] = formats.write(document, name, options)
    return file


def ours(values=OURS, files=FILES):
    return written(Document(Copy("201", values, mode="exercise"), files))


def test_every_element_of_the_dictionary_has_its_place_on_the_form():
    document = read(theirs())
    assert (document.warnings, document.copy.mode) == ([], "exercise")
    assert problems(catalogue()["201"], document.copy.values) == []
    assert values_of(theirs()) == {
        "incident_name": "Cedar Creek Flood",
        "location": "Rivière du Cèdre",
        "date": "2026-05-24",
        "time": "16:49",
        "prepared_by": "Commander One",
        "prepared_by_position": "IC",
        "prepared_agency": "Fire",
        "situation": "Hold the dike.",
        "language": "en-CA",
        "web": "https://eoc.example/flood",
        "contact": "Duty desk",
        "resources": [
            {
                "kind": "1 engine",
                "resource": "E-3",
                "eta": "17:30",
                "is_on_scene": True,
                "assignment": "Division A",
            },
            {"kind": "2 boats", "resource": "B-1", "eta": "06:00", "assignment": "Staging"},
        ],
        "arrivals": [{"resource": "B-1", "eta": "2026-05-27T06:00"}],
        "incident_commander": "Commander One",
        "operations_chief": "Chief Two",
        "organization": [
            {"position": "Boat Group", "name": "Leader Three", "reports_to": "OSC"},
            {"name": "Observer Four"},
        ],
        "area": [
            {"kind": "polygon", "outline": "49.10,-123.1 49.2,-123.1 49.2,-123.3 49.10,-123.1"},
            {"kind": "circle", "outline": "-0.5,0.25 2.0"},
            {"kind": "geocode", "outline": "fips6=06003"},
        ],
        "coordinates": {"lat": -0.5, "lon": 0.25},
        "altitude": 100,
        "ceiling": 2500.5,
        "maps": [
            {
                "description": "Street map",
                "uri": "https://eoc.example/map.png",
                "mime_type": "image/png",
                "size": 1234,
                "digest": "ab" * 20,
            }
        ],
        "message_source": "Console 2",
        "message_note": "Spring drill",
    }


@pytest.mark.parametrize("through", [None, "json", "des"])
@pytest.mark.parametrize("kind", ["Alert", "Update", "Cancel"])
def test_import_then_export_gives_the_same_elements(through, kind):
    message = theirs("B", kind, "A" * (kind != "Alert"))
    document = read(message)
    if through:
        document = read(written(document, through).content)
    file = written(document, options=Options())
    assert (elements(valid(file.content)), file.warnings) == (elements(message), [])


def test_a_message_that_was_edited_as_json_goes_out_as_an_update_from_the_forms_values():
    line = json.loads(written(read(theirs()), "json").content)
    line["values"]["situation"] = "The dike has gone."
    content = valid(written(read(json.dumps(line).encode()), options=Options()).content)
    assert texts(content, "msgType") + texts(content, "references") == ["Update", "A/eoc.example"]
    assert texts(content, "identifier") != ["A"]
    assert texts(content, "resourceETA") == [
        "2026-05-24T17:30:00-07:00",
        "2026-05-27T06:00:00-07:00",
    ]
    for name in (*CHART_NAMES, "geocode", "altitude", "ceiling", "uri", "digest", "size", "source"):
        assert texts(content, name) == texts(theirs(), name)


def test_export_then_import_gives_the_same_values_and_photos():
    file = ours()
    document = read(valid(file.content))
    assert (values_of(file.content), file.warnings, document.warnings) == (OURS, [], [])
    assert {key: document.files[key] for key in FILES} == FILES
    assert written(document).content == file.content == ours().content


@settings(max_examples=40)
@given(strategies.values_of(catalogue()["201"].fields, with_ids=False))
def test_any_201_comes_back_the_same(values):
    values = content_of({**values, "message_heading": None, "void": None})
    assert values_of(ours(values, {}).content, VANCOUVER) == values


def test_a_reader_of_the_dictionary_alone_gets_the_whole_briefing():
    content = ours().content
    assert texts(content, "summary") == [
        "Water over the dike.\nÉvacuation en cours.\n\nObjectives:\nKeep people out of the water."
        "\n\nActions:\n23:00 Road closed\n2026-05-25 06:00 Survey\n\nIncident number: EX-7"
    ]
    assert texts(content, "status") + texts(content, "note") == [
        "Exercise",
        "Exercise: Cedar Creek <Flood> & Slide",
    ]
    assert texts(content, "resourceETA") == [
        "2026-05-24T22:50:00-07:00",
        "2026-05-25T01:00:00-07:00",
    ]
    assert texts(content, "circle") == ["-0.5,0.25 0"]
    assert [text for name, text in elements(content) if name in CHART_NAMES] == [
        *("Commander One (Fire)", "Incident Commander"),
        *("Chief Two", "Operations Section Chief", "Commander One (Fire)"),
        *("Deputy Five (Police)", "Deputy Incident Commander", "Commander One (Fire)"),
        *("Leader Three", "Boat Group", "Chief Two"),
    ]


def test_the_sketch_and_photos_go_as_maps_with_their_size_and_digest():
    content = ours().content
    sketch, photo = (base64.b64decode(uri.partition(",")[2]) for uri in texts(content, "uri"))
    assert (photo, texts(content, "mimeType")) == (JPEG, ["image/svg+xml", "image/jpeg"])
    assert texts(content, "size") == [str(len(sketch)), str(len(photo))]
    assert texts(content, "digest") == [hashlib.sha1(each).hexdigest() for each in (sketch, photo)]
    path = etree.fromstring(sketch).find("{*}path")
    assert path.get("d") == "M1 2L30 40"
    drawings = Path(__file__).parents[2] / "frontend/src/catalogue/drawings.ts"
    assert f'red: "{path.get("stroke")}"' in drawings.read_text()


def test_photos_that_would_make_the_message_too_large_are_described_and_named():
    files = {name: JPEG + name.encode() * 4_000_000 for name in "ab"}
    file = ours({**OURS, "sketch": None, "photos": [{"photo": name} for name in files]}, files)
    assert (len(texts(file.content, "uri")), len(texts(file.content, "digest"))) == (1, 2)
    assert "past 10 MB" in file.warnings[0]
    assert read(file.content).warnings == ["A photo of the form did not come with the message."]


def test_what_another_system_changed_in_our_message_outranks_the_remainder():
    document = read(ours().content.replace(b"<summary>Water", b"<summary>No water"))
    assert document.copy.values["situation"].startswith("No water")
    assert "Keep people out" in document.copy.values["situation"]
    assert document.warnings == [STALE]


def test_times_are_put_in_the_zone_asked_for():
    toronto = Options(ZoneInfo("America/Toronto"))
    assert values_of(theirs(), toronto)["time"] == "19:49"
    values = values_of(ours().content, toronto)
    assert (values["date"], values["time"]) == ("2026-05-25", "02:10")
    assert [row["time"] for row in values["actions"]] == ["02:00", "09:00"]
    again = written(Document(Copy("201", values, mode="exercise")), options=toronto).content
    assert texts(again, "resourceETA") == ["2026-05-25T01:50:00-04:00", "2026-05-25T04:00:00-04:00"]


def test_an_eta_keeps_its_day_in_a_zone_where_midnight_falls_between():
    values = values_of(ours().content, Options(ZoneInfo("America/Edmonton")))
    assert (values["date"], values["time"]) == ("2026-05-25", "00:10")
    assert values["arrivals"] == [{"resource": "E-3", "eta": "2026-05-24T23:50"}]


def relisted(layout):
    content = theirs(chart=CHART[1:3]).decode()
    for name, names, rows in (
        ("resources", RESOURCE_NAMES, RESOURCES),
        ("orgChart", CHART_NAMES, CHART[1:3]),
    ):
        inner = {
            "grouped": "".join(f"<entry>{tags(names, row)}</entry>" for row in rows),
            "repeated": f"</{name}><{name}>".join(tags(names, row) for row in rows),
            "by kind": "".join(tags([n], [row[i]]) for i, n in enumerate(names) for row in rows),
            "reversed": "".join(tags(names[::-1], row[::-1]) for row in rows),
        }[layout]
        content = re.sub(f"<{name}>.*</{name}>", f"<{name}>{inner}</{name}>", content)
    return content.encode()


@pytest.mark.parametrize("layout", ["grouped", "repeated", "by kind", "reversed"])
def test_lists_may_be_flat_or_grouped(layout):
    assert values_of(relisted(layout)) == values_of(theirs(chart=CHART[1:3]))


def test_a_list_that_cannot_be_paired_is_not_guessed_at():
    names = tags(["orgChartName"] * 3 + ["orgChartPos"] * 2, ["A", "B", "C", "IC", "SO"])
    document = read(theirs(chart=[]).replace(b"<orgChart>", f"<orgChart>{names}".encode()))
    assert document.copy.values["organization"] == [{"name": name} for name in "ABC"]
    assert "cannot be told" in document.warnings[0]
    assert "orgChartPos: SO" in document.copy.values["message_unplaced"]


SAVED = {
    "a namespace": lambda text: text.replace("<ics201>", '<ics201 xmlns="urn:any">').encode(),
    "a prefix": lambda text: (
        re.sub(r"<(/?)(?=\w)", r"<\1i:", text).replace("201>", '201 xmlns:i="urn:i">', 1).encode()
    ),
    "other capitals": lambda text: re.sub(r"</?\w+>", lambda tag: tag[0].upper(), text).encode(),
    "a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "bare UTF-16": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "UTF-8 under an old declaration": lambda text: text.replace("UTF-8", "ISO-8859-1").encode(),
    "another code page": lambda text: text.replace("UTF-8", "ISO-8859-15").encode("iso-8859-15"),
    "blank lines": lambda text: f"\n\n{text}\n\x1a".encode(),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_a_message_reads_the_same_however_it_was_saved(save):
    assert values_of(save(theirs().decode())) == values_of(theirs())


def test_enclosed_maps_come_in_and_go_out_again():
    message = theirs(more=enclosed(JPEG, "image/jpeg") + enclosed(PNG, "image/png"))
    document = read(message)
    [photo] = document.copy.values["photos"]
    assert (document.files[photo["photo"]], document.warnings) == (JPEG, [])
    assert elements(written(document).content) == elements(message)
    assert written(document, "json").warnings == [
        "Left out: the content of its maps and photos (2)."
    ]


def test_a_digest_may_be_in_base_64():
    digest = base64.b64encode(hashlib.sha1(JPEG).digest()).decode()
    document = read(theirs(more=enclosed(JPEG, "image/jpeg", digest=digest)))
    assert (list(document.files.values()), document.warnings) == ([JPEG], [])


def test_a_wrong_digest_or_size_is_named():
    document = read(theirs(more=enclosed(JPEG, "image/jpeg", digest="0" * 40)))
    assert f"gives {'0' * 40}, and its SHA-1 is {maps.sha1(JPEG)}" in document.warnings[0]
    assert document.files == {}
    document = read(theirs(more=enclosed(JPEG, "image/jpeg", size=999)))
    assert document.warnings == [
        f'Map 2, "Overview", gives its size as 999 bytes, and has {len(JPEG)}.'
    ]


def test_what_the_dictionary_lacks_is_kept_named_and_sent_on():
    document = read(theirs(more='<weather unit="kn"><wind>30</wind></weather><web>second</web>'))
    kept = "ics201/info/weather/wind: 30\nics201/info/web: second\nics201/info/weather/@unit: kn"
    assert document.copy.values["message_unplaced"] == kept
    assert "ics201/info/weather/wind" in document.warnings[0]
    assert values_of(valid(written(document).content))["message_unplaced"] == kept


@pytest.mark.parametrize(
    ("old", "new", "warning", "kept"),
    [
        (">false<", ">unknown<", "Whether B-1 is on scene", "B-1"),
        ("-0.5,0.25 2.0", "95,0 2", "a latitude is within", "95,0 2"),
        ("<altitude>100</altitude>", "", "no <altitude>", "2500.5"),
        ("2026-05-24T16:49:30-07:00", "noon", '<prepared> is "noon"', "noon"),
        ("16:49:30-07:00", "16:49:30", "no offset", "16:49"),
        ("Hold the dike.", "", "empty: <summary>", "Cedar"),
        ("To>Chief Two", "To>Nobody", "reports to Nobody", "Nobody"),
    ],
)
def test_a_flaw_within_info_is_named_and_holds_nothing_up(old, new, warning, kept):
    content = theirs().replace(old.encode(), new.encode())
    [said] = read(content).warnings
    assert warning in said
    assert kept in json.dumps(values_of(content))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (theirs().replace(b"</location>", b"</place>"), "Line 7: the XML is malformed: Opening"),
        (theirs()[:300], "Line 7: the XML is malformed"),
        (
            theirs().replace(b"<ics201>", b'<!DOCTYPE ics201 [<!ENTITY a "b">]><ics201>'),
            "type decl",
        ),
        (theirs(""), "lacks <identifier>"),
        (theirs("two words"), "no space"),
        (theirs(status="Real"), '<status> is "Real"'),
        (theirs(sent="today"), '<sent> is "today"'),
        (theirs(kind="Cancel"), "no <references>"),
        (theirs("B", "Ack", "A"), "acknowledges A/eoc.example"),
        (b"<html><p>Not found</p></html>", "It begins <html>"),
        (b" \n", "empty"),
        (b"Dear all,", "none of the formats"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(content, cause):
    with pytest.raises(ExchangeError, match=re.escape(cause)):
        read(content)


@pytest.mark.parametrize("status", ["Test", "System"])
def test_test_and_system_messages_are_never_actual(status):
    assert read(theirs(status=status)).copy.mode == "test"


def test_what_does_not_fit_an_element_is_named_on_export_and_still_comes_back():
    values = {
        **OURS,
        "resources": [{"kind": "Boat", "eta": "soon"}],
        "area": [{"kind": "polygon", "outline": "1,2 3,4"}],
        "ceiling": 9,
        "language": "plain English",
        "contact": "Bell \x07",
    }
    file = ours(values)
    assert [
        any(word in each for each in file.warnings)
        for word in ("soon", "polygon", "ceiling", "language")
    ] == [True] * 4
    assert values_of(file.content) == values


def test_a_void_form_cancels_the_message_that_it_was():
    cancel = valid(ours({**OURS, "void": "Wrong creek"}).content)
    [first] = texts(ours().content, "identifier")
    assert [*texts(cancel, "msgType"), *texts(cancel, "note")] == ["Cancel", "Wrong creek"]
    assert texts(cancel, "references") == [f"{first}/icsweb"]
