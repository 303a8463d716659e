"""Winlink's forms, read and written."""

import io
import zipfile
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.catalogue import catalogue
from forms.des import Copy
from forms.exchange import formats, pages
from forms.exchange.documents import Document, Options
from forms.exchange.errors import ExchangeError
from forms.exchange.winlink.messages import CHANGED, RECOUNTED
from forms.exchange.winlink.moments import read_moment
from tests.forms.winlink_files import (
    ASKED,
    BODY,
    NAME,
    REAL,
    attachment,
    b2f,
    mime,
    real,
    variables,
)

DRILL = "Drill Exercise Alpha"


def rows(keys, *lines):
    return [dict(zip(keys.split(), line, strict=True)) for line in lines]


RIGHT = {
    NAME: {
        "incident_name": "test",
        "to_name": "MIRO Net Control",
        "from_name": "Sam Placehold",
        "subject": "Weekly Net",
        "date": "2020-11-28",
        "time": "12:01",
        "message": "testing reply",
        "approved_by": "Sam Placehold",
        "approved_by_position": "Radio Operator",
    },
    "pat-1.0.1-ics213-v43.8.b2f": {
        "incident_name": "Exercise Cascade Quake",
        "to_position": "LSC",
        "from_name": "Shelter Manager, North Shelter",
        "subject": "Cots and water needed",
        "date": "2026-11-17",
        "time": "11:15",
        "message": "North Shelter has 40 people and 25 cots.\n"
        "Please send 20 cots and 200 litres of drinking water by 16:00 today.\n"
        "Road access is from the north gate only.",
        "approved_by": "Pat Example",
        "approved_by_position": "Shelter Manager",
        "coordinates": {"lat": 47.6205, "lon": -122.3493},
        "code_899": "MGRS: 10TET4889474326\nGrid square: CN87to\nLocation source: Form entry",
    },
    "RMS_Express_Form_ICS213RR_Viewer.xml": {
        "incident_name": DRILL,
        "prepared_at": "2026-11-17T20:00",
        "number": "RR-TEST-001",
        "items": rows(
            "quantity kind type description requested_at estimated_at cost",
            (
                4,
                "Supply",
                "Kit",
                "Cots, folding, with blankets",
                "2026-11-18T08:00",
                "2026-11-18T10:00",
                200,
            ),
            (
                2,
                "Equip",
                "Radio",
                "VHF handheld radios with spare batteries",
                "2026-11-18T08:00",
                "2026-11-18T12:00",
                0,
            ),
        ),
        "location": "Test EOC loading dock, door 3",
        "substitutes": "Any equivalent item is fine.",
        "prepared_by": "Pat Tester, Logistics",
        "priority": "routine",
        "approved_by": "Sam Example, Section Chief",
        "order_number": "LOG-42",
        "supplier_contact": "Test Supplier Inc., 555-0100",
        "supplier": "Lee Sample",
        "supplier_person": "Desk 2",
        "logistics_notes": "Made-up drill data.",
        "logistics_by": "Alex Demo",
        "logistics_at": "2026-11-17T20:10",
        "ordered_by": "Robin Test",
        "finance_comments": "Within drill budget.",
        "finance_by": "Casey Trial",
        "finance_at": "2026-11-17T20:15",
    },
    "pat-1.0.1-ics205-v19.5.b2f": {
        "incident_name": DRILL,
        "prepared_at": "2026-11-17T17:00",
        "period": {"from": "2026-11-17T18:00", "to": "2026-11-18T06:00"},
        "channels": rows(
            "zone function channel assignment rx_frequency rx_tone tx_frequency tx_tone"
            " mode remarks",
            (
                "1 ch 1",
                "Command",
                "DRILL CMD",
                "Net Control",
                "146.520 W",
                "100.0",
                "146.520 W",
                "100.0",
                "analog",
                "Simplex, made-up drill plan",
            ),
            (
                "1 ch 2",
                "Tactical",
                "DRILL TAC",
                "Shelters",
                "147.000 N",
                "123.0",
                "147.600 N",
                "123.0",
                "analog",
                "Test repeater",
            ),
        ),
        "special_instructions": "Check in on CMD first.\nUse plain language.",
        "prepared_by": "Pat Tester, COML",
        "code_899": "Approved at: 2026-11-17 17:30\nIAP page: 3",
    },
    "pat-1.0.1-ics214-v17.10.b2f": {
        "incident_name": DRILL,
        "period": {"from": "2026-11-17T18:00", "to": "2026-11-17T22:00"},
        "name": "Pat Tester",
        "position": "Radio Operator",
        "personnel": rows(
            "name position home_base",
            ("Sam Example", "Net Control", "Test County ARES"),
            ("Lee Sample", "Runner", "Test CERT"),
        ),
        "activities": rows(
            "date time activity",
            ("2026-11-17", "18:05", "Opened net on the drill repeater."),
            ("2026-11-17", "18:40", "Sent ICS-213RR for cots & radios <test>."),
            ("2026-11-17", "21:55", "Closed net; 12 check-ins."),
        ),
        "prepared_by": "Pat Tester, Radio Operator",
        "code_899": "Home agency and unit: Test County ARES",
    },
}
# Buttons and scratch boxes of the page that a form is typed in, which no viewer shows.
WORKINGS = (
    "parseme parseme2 submit testcall addformat exbtn extgps formdata gps gps2 gpsc location_source"
    " mapfilename nospaces withspaces timestamp timestamp2 addattachment doattach attached_file"
    " attached_text"
)
OF_THE_SENDER = ("msgsender", "themsgsender", "msgseqnum", "msgp2p", "templateversion", "formtitle")


def read(content, zone=None):
    contents = formats.read(content, Options(zone))
    assert contents.faults == []
    [document] = pages.joined(contents.documents)
    return document


def write(form, values, mode="exercise"):
    return formats.write(Document(Copy(form, values, mode=mode)), "winlink", Options())


def back(files):
    return read(b"".join(file.content for file in files)).copy


def test_every_real_file_is_checked():
    real(NAME)
    assert {each.name for each in REAL.iterdir()} == RIGHT.keys()


@pytest.mark.parametrize("name", RIGHT)
def test_a_real_file_has_the_right_values_and_goes_out_with_its_name_and_every_variable(name):
    content = real(name)
    document = read(content)
    assert document.copy.values == RIGHT[name]
    assert document.copy.mode == ("exercise" if "ics213" in name else None)
    [file] = formats.write(document, "winlink", Options())
    assert file.name == name or f" {file.name}\r\n".encode() in content
    assert back([file]) == document.copy
    original, ours = content[content.index(b"<?xml") :].strip(), variables(file.content)
    theirs = {k: v for k, v in variables(original).items() if k not in WORKINGS.split()}
    assert theirs.keys() <= ours.keys()
    differing = {key for key in theirs if theirs[key] != ours[key]}
    assert differing <= set(OF_THE_SENDER)
    heading, expected = (variables(each, "form_parameters") for each in (file.content, original))
    assert list(heading)[: len(expected)] == list(expected)
    for key in ("xml_file_version", "display_form", "reply_template"):
        assert heading[key] == expected.get(key, "")


def full(fields, length):
    """Something different in every field that is not a picture."""
    values = {}
    for n, field in enumerate(fields, 1):
        samples = {
            "text": f"Té {n}",
            "paragraph": f"Line {n}\nand\tmore",
            "position": ["OSC", "Net control"][n % 2],
            "date": f"2026-01-{n:02}",
            "time": f"07:{n:02}",
            "datetime": f"2026-02-03T08:{n:02}",
            "period": {"from": "2026-02-03T06:00", "to": "2026-02-04"},
            "integer": n,
            "decimal": n + 0.25,
            "coordinates": {"lat": -1.5, "lon": 100},
            "choice": field.options and field.options[0].value,
            "choices": [each.value for each in field.options],
        }
        if field.type == "rows" and field.key != "photos":
            last = [each.key for each in field.columns if each.type in ("text", "paragraph")][-1]
            values[field.key] = [full(field.columns, 0) | {last: f"#{i}"} for i in range(length)]
        elif field.type in samples:
            values[field.key] = samples[field.type]
    return values


@pytest.mark.parametrize(
    ("form", "length", "count"),
    [
        ("213", 0, 1),
        ("213RR", 8, 1),
        ("213RR", 9, 2),
        ("214", 25, 4),
        ("205", 21, 3),
        ("309", 30, 1),
        ("309", 31, 2),
    ],
)
def test_a_full_form_reads_back_the_same_from_as_many_files_as_its_rows_need(form, length, count):
    values = full(catalogue()[form].fields, length) | {"code_900": "Ours", "code_899": "A: b"}
    files = write(form, values)
    assert len(files) == count
    assert back(files[::-1]) == Copy(form, values, mode="exercise")
    assert not [each for each in files[0].warnings if each.startswith(("Left out", "Written"))]
    for file in files:
        title = variables(file.content).get("formtitle") or variables(file.content)["title"]
        assert title.startswith("** THIS IS AN EXERCISE ** ** VOID **")


def test_what_an_operator_changed_on_a_later_page_is_kept_when_the_pages_are_joined():
    log = {"operator": "Day", "messages": [{"message": f"Entry {n}"} for n in range(31)]}
    first, second = (each.content for each in write("309", log))
    corrected = first.replace(b"Entry 7", b"Entry seven")
    second = mime({NAME: second.replace(b">Day<", b">Night<")}, "Battery low")
    files = (formats.read(each, Options()) for each in (first, second, first, corrected))
    [whole] = pages.joined([each.documents[0] for each in files])
    kept = whole.copy.values.pop("code_899")
    assert whole.copy.values == log
    assert all(each in kept for each in ("Entry seven", ": Night", "Sent with: Battery low"))
    assert "The files differ" in whole.warnings[-1]


def test_a_309_and_a_reply_have_winlinks_names():
    entry = {"time": "09:00", "from_station": "A", "to_station": "B", "message": "Go"}
    head = {"incident_name": "Fire", "incident_number": "7", "period_number": "2"}
    head |= {"operator": "Op", "call_sign": "N0CALL", "prepared_at": "2026-01-02T10:00"}
    [log] = write("309", head | {"messages": [entry]})
    names = "taskname task opper opname operid activitydatetime1 page time1 from1 to1 sub1 sub30"
    assert log.name == "RMS_Express_Form_Form-309_Viewer.xml"
    texts = "|".join(variables(log.content)[each] for each in names.split())
    assert texts == "Fire|7|2|Op|N0CALL|2026-01-02 10:00|1|09:00|A|B|Go|"
    answer = {"reply": "Yes", "replied_by": "B", "replied_by_position": "IC"}
    [reply] = write("213", {"message": "Go", "replied_at": "2026-01-02T10:00"} | answer)
    assert reply.name == "RMS_Express_Form_ICS213_SendReply_Viewer.xml"
    texts = [variables(reply.content)[e] for e in ("reply", "rply_by", "rply_position", "rply_dtm")]
    assert texts == ["Yes", "B", "Incident Commander", "2026-01-02 10:00"]
    old = read(attachment("ICS309_Viewer", Time1="0900", From1="A", To1="B", Sub1="Go"))
    assert (old.copy.values, "wrong way round" in old.warnings[0]) == ({"messages": [entry]}, True)


@pytest.mark.parametrize("mode", ["actual", "exercise", "test", None])
@pytest.mark.parametrize("form", ["213", "205"])
def test_the_mode_goes_and_comes_back(form, mode):
    [file] = write(form, {"incident_name": "Fire"}, mode)
    assert (back([file]).mode, b"EXERCISE" in file.content) == (mode, mode == "exercise")


def test_what_winlink_cannot_hold_or_show_is_named():
    values = {
        "date": "2026-01-02",
        "prepared_signature": {"strokes": []},
        "activities": [{"activity": "x" * 101}, {"activity": '6" hose'}, {"activity": "a\x07"}],
    }
    [file] = write("214", values)
    assert [each.partition(": ")[2] for each in file.warnings] == [
        "9. Prepared by: Signature.",
        "2. Date prepared.",
        *(f"8. Activity log: Major events (row {n})." for n in (1, 2, 3)),
    ]
    assert variables(file.content)["activities1"] == "x" * 101
    [file] = write("213", {"message": "213{24~IC|26~Go}\tnow", "time": "8:00 pm"})
    assert variables(file.content)["message2"] == "213{24~IC|26~Go}|now"
    assert "reads back differently: 6. Time" in file.warnings[0]
    assert "as a tab: 7. Message" in file.warnings[1]


MARKUP = [
    "</message>",
    "&amp;",
    "]]>",
    "<br>",
    "{var x}",
    "|",
    "\t",
    "\n",
    " ",
    ", ",
    "/",
    "IC",
    "é",
]
TEXTS = st.lists(st.sampled_from([*MARKUP, "</RMS_Express_Form><RMS_Express_Form>"]), max_size=5)
TEXTS = TEXTS.map(lambda parts: "".join(parts).strip() or "So")


@settings(max_examples=60)
@given(st.fixed_dictionaries(dict.fromkeys(("message", "subject", "to_name", "reply"), TEXTS)))
def test_text_that_looks_like_markup_stays_text(values):
    assert back(write("213", values)).values == values


FORM = attachment(**ASKED)
SAVED = {
    "with a mark": b"\xef\xbb\xbf" + FORM,
    "UTF-16": FORM.decode().encode("utf-16"),
    "Windows-1252": FORM.decode().encode("cp1252"),
    "CRLF": FORM.replace(b"\n", b"\r\n"),
    "capitals": attachment(**{key.upper(): f" {text} " for key, text in ASKED.items()}),
    "B2F": b2f({"FormData.txt": b"Copy", NAME: FORM}),
    "B2F through an editor": b2f({NAME: FORM.replace(b"\n", b"\r\n")}).replace(b"\r", b""),
    "MIME": mime({NAME: FORM}),
    "quoted-printable": mime({NAME: FORM}, encoding="quoted-printable"),
    "forwarded": b"MIME-Version: 1.0\nContent-Type: message/rfc822\n\n" + mime({NAME: FORM}),
}


@pytest.mark.parametrize("how", SAVED)
def test_it_is_the_same_form_however_it_was_saved(how):
    assert read(SAVED[how]) == read(FORM)


def test_a_b2f_whose_counts_no_longer_hold_gives_its_form_and_says_so():
    message = b2f({NAME: FORM})
    for saved in (message.replace(b"\r", b""), message.decode().encode("utf-16")):
        assert (read(saved).copy, read(saved).warnings) == (read(FORM).copy, [RECOUNTED])
    assert read(message.replace(b"Send 20 cots", b"Send 200 more cots")).warnings == [
        RECOUNTED,
        CHANGED,
    ]


def test_what_has_no_field_is_kept():
    form = attachment(**ASKED, message2="Send none.", formtitle="County", flavour="Red")
    files = {NAME: form, "map.kml": b"<kml/>", "gate.jpg": b"\xff\xd8\xff\xe0"}
    document = read(b2f(files, BODY + "Réponse by 14:00"))
    assert document.copy.values["code_899"].split("\n") == [
        "Form title: County",
        "flavour: Red",
        "message2: Send none.",
        "Sent with: Réponse by 14:00",
        "Also attached: map.kml",
    ]
    [photo] = document.copy.values["photos"]
    assert document.files[photo["photo"]] == files[photo["caption"]]
    assert document.identity == read(form).identity
    beyond = attachment("ICS214_Viewer", activities2="Second", activities25="Last")
    assert read(beyond).copy.values == {
        "activities": [{"activity": "Second"}, {"activity": "Last"}]
    }


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2026-1-5 9:05", "2026-01-05T09:05"),
        ("2026/01/05 0905", "2026-01-05T09:05"),
        ("5 JAN 2026 9:05 PM", "2026-01-05T21:05"),
        ("JAN-5-2026 12:05am", "2026-01-05T00:05"),
        ("1/25/2026 09:05:59", "2026-01-25T09:05"),
        ("25.1.2026", "2026-01-25"),
        ("2026-01-05 01:05:00Z", "2026-01-04T17:05"),
        ("1/5/2026 09:05", None),
        ("2026-02-30 09:05", None),
        ("2026-01-05 09:05 EST", None),
        ("2026-01-05 25:05", None),
    ],
)
def test_a_time_is_read_only_if_it_has_one_meaning(text, moment):
    zone = ZoneInfo("America/Vancouver")
    assert read_moment(text, zone) == moment
    form = attachment("ICS213RR_Viewer", activitydatetime1=text)
    assert read(form, zone).copy.values == {"prepared_at": moment or text}


def zipped(**files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as opened:
        for name, content in files.items():
            opened.writestr(name, content)
    return archive.getvalue()


UNREADABLE = {
    "malformed": FORM[:-30],
    "document type": b'<!DOCTYPE RMS_Express_Form [<!ENTITY a "b">]><RMS_Express_Form/>',
    "has no <form_parameters>": b"<RMS_Express_Form/>",
    "ICS213RR_WA_Viewer": attachment("ICS213RR_WA_Viewer", a="b"),
    "is empty": attachment(message=""),
    "cut short": b2f({NAME: FORM})[:-40],
    "no form attached": b2f({NAME: b"Not XML"}),
    "zip is damaged": zipped(a=FORM)[:-9],
    "From a zip": zipped(a=FORM, b=b"Hello"),
    "limit of 1,000 files or 10 MB": zipped(a=bytes(11 * 2**20)),
}


@pytest.mark.parametrize("cause", UNREADABLE)
def test_an_unreadable_file_gets_its_cause(cause):
    try:
        faults = formats.read(UNREADABLE[cause], Options()).faults
    except ExchangeError as error:
        faults = [str(error)]
    assert cause in faults[0]


@pytest.mark.parametrize("start", ["GENERAL MESSAGE (ICS 213)\r\n", "1. Incident Name: Flood\r\n"])
def test_words_typed_above_the_templates_own_are_kept(start):
    body = f"URGENT cancel the boats\r\n\r\n{start}{BODY}"
    document = read(b2f({NAME: attachment(**ASKED)}, body))
    assert document.copy.values["code_899"] == "Sent with: URGENT cancel the boats"


def test_a_name_that_spells_an_officers_code_stays_a_name():
    values = read(attachment(**ASKED | {"to_name": "Lo", "fm_name": "Chen, So"})).copy.values
    assert (values["to_name"], values["from_name"]) == ("Lo", "Chen, So")
