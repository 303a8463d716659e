import ctypes
import json
import tracemalloc
from pathlib import Path
from random import Random
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.des import Copy, encode
from forms.exchange import flmsg, formats
from forms.exchange.documents import Options
from forms.exchange.pages import joined
from tests.forms.flmsg_files import (
    FORMS,
    by_base,
    compressed,
    export,
    full,
    heading,
    lines,
    read_one,
    saved,
    wrapped,
)

REAL = Path(__file__).parents[3] / "shared" / "data" / "flmsg"
needs_real = pytest.mark.skipif(not REAL.is_dir(), reason="../shared/data/flmsg is absent")

BOXES = {"sb": "Café", "mg": "Pont fermé\nau km 12", "s1": "Chef"}
VALUES = {"subject": "Café", "message": "Pont fermé\nau km 12", "approved_by": "Chef"}
BARE = saved("213", BOXES)
VANCOUVER = ZoneInfo("America/Vancouver")


def values_in(form, boxes, zone=None, edited=""):
    return read_one(saved(form, boxes, edited), zone).copy.values


def fault(content):
    contents = formats.read(content, Options())
    assert contents.documents == []
    return " ".join(contents.faults)


def read_back(files):
    return read_one(b"".join(file.content for file in files)).copy


@needs_real
def test_every_real_file_has_the_right_values():
    found = {path.name: read_one(path.read_bytes()) for path in REAL.iterdir()}
    assert [each.warnings for each in found.values()] == [[]] * 3
    message = found.pop("ics213-4.0.24-windows.213").copy
    text = message.values.pop("message")
    assert (len(text.encode()), text.count("\n")) == (205, 4)
    assert '!@#$%&*()_+":?><' in text
    assert text.endswith(": Café\nCaféCaféCafé")
    assert (message.form, message.mode) == ("213", None)
    assert message.values == {
        "incident_name": "incident test #1",
        "to_name": "Alex Placehold",
        "to_position": "IC",
        "from_name": "Robi N0CALL",
        "from_position": "Scribe",
        "subject": "Test Msg #1",
        "date": "2026-11-18",
        "time": "14:38",
        "approved_by": "The Man",
        "approved_by_position": "Radio Chief",
    }
    rows = [
        ("14:54", "me", "you", "my 1st msg!"),
        ("14:55", "ic", "plans", "need water & towels"),
        ("14:56", "cert1", "logs", "msh rcvd, good to go"),
    ]
    columns = ("time", "from_station", "to_station", "message")
    log = {
        "incident_name": "myIncident",
        "period": {"from": "2026-11-18T14:54", "to": "2026-11-18T14:54"},
        "prepared_at": "2026-11-18T14:54",
        "prepared_by": "operator",
        "net": "scribe #54",
        "operator": "N0CALL",
        "messages": [dict(zip(columns, row, strict=True)) for row in rows],
    }
    assert [each.copy for each in found.values()] == [Copy("309", log)] * 2


@needs_real
def test_a_real_file_goes_out_with_the_fields_that_it_came_with():
    for path in REAL.glob("*windows.[23]??"):
        copy = read_one(path.read_bytes()).copy
        [file] = export(copy.form, copy.values, None)
        theirs, ours = (
            each.split(b"<ics")[1].splitlines() for each in (path.read_bytes(), file.content)
        )
        assert sorted(ours) == sorted(theirs)


SAME = {
    "Windows line ends": BARE.replace(b"\n", b"\r\n"),
    "doubled carriage returns": BARE.replace(b"\n", b"\r\r\n"),
    "a byte-order mark": b"\xef\xbb\xbf" + BARE,
    "no last line end": BARE.rstrip(),
    "UTF-16": BARE.decode().encode("utf-16"),
    "saved again as Windows-1252": BARE.decode().encode("cp1252"),
    "counted in Windows-1252": heading("213") + lines(BOXES, "cp1252"),
    "old tags": BARE.replace(b"\n:", b"\n<"),
    "a trimmed heading": saved("213", BOXES, "20262405120000").replace(b"22 \n", b"22\n"),
    "padded lines": BARE.replace(b"\n", b"  \n"),
    "a trimmed wrap": wrapped(saved("213", BOXES, "20262405120000")).replace(b"22 \n", b"22\n"),
    "after a greeting": b"Good evening,\n\n" + BARE,
    "the standard sum": wrapped(BARE),
    "a PC's sum": wrapped(BARE, char=ctypes.c_byte),
    "a wrap with Windows line ends": wrapped(BARE).replace(b"\n", b"\r\n"),
    "a wrap of a Windows file": wrapped(BARE).replace(b"WRAP:lf", b"WRAP:crlf"),
    "a wrap saved as Windows-1252": wrapped(BARE).decode().encode("cp1252"),
    "a wrap saved as UTF-16": wrapped(BARE).decode().encode("utf-16"),
    "a wrap amid noise": b"e\xfft de N0CALL\n... start\n" + wrapped(BARE) + b"\n... end\nk",
    "compressed": heading("213") + compressed(lines(BOXES)),
    **{
        f"wrapped in base {base}": wrapped(heading("213") + compressed(lines(BOXES), base))
        for base in (64, 128, 256)
    },
    "dressed by flwrap": wrapped(BARE.replace("é".encode(), b"|_#|-I")),
    "compressed whole": wrapped(compressed(BARE)),
}


@pytest.mark.parametrize("name", SAME)
def test_a_form_is_the_same_however_it_was_saved_or_sent(name):
    assert read_one(SAME[name]).copy == Copy("213", VALUES)


# Of our own export, by flmsg 4.0.20's File, Wrap, Export. Its LZMA has no end marker.
FROM_FLMSG = b"""[WRAP:beg][WRAP:lf][WRAP:fn m.213]<flmsg>4.0.20
:hdr_fm:22 \nN0CALL 20261912001204
<ics213>
[b64:start]
AUxaTUEAAAGyXQAAQAAAHRpJxkUc49CZne0TBpD0fuu2fDT98kLD4ekd64OucFEv
mOwB4vZBK6oGY6voZkmPXQv4Y6SEP9HwO1lVH7iklTLp1/jfp6XXPJpbhBF7k2GV
2wl6uesg3bGRbFS9t3AJUN3Ox/UEELw+gWVDgPwGE/1C0XkoQQmSg+ejBCsl/PYK
Xsb9R9VTLReuY/Sj14tAodeY2zSWlMecxMgQLfFOmnBg3f/y3chjK7cKiXeTeMRy
YYfrH1zzojTji4bdnjiRYva96hnBXX0iEkx9LDhPWTIChrTb4zIroqWYkqvDo2Oo
OPEvrH6BoshXkWR7JO31QXHDzJr4KtAa8MA2vcZaND4O6JOJeu9UBC+FC0tiAA==
[b64:end][WRAP:chksum 07B6][WRAP:end]"""


def test_a_wrap_that_flmsg_compressed_is_read():
    copy = read_one(FROM_FLMSG).copy
    assert (copy.mode, len(copy.values)) == ("exercise", 16)
    assert copy.values["reply"] == "Cèdre 🔥 12\nreply."


def test_pipes_in_a_wrap_stay_pipes():
    assert read_one(wrapped(saved("213", {"mg": "a||b|-c"}))).copy.values == {"message": "a||b|-c"}


def test_the_two_checksums_differ():
    assert SAME["the standard sum"] != SAME["a PC's sum"]


def test_a_206_from_save_as_has_no_heading():
    assert read_one(b"<ics206>:nam:5 Flood\n").copy == Copy("206", {"incident_name": "Flood"})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (wrapped(BARE).replace(b"km 12", b"km 13"), "The wrap of a.213 fails its checksum"),
        (wrapped(BARE)[:-30], "The wrap of a.213 is cut short"),
        (wrapped(b"A letter."), "not one of flmsg's forms"),
        (wrapped(BARE + BARE), "more than one form"),
        (BARE[:-3], "cut short, in the field :s1:"),
        (BARE.replace(b"Pont", b"Le pont"), ":mg: is not the 20 bytes long"),
        (BARE.replace(b":20 ", b":20_"), "length of the field :mg: cannot be read"),
        (wrapped(BARE).replace(b"Chef", b"x" * 2_200_000), "a.213 holds more than the limit"),
        (BARE.replace(b"ics213", b"radiogram"), "flmsg's radiogram form"),
        (BARE.replace(b"<ics213>\n", b""), "does not name its form"),
        (SAME["compressed"][:-12], "compressed part is cut short"),
        (SAME["compressed"].replace(b"AUxa", b"AU*a"), "compressed part is damaged"),
        (heading("213") + compressed(lines(BOXES), size=999), "compressed part is damaged"),
        (heading("213") + b"[b64:start]AUxaTUE=[b64:end]", "compressed part is damaged"),
        (heading("213") + compressed(b"x", size=2**32 - 1), "past the limit of 10 MB"),
        (saved("213", {"mg": "x" * 1_100_000}), "limit of 1 MB"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_an_unreadable_file_gets_its_cause(content, cause):
    assert cause in fault(content)


def test_a_small_file_cannot_swell_without_limit():
    blank = b" " * 2_000_000
    assert "past the limit of 10 MB" in fault(heading("213") + compressed(blank) * 6)
    assert "past the limit of 1 MB" in fault(heading("213") + compressed(blank * 2))
    understated = heading("213") + compressed(b":mg:2 Hi\n" + blank, size=9)
    tracemalloc.start()
    values = read_one(understated).copy.values
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (values, peak < 1_000_000) == ({"message": "Hi"}, True)
    nested = read_one(heading("213") + compressed(compressed(blank))).copy.values
    assert nested["code_899"].startswith("[b64:start]")


def test_a_broken_wrap_does_not_hide_the_next():
    contents = formats.read(wrapped(BARE)[:70] + wrapped(BARE), Options())
    assert ([each.copy.values for each in contents.documents], len(contents.faults)) == (
        [VALUES],
        1,
    )


def test_another_format_that_quotes_a_file_is_not_taken_for_one():
    quoted = "See:\n" + wrapped(BARE).decode()
    line = json.dumps({"form": "213", "values": {"message": quoted}})
    for text in (
        line,
        encode(Copy("213", {"message": quoted})).string,
        f'Time,Event\n1,"{quoted}"',
    ):
        assert not flmsg.FORMATS[0].recognises(text.encode())


def test_text_like_markup_comes_in_as_text():
    subject = "Re\n:mg:4 FAKE\n<flmsg>4.0.20\n<ics203>\n[b64:start]"
    assert values_in("213", {"sb": subject, "mg": "Real"}) == {
        "subject": subject,
        "message": "Real",
    }


def test_what_has_no_field_is_kept_and_named():
    boxes = {"nam": "Flood", "cnty": "King", "lat": "by the dam", "chan20": "Spare"}
    document = read_one(saved("205", boxes) + b":nam:4 Fire\n73 to all")
    assert document.copy.values["code_899"].split("\n") == [
        "chan20: Spare",
        "County: King",
        "Latitude: by the dam",
        "nam, again: Fire",
        "73 to all",
    ]
    assert '"County: King"' in document.warnings[0]
    [file] = export("205", document.copy.values)
    assert b"\n:cnty:4 King\n" in file.content
    assert file.warnings == ["Left out: part of Code 899 (Kept from a file)"]


def test_the_first_station_is_the_author_and_relays_are_told():
    relayed = b":hdr_fm:22 \nN1CALL 20260205134500\n<ics"
    contents = formats.read(
        saved("213", BOXES, "20260205120000").replace(b"<ics", relayed), Options()
    )
    assert contents.warnings == ["Sent in flmsg by N1CALL at 2026-05-02 13:45 UTC."]
    assert [(each.copy.values, each.author) for each in contents.documents] == [(VALUES, "N0CALL")]


@pytest.mark.parametrize(
    ("form", "boxes", "values"),
    [
        (
            "203",
            {"b1_div[0]": "A", "b3_director": "D", "b3_div[4]": "Z", "b3_grp[4]": "S"},
            {
                "branches": [
                    {"divisions": [{"division": "A"}]},
                    {
                        "branch": "III",
                        "director": "D",
                        "divisions": [{"division": "Z", "supervisor": "S"}],
                    },
                ]
            },
        ),
        (
            "205",
            {"dt1": "240705L MAY 2026", "rxfq19": "146.5200", "txtn19": "088.5", "mode19": "a"},
            {
                "prepared_at": "2026-05-24T07:05",
                "channels": [{"rx_frequency": "146.5200", "tx_tone": "088.5", "mode": "analog"}],
            },
        ),
        ("205", {"lat": "47.6", "lon": "122.3"}, {"coordinates": {"lat": 47.6, "lon": -122.3}}),
        ("205", {"lat": "33,9 S", "lon": "151.2E"}, {"coordinates": {"lat": -33.9, "lon": 151.2}}),
        ("205A", {"asg[31]": "Safety Officer"}, {"contacts": [{"position": "SO"}]}),
        (
            "206",
            {
                "aname0": "M1",
                "apara0": True,
                "hname4": "General",
                "hatim4": "12 min",
                "hburn4": True,
            },
            {
                "ambulances": [{"name": "M1", "has_paramedics": True, "is_at_incident": True}],
                "hospitals": [
                    {
                        "name": "General",
                        "air_minutes": 12,
                        "has_helipad": False,
                        "has_burn_centre": True,
                    }
                ],
            },
        ),
        (
            "214",
            {"at[15]": "dusk", "ev[15]": "Left"},
            {"activities": [{"time": "dusk", "activity": "Left"}]},
        ),
        (
            "216",
            {"div[1]": "B", "id[9]": "E-1", "rr[17]": "VHF"},
            {
                "divisions": [
                    {"division": "B", "units": [{"resource": "E-1"}, {"requirements": "VHF"}]}
                ]
            },
        ),
        ("309", {"opr": "A [Call sign: B] and C"}, {"operator": "A [Call sign: B] and C"}),
    ],
)
def test_boxes_land_in_their_fields(form, boxes, values):
    assert values_in(form, boxes) == values


@pytest.mark.parametrize(
    ("day", "clock", "expected"),
    [
        ("2026-05-24", "07:05L", ("2026-05-24", "07:05")),
        ("2026-24-05", "0705", ("2026-05-24", "07:05")),
        ("05/24/26", "7:05 pm", ("2026-05-24", "19:05")),
        ("24/05/26", "2400", ("2026-05-24", "24:00")),
        ("May 24, 2026", "12:05 AM", ("2026-05-24", "00:05")),
        ("2026-05-24", "0205Z", ("2026-05-23", "19:05")),
        ("2026-01-24", "02:05 UTC", ("2026-01-23", "18:05")),
        ("2026-05-24", "2575", ("2026-05-24", "2575")),
        ("2026-05-24", "0705 EST", ("2026-05-24", "0705 EST")),
        ("04/05/26", "0705L", ("04/05/26", "07:05")),
        ("today", "0205Z", ("today", "0205Z")),
    ],
)
def test_dates_and_times_are_read_or_else_kept_as_typed(day, clock, expected):
    values = values_in("213", {"d1": day, "t1": clock}, VANCOUVER)
    assert (values["date"], values["time"]) == expected


def test_a_value_kept_as_typed_is_named():
    [warning] = formats.read(saved("213", {"t1": "dusk"}), Options()).warnings
    assert warning == '6. Time: "dusk" is not a time. It is kept as typed.'


def test_an_ambiguous_date_is_settled_by_the_file_or_asked_about():
    assert "may be 05 April or 04 May" in read_one(saved("213", {"d1": "04/05/26"})).warnings[0]
    assert values_in("213", {"d1": "04/05/26", "d2": "13/05/26"})["date"] == "2026-05-04"
    assert values_in("213", {"d1": "2026-04-05", "d2": "2026-13-05"})["date"] == "2026-05-04"
    assert values_in("213", {"d1": "04/05/26"}, edited="20260504120000")["date"] == "2026-04-05"
    told = formats.read(saved("213", {"d1": "04/05/26"}), Options(conventions=("dmy",)))
    assert told.documents[0].copy.values == {"date": "2026-05-04"}
    doubted = read_one(saved("213", {"d1": "2026-04-05"}, "20260405120000"))
    assert doubted.copy.values == {"date": "2026-04-05"}
    assert "may mean 04 May" in doubted.warnings[0]


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("2026-05-24 1900-0700", {"from": "2026-05-24T19:00", "to": "2026-05-25T07:00"}),
        ("5/24/26 0700 - 5/25/26 0700", {"from": "2026-05-24T07:00", "to": "2026-05-25T07:00"}),
        ("2026-05-24 1400-2000Z", {"from": "2026-05-24T07:00", "to": "2026-05-24T13:00"}),
        ("Day shift", "Day shift"),
        ("0700-1900", "0700-1900"),
    ],
)
def test_a_period_is_read_from_one_box(text, period):
    assert values_in("214", {"opp": text}, VANCOUVER) == {"period": period}


def test_a_logs_times_in_utc_take_the_offset_of_its_date():
    values = values_in("214", {"dat": "2026-01-24", "at[0]": "2000Z"}, VANCOUVER)
    assert values["activities"] == [{"time": "12:00"}]


def test_without_a_zone_utc_is_named_and_stays_utc():
    document = read_one(saved("213", {"d1": "2026-05-24", "t1": "0205Z"}))
    assert (document.copy.values["time"], "UTC" in document.warnings[0]) == ("02:05", True)
    assert b":t1:5 0205Z" in formats.write(document, "flmsg", Options())[0].content


@pytest.mark.parametrize(
    ("form", "key", "limit"),
    [
        ("203", "representatives", 7),
        ("203", "specialists", 3),
        ("205", "channels", 20),
        ("205A", "contacts", 32),
        ("206", "hospitals", 5),
        ("214", "personnel", 16),
        ("214", "activities", 16),
        ("309", "messages", 34),
    ],
)
def test_rows_past_the_limit_go_on_in_further_files(form, key, limit):
    rows = full(form, 2 * limit + 1)[key]
    assert len(export(form, {key: rows[:limit]})) == 1
    files = export(form, {"incident_name": "Flood", key: rows})
    assert len({file.name for file in files}) == 3
    assert files[0].warnings == ["It has more rows than flmsg holds, so it is 3 files. Send all."]
    alone = [read_one(file.content) for file in files]
    assert [row for each in alone for row in each.copy.values[key]] == rows
    assert "Not here yet: page 1, 3" in alone[1].warnings[0]
    assert {(each.copy.mode, each.copy.values["incident_name"]) for each in alone} == {
        ("exercise", "Flood")
    }
    assert read_back(files[::-1]).values == {"incident_name": "Flood", key: rows}


def test_a_division_longer_than_a_file_goes_on_and_says_so():
    [division] = full("216", 1, 40)["divisions"]
    files = export("216", {"divisions": [division]})
    [_, warning] = files[0].warnings
    assert "longer than a file, so it reads back as several" in warning
    units = division["units"]
    assert read_back(files).values == {
        "divisions": [division | {"units": each} for each in (units[:36], units[36:])]
    }


def test_pages_of_different_forms_are_not_joined():
    rows = full("214", 18)["activities"]
    first, second = (
        export("214", {"activities": rows[:17]}),
        export("214", {"activities": rows[1:]}),
    )
    assert len(joined(formats.read(first[0].content + second[1].content, Options()).documents)) == 2


@pytest.mark.parametrize("form", FORMS)
def test_a_full_form_reads_back_the_same(form):
    values = full(form, 6, 11) | {"void": "Sent twice"}
    files = export(form, values, "test")
    back = read_back(files)
    assert (back.form, by_base(back.values), back.mode) == (form, values, "test")
    assert not any(each.startswith(("Left", "Changed")) for each in files[0].warnings)


def test_what_flmsg_cannot_hold_is_named():
    values = {
        "incident_name": "Bell\a",
        "hospitals": [{"id": "7", "name": "General", "has_helipad": True, "code_777": "x"}],
        "prepared_signature": {"strokes": []},
        "photos": [{"photo": "1", "caption": "Pad"}],
        "code_901": "Ours",
    }
    assert export("206", values)[0].warnings == [
        'Changed: 1. Incident name reads back as "Bell\ufffd".',
        "Left out: 7. Hospitals, row 1: Code 777",
        "7. Hospitals, row 1: Burn centre is unanswered, which flmsg holds as No.",
        "Left out: 9. Prepared by: Signature",
        "Left out: Place and photos: Photos",
        "Left out: Code 901",
    ]


@pytest.mark.parametrize("mode", ["actual", "exercise", "test", None])
def test_every_file_says_if_it_is_an_exercise(mode):
    values = {"incident_name": "** EXERCISE ** is its name", "subject": "** TEST **"}
    [file] = export("213", values, mode)
    assert read_back([file]) == Copy("213", values, mode=mode)
    mark = {"exercise": "EXERCISE", "test": "TEST"}.get(mode)
    assert file.name == (f"{mark}-ICS-213.213" if mark else "ICS-213.213")
    assert file.content.count(f"** {mark} **".encode()) == (2 if mark else 0)
    assert any("does not say" in each for each in file.warnings) == (mode is None)


PIECES = [
    ":mg:4 x",
    ":to[0]:",
    ":fm[0]",
    ":",
    "<ics203>",
    "<flmsg>4\n",
    "[WRAP:beg][WRAP:lf]",
    "\n",
]
PIECES += [
    "[b64:start]",
    " [Msg #: 1]",
    "[Page: 1 of 2, set A]",
    "[",
    "]",
    "\u200b",
    "&lt;",
    "é",
    " ",
]


@settings(max_examples=100)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join).filter(str.strip))
def test_text_like_markup_goes_out_as_text(text):
    row = {"to_station": text, "to_number": text, "message": text}
    values = {"incident_name": text, "messages": [row]}
    [file] = export("309", values, "actual")
    assert read_back([file]).values == values
    counts = [
        file.content.count(each) for each in (b":to[0]:", b"<ics", b"<flmsg", b"[WRAP", b"[b64")
    ]
    assert counts == [1, 1, 1, 0, 0]


def thinned(values, random):
    """With cells left empty at random. flmsg cannot leave a yes or no open."""
    kept = {}
    for key, value in values.items():
        if isinstance(value, list):
            rows = (thinned(row, random) for row in value)
            value = [row for row in rows if any(type(each) is not bool for each in row.values())]
        elif key == "period":
            value = thinned(value, random)
        if isinstance(value, bool) or (value and random.random() < 0.6):
            kept[key] = value
    return kept


@pytest.mark.parametrize("form", FORMS)
def test_a_partly_filled_form_reads_back_the_same(form):
    for seed in range(25):
        values = thinned(full(form, 4, 6), Random(seed))
        assert read_back(export(form, values)).values == values


@settings(max_examples=200)
@given(
    st.sampled_from(list(SAME.values())),
    st.integers(0, 200),
    st.integers(0, 3),
    st.binary(max_size=3),
)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(content, at, cut, noise):
    damaged = content[:at] + noise + content[at + cut :]
    if flmsg.FORMATS[0].recognises(damaged):
        contents = formats.read(damaged, Options())
        assert contents.documents or contents.faults


def test_two_numbers_in_a_box_do_not_become_one():
    [row] = values_in("206", {"hname0": "General", "hatim0": "10 15 min"})["hospitals"]
    assert row["air_minutes"] == "10 15 min"
