import json
import os
import sys

import pytest
from lxml import etree

from icsweb.cli import main
from tests.forms.briefings import texts, theirs, valid
from tests.icsweb.test_alerts import REAL, alert, needs_real
from tests.icsweb.test_commands import icsweb
from tests.vectors import EXAMPLES

STRINGS = {each["form"]: each["string"] for each in EXAMPLES}


@pytest.fixture
def convert(tmp_path, monkeypatch, capsysbinary):
    def run(content, *arguments):
        path = tmp_path / "given"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        monkeypatch.setattr(sys, "argv", ["icsweb", "convert", str(path), *map(str, arguments)])
        monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "tests.settings")
        with pytest.raises(SystemExit) as stopped:
            main()
        out, errors = capsysbinary.readouterr()
        return stopped.value.code, out, errors.decode()

    return run


def test_it_reads_standard_input_and_needs_no_database(tmp_path):
    environment = {**os.environ, "ICSWEB_DATA": str(tmp_path / "data")}
    status, out, errors = icsweb("convert", "--to", "json", given=theirs(), env=environment)
    assert (status, json.loads(out)["values"]["location"], errors) == (0, "Rivière du Cèdre", "")
    assert not (tmp_path / "data").exists()


def test_the_specifications_201_goes_to_a_message_and_back(convert):
    status, message, errors = convert(f"Net control: {STRINGS['201']} over", "--to", "ics201")
    assert (status, texts(valid(message), "incident")) == (0, ["Mountain Wildfire"])
    assert "empty: <location>" in errors
    assert convert(message, "--to", "des") == (0, f"{STRINGS['201']}\n".encode(), "")


def test_strings_and_json_convert_both_ways(convert):
    strings = "".join(f"{each}\n" for each in STRINGS.values()).encode()
    assert convert(convert(strings.decode().encode("utf-16"), "--to", "json")[1], "--to", "des")[
        :2
    ] == (0, strings)


def test_the_time_zone_is_given_or_else_named(convert):
    string = "201{1~Flood|2~20260524|3~1649|54~X}"
    _, message, errors = convert(string, "--to", "ics201", "--time-zone", "America/St_Johns")
    assert texts(message, "prepared") == ["2026-05-24T16:49:00-02:30"]
    assert "--time-zone" not in errors
    assert convert(convert(message, "--to", "json")[1], "--to", "ics201")[1] == message
    assert "--time-zone" in convert(string, "--to", "ics201")[2]
    assert convert(string, "--to", "ics201", "--time-zone", "../Mars")[0] == 2


def test_a_form_that_the_format_cannot_hold_is_named_and_holds_up_no_other(convert):
    both = f"{STRINGS['213']}\n{STRINGS['201']}"
    status, out, errors = convert(both, "--to", "ics201")
    assert (status, texts(out, "msgType")) == (1, ["Alert"])
    assert (
        "Form 1 (213): A 213 cannot be written as ics201, only as winlink, flmsg, json, des."
        in errors
    )
    assert convert(both, "--to", "ics201", "--form", "201")[0] == 0
    assert convert(both, "--to", "json", "--form", "214")[0] == "icsweb: The file holds no 214."


def test_files_go_into_a_folder_and_never_over_another(convert, tmp_path):
    listed = convert("213{26~One|54~X} 213{26~Two|54~X}", "--to", "des", "--out", tmp_path / "out")[
        1
    ]
    paths = [tmp_path / "out" / f"EXERCISE-ICS-213{end}.txt" for end in ("", "-2")]
    assert listed.decode().splitlines() == list(map(str, paths))
    assert [path.read_text() for path in paths] == ["213{26~One|54~X}\n", "213{26~Two|54~X}\n"]


def test_malformed_xml_gets_its_line_and_writes_nothing(convert, tmp_path):
    status, out, _ = convert(theirs()[:300], "--to", "json", "--out", tmp_path / "out")
    assert status.startswith("icsweb: Line 7: the XML is malformed: ")
    assert (out, (tmp_path / "out").exists()) == (b"", False)


@pytest.mark.parametrize(
    ("content", "to", "cause"),
    [
        ("201{1~Cut off", "json", "Line 1, column"),
        ('{"form": "201", "values": {"situaton": "Fire"}}', "ics201", '"situaton" is not a field'),
        ('{"form": "999", "values": {}}', "des", "no form 999"),
        ("201{1~Fire|51~ABCDEFGH|53~0000000}", "ics201", "altered in transit"),
        ("201{21~Fire}", "uicds", "does not name its incident"),
        ("201{1~Fire|56~Wrong}", "uicds", "void"),
    ],
)
def test_what_would_mislead_is_refused(convert, content, to, cause):
    status, out, errors = convert(content, "--to", to)
    assert (status, out, cause in errors) == (1, b"", True)


def request(converted, *names):
    assert converted[0] == 0, converted
    [incident] = etree.fromstring(converted[1]).iterfind(".//{*}CreateIncidentRequest/{*}Incident")
    return ["".join(incident.find(f".//{{*}}{name}").itertext()).strip() for name in names]


def test_an_alert_a_201_and_a_209_become_requests_to_a_core(convert):
    names = ("ActivityName", "ActivityCategoryText", "ActivityDate", "AddressFullText")
    name, *rest = request(convert(alert(), "--to", "uicds"), *names)
    assert ("Drill flood" in name, "EXERCISE" in name) == (True, True)
    assert rest == ["Flood", "2026-05-24T16:49:00-07:00", "Cedar Creek"]
    assert request(convert(theirs(status="Actual"), "--to", "uicds"), *names) == [
        *("Cedar Creek Flood", "Not stated", "2026-05-24T16:49:00-07:00", "Rivière du Cèdre")
    ]
    report = "209{1~Ridge|109~Wildfire|103~202605240600|104~America/Edmonton|115~Banff|21~Growing}"
    assert request(convert(report, "--to", "uicds"), *names) == [
        *("Ridge", "Wildfire", "2026-05-24T06:00:00-06:00", "Banff")
    ]


@pytest.mark.parametrize("form", ["201", "209"])
def test_a_request_says_what_the_form_does_not(convert, form):
    converted = convert(STRINGS[form], "--to", "uicds")
    name, address, words = request(
        converted, "ActivityName", "AddressFullText", "ActivityDescriptionText"
    )
    assert (name, address, "Start: not stated" in words) == (
        "Mountain Wildfire",
        "Not stated",
        True,
    )
    assert "lacks a kind, a start date and time, a location" in converted[2]


@needs_real
def test_every_real_alert_converts(convert):
    for path in REAL.iterdir():
        assert request(convert(path.read_bytes(), "--to", "uicds"), "ActivityName") != [""]
        assert texts(valid(convert(path.read_bytes(), "--to", "ics201")[1]), "summary")


def test_winlinks_files_keep_their_name_and_a_missing_page_is_named(convert, tmp_path):
    entries = [{"activity": f"Entry {n}"} for n in range(25)]
    line = json.dumps({"form": "214", "values": {"activities": entries}})
    name = "RMS_Express_Form_ICS214_Viewer.xml"
    listed = convert(line, "--to", "winlink", "--out", tmp_path)[1].decode().split()
    assert listed == [str(tmp_path / name), str(tmp_path / "2" / name)]
    _, out, errors = convert((tmp_path / "2" / name).read_bytes(), "--to", "json")
    assert json.loads(out)["values"] == {"activities": entries[24:]}
    assert "Not here yet: page 1." in errors
    _, out, _ = convert(convert(line, "--to", "winlink")[1], "--to", "json")
    assert json.loads(out)["values"] == {"activities": entries}
