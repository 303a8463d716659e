import csv
import io
import json
import re
import zipfile
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.catalogue import Field, catalogue
from forms.des import Copy
from forms.exchange import formats
from forms.exchange.documents import Document, Options
from forms.exchange.errors import ExchangeError
from forms.exchange.sheets.cells import readings_of
from forms.exchange.sheets.reading import FORMS, Choices, open_book, read_book
from tests.forms.strategies import value_of, values_of
from tests.vectors import EXAMPLES, cases

REAL = Path(__file__).parents[3] / "shared" / "data" / "channels"
needs_real = pytest.mark.skipif(not REAL.is_dir(), reason="../shared/data/channels is absent.")
SEATTLE = "W7ACS_ICS-217A_20250922_FINAL.csv"
ROSTER = [["Name", "Agency", "Time"], ["Équipe 007", "Côte; nord, est", "0800"]]
CHECKED_IN = [{"resource": "Équipe 007", "agency": "Côte; nord, est", "time": "08:00"}]
RADIO = ("rx_frequency", "rx_tone", "tx_frequency", "tx_tone")


def read(content, form="", *conventions):
    content = content.encode() if isinstance(content, str) else content
    [document] = formats.read(content, Options(form=form, conventions=conventions)).documents
    return document


def written(form, values, name, mode="exercise"):
    [file] = formats.write(Document(Copy(form, values, mode=mode)), name, Options())
    return file


def delimited(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def records(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def workbook(change=lambda book: None, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        tab = book.create_sheet(name)
        for row in rows:
            tab.append(row)
    change(book)
    book.save(file)
    return file.getvalue()


def tampered(change, part="xl/worksheets/sheet1.xml"):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(Roster=ROSTER))) as sound,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as made,
    ):
        for name in sound.namelist():
            made.writestr(name, change(sound.read(name)) if name == part else sound.read(name))
    return file.getvalue()


def test_cells_are_read_as_the_vectors_say():
    for case in cases("sheet-cells"):
        field = Field(key="cell", label="", type=case["type"], code=1)
        assert readings_of(field, case["text"]) == case["readings"], case["text"]


@pytest.mark.parametrize("case", cases("sheet-rows"), ids=lambda case: case["name"])
def test_rows_are_read_as_the_vectors_say(case):
    choices = Choices(form=case["form"], conventions=case.get("given", []))
    reading = read_book(open_book(case["text"].encode()), choices)
    assert reading.copy.values[case["table"]] == case["rows"]
    assert [each.about for each in reading.questions if not each.answer] == case.get("asks", [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_a_file_reads_the_same_however_it_was_saved(encoding, separator):
    text = delimited([["ICS 211"], [], *ROSTER, ["", "", ""]], separator)
    assert read(text.encode(encoding)).copy.values == {"check_ins": CHECKED_IN}


def test_what_stands_over_the_header_fills_the_forms_blocks_or_is_kept():
    text = "Gate roster,,EXERCISE\nIncident name:,Flood\nIncident number: 007\n" + delimited(ROSTER)
    copy = read(text, "211").copy
    heading = {"incident_name": "Flood", "incident_number": "007", "remarks": "Gate roster"}
    assert (copy.mode, copy.values) == ("exercise", {**heading, "check_ins": CHECKED_IN})


def test_a_header_may_take_two_rows():
    text = "Channel,RX,,TX,\n,Freq,Tone,Freq,Tone\nRidge,155.10,CSQ,154.10,100.0\n"
    [row] = read(text, "205").copy.values["channels"]
    assert [row[key] for key in RADIO] == ["155.10", "CSQ", "154.10", "100.0"]


def test_several_tables_are_read_from_one_sheet_or_from_several():
    people = [["Name", "Position"], ["Player 1", "SO"]]
    log = [["Time", "Date", "Event"], ["0800", "", "In"]]
    values = {
        "personnel": [{"name": "Player 1", "position": "SO"}],
        "activities": [{"time": "08:00", "activity": "In"}],
    }
    assert read(delimited([*people, [], *log]), "214").copy.values == values
    assert read(delimited([*log, [], *people]), "214").copy.values == values
    book = workbook(
        lambda book: setattr(book["Old"], "sheet_state", "hidden"),
        People=people,
        Log=log,
        Menu=[["Soup", "Bread"]],
        Old=log,
    )
    document = read(book, "214")
    assert document.copy.values == values
    assert [each.split(",")[0] for each in document.warnings] == [
        'Left out: "Menu"',
        'Left out: "Old"',
    ]


def test_lines_are_gathered_under_the_row_that_holds_them():
    text = "Branch,Director,Division,Supervisor\nI,P1,A,P2\n,,B,P3\nI,P1,C,P4\nII,P5,D,P6\n"
    branches = read(text, "203").copy.values["branches"]
    divisions = {row["branch"]: [each["division"] for each in row["divisions"]] for row in branches}
    assert divisions == {"I": ["A", "B", "C"], "II": ["D"]}


def test_an_ambiguous_date_is_named_and_never_guessed():
    text = "Date,Event\n04/05/2025,In\n"
    document = read(text, "214")
    assert document.copy.values["activities"][0]["date"] == "04/05/2025"
    assert re.match('Row 2, Date.*"04/05/2025" is ambiguous.*--dates mdy', document.warnings[0])
    assert read(text, "214", "mdy").warnings == []
    assert 'to agree with "13/05/2025"' in read(text + "13/05/2025,Out\n", "214").warnings[0]


def test_a_workbooks_numbers_keep_the_digits_that_it_shows_and_those_that_it_hides():
    def style(book):
        for cell, shown in {"A2": "000", "C2": "0.0000", "D2": "0.0", "E2": "0.00"}.items():
            book.active[cell].number_format = shown

    header = ["Ch", "Name", "RX", "RX tone", "TX", "TX tone"]
    book = workbook(
        style, Plan=[["Ch #", *header[1:]], [7, "Ridge", 146.96, 100, 462.5625, 67.1 + 0.2]]
    )
    [row] = read(book, "205").copy.values["channels"]
    assert [row[key] for key in ("zone", *RADIO)] == [
        "007",
        "146.9600",
        "100.0",
        "462.5625",
        "67.3",
    ]


def test_a_workbooks_dates_merged_cells_and_formulas_are_read():
    rows = [
        ["Name", "Agency", "Time", "Last day of work", "Departed"],
        [
            "Engine 5",
            "County",
            time(8),
            date(2025, 5, 4),
            datetime.fromisoformat("2025-04-05T00:00"),
        ],
        ["=A2", None, time(9, 30)],
    ]
    document = read(workbook(lambda book: book.active.merge_cells("B2:B3"), Gate=rows), "211")
    first, second = document.copy.values["check_ins"]
    assert list(first.values())[2:] == ["08:00", "2025-05-04", "2025-04-05T00:00"]
    assert second == {"resource": "=A2", "agency": "County", "time": "09:30"}


def rows_added(markup):
    return lambda sheet: sheet.replace(b"</sheetData>", markup + b"</sheetData>")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: 'Name,Agency\nEngine 5,"County\nEngine 6,City\n', "Line 2 opens a quotation"),
        (lambda: 'Name,Agency\nA,"County\nB,"City, east"\n', "Line 2 opens a quotation"),
        (lambda: "Soup,Bread\nPea,Rye\n", "No row is a header with a 211's columns: Resource"),
        (lambda: "Name,Agency\n", "no rows"),
        (lambda: "Name,Agency\n" + "A,B\n" * 5001, "limit of 5,000 rows"),
        (lambda: "Name,Agency\nA,B\nA,B\n" + "A," * 300, "limit of 256 columns"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "Save it as xlsx or CSV"),
        (lambda: workbook(Roster=ROSTER)[:-200], "damaged"),
        (lambda: tampered(lambda sheet: sheet[:-30]), "damaged"),
        (lambda: tampered(lambda sheet: sheet + b" " * 41 * 2**20), "unpacks to far more"),
        (lambda: tampered(rows_added(b"<row/>" * 1_600_000)), "unpacks to far more"),
        (lambda: tampered(lambda xml: xml + b"<a/>" * 200_000, "xl/styles.xml"), "far more"),
        (lambda: tampered(rows_added(b'<row r="30000"><c><v>1</v></c></row>')), "5,000 rows"),
        (lambda: tampered(lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml), "document type"),
    ],
)
def test_a_file_that_cannot_be_read_gets_its_cause(make, cause):
    with pytest.raises(ExchangeError, match=cause):
        read(make(), "211")


def test_strings_are_not_taken_for_a_spreadsheet_unless_they_are_in_one():
    strings = [each["string"] for each in EXAMPLES]
    for text in (
        "\n".join(strings),
        "Time, message\n" + "\n".join(strings),
        f"a,b\nc,{strings[0]}",
    ):
        assert formats.format_of(text.encode()).name == "des"
    log = delimited([["Time", "From", "Message"], ["0800", "N0CALL", strings[0]]])
    assert read(log).copy.values["messages"][0]["message"] == strings[0]


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=3)
@given(data=st.data())
def test_every_form_reads_back_the_same(form, data):
    fields = [each for each in catalogue()[form].fields if each.key != "photos"]
    tables = {each.key: value_of(each, False) for each in fields if each.columns}
    values = data.draw(values_of(fields, False)) | data.draw(st.fixed_dictionaries(tables))
    in_text = json.loads(json.dumps(values).replace("\\u0000", "\\ufffd"))
    for name, expected in (("csv", in_text), ("xlsx", values)):
        copy = read(written(form, values, name).content).copy
        assert copy == Copy(form, expected, mode="exercise")


@pytest.mark.parametrize("name", ["csv", "xlsx"])
def test_what_only_looks_like_something_else_reads_back_the_same(name):
    texts = ["Total", "⋮", "EXERCISE", "ICS 216 · Other blocks", " 007 ", "_x000A_\x01", "'=1"]
    values = {
        "divisions": [
            {"division": "A", "units": [{"sector": each, "code_899": "Size: 9"} for each in texts]},
            {"division": "A", "units": [{"radios": "a few"}], "code_899": "Site: Peak"},
            {"division": "A"},
        ],
        "code_901": "An agency's own",
        "code_899": "Page: 2",
        "void": "Sent twice",
    }
    assert read(written("216", values, name, "test").content).copy == Copy(
        "216", values, mode="test"
    )


def test_no_exported_cell_runs_as_a_formula():
    texts = [
        "=1+1",
        "+1+1",
        "-1+1",
        "@SUM(A1)",
        "\t=1",
        " =1",
        "＝1",
        "a;=1",
        "a\t=1",
        "a\n=1",
        "'=1",
    ]
    values = {"channels": [{"channel": each, "rx_frequency": "155.1"} for each in texts]}
    values["special_instructions"] = "=1"
    for name in ("csv", "chirp"):
        text = written("205", values, name, "actual").content.decode("utf-8-sig")
        for separator in ",;\t":
            rows = csv.reader(io.StringIO(text), delimiter=separator)
            assert [c for row in rows for c in row if re.match(r"\s*[=+\-@＝]", c)] == []
    book = openpyxl.load_workbook(io.BytesIO(written("205", values, "xlsx").content))
    assert {c.data_type for tab in book for row in tab.rows for c in row if c.value} == {"s"}
    for name in ("csv", "xlsx"):
        assert read(written("205", values, name).content).copy.values == values


def test_an_export_names_what_it_cannot_hold():
    values = {"prepared_signature": {"path": "M0 0"}, "photos": [{"caption": "Dike"}], "name": "x"}
    assert written("214", values, "csv").warnings == [
        "Left out: signatures, photos and their captions."
    ]
    with pytest.raises(ExchangeError, match="Export it as CSV"):
        written("214", {"name": "x" * 40_000}, "xlsx")


MEMORY = (
    "Location,Name,Frequency,Duplex,Offset,Tone,rToneFreq,cToneFreq,DtcsCode,DtcsPolarity,"
    "RxDtcsCode,CrossMode,Mode\n1,Ridge,146.9600,{},{},{},100.0,123.0,23,{},754,{},NFM\n"
)


@pytest.mark.parametrize(
    ("memory", "expected"),
    [
        (("", "0.6", "", "NN", "Tone->Tone"), (None, "146.9600 N", None)),
        (("-", "0.600000", "Tone", "NN", "Tone->Tone"), (None, "146.3600 N", "100.0")),
        (("+", "0.00625", "TSQL", "NN", "Tone->Tone"), ("123.0", "146.96625 N", "123.0")),
        (("split", "440.000000", "DTCS", "NR", "Tone->Tone"), ("D023I", "440.0000 N", "D023")),
        (("off", "0", "Cross", "NN", "->Tone"), ("123.0", None, None)),
        (("", "0", "Cross", "NN", "Tone->Tone"), ("123.0", "146.9600 N", "100.0")),
        (("", "0", "Cross", "RN", "DTCS->DTCS"), ("D754", "146.9600 N", "D023I")),
        (("", "0", "Cross", "NN", "Tone->DTCS"), ("D754", "146.9600 N", "100.0")),
        (("", "0", "Cross", "NN", "DTCS->"), (None, "146.9600 N", "D023")),
    ],
)
def test_a_memory_gives_its_transmit_frequency_and_tones_and_goes_back(memory, expected):
    values = read(MEMORY.format(*memory), "205").copy.values
    assert tuple(map(values["channels"][0].get, RADIO)) == ("146.9600 N", *expected)
    assert read(written("205", values, "chirp").content).copy == Copy(
        "205", values, mode="exercise"
    )


def test_a_memory_that_is_not_understood_is_kept_and_named():
    document = read(MEMORY.format("?", "0.6", "TSQL-R", "NN", "->Tone"), "217")
    [row] = document.copy.values["channels"]
    assert (row.keys() & RADIO, row["remarks"][:37]) == (
        {"rx_frequency"},
        "Duplex: ?; Offset: 0.6; Tone: TSQL-R;",
    )
    assert [each[:6] for each in document.warnings[:2]] == ["Row 2:"] * 2


def test_columns_added_to_a_chirp_list_replace_nothing():
    text = "Location,Name,Frequency,Duplex,Comment,Remarks,Name\n1,Ridge,155.1,,Day,Checked,Peak\n"
    [row] = read(text, "205").copy.values["channels"]
    assert (row["channel"], row["remarks"]) == ("Ridge", "Day; Remarks: Checked; Column G: Peak")


def test_a_plan_goes_to_chirp_without_the_channels_that_would_not_work():
    good = {"zone": "A1", "channel": "Ridge", "function": "Command", "mode": "analog"}
    good |= {"rx_frequency": "155.1000 N", "tx_frequency": "154.1000 N", "tx_tone": "100.0"}
    channels = [good, {"channel": "Talkgroup 4"}, good | {"tx_tone": "ask"}]
    file = written("205", {"incident_name": "Flood", "channels": channels}, "chirp")
    [memory] = records(file.content)
    assert ",".join(list(memory.values())[:7]) == "1,Ridge,155.1000,-,1.000000,Tone,100.0"
    assert (memory["Mode"], memory["Comment"][:8]) == ("NFM", "EXERCISE")
    assert [each[:19] for each in file.warnings] == [
        "Left out: Channel 2",
        "Left out: Channel 3",
        "Left out, as CHIRP ",
    ]
    assert read(file.content).copy.values == {"channels": [good]}


def test_a_narrow_channel_stays_narrow_in_chirp_and_what_is_filled_in_is_named():
    sheet = "Channel,RX,TX,Mode,Remarks\nA,155.1,155.1,NFM,Power: 50W\nB,446.1,446.1,NXDN,\n"
    file = written("217", read(sheet, "217").copy.values, "chirp")
    assert [(each["Mode"], each["Power"]) for each in records(file.content)] == [
        ("NFM", "50W"),
        ("DIG", "5.0W"),
    ]
    assert file.warnings == [
        'Channel 2 (B): CHIRP has no mode "NXDN", so it is set to DIG.',
        "No power is given for memory 2, so it is set to 5.0W.",
    ]


@needs_real
def test_seattles_217a_imports_whole_and_reads_back():
    content = (REAL / SEATTLE).read_bytes()
    copy, lines = read(content).copy, list(csv.reader(io.StringIO(content.decode())))
    theirs = [line for line in lines[4:] if line[4]]
    assert (copy.form, copy.values["band"], len(theirs)) == ("217", "Amateur", 319)
    keys = ("zone", "configuration", "display_name", "channel", *RADIO)
    for line, row in zip(theirs, copy.values["channels"], strict=True):
        zone, kind, shown, name, rx, rx_band, rx_tone, tx, tx_band, tx_tone = map(
            str.strip, line[:10]
        )
        radio = [f"{rx} {rx_band}", rx_tone, f"{tx} {tx_band}", tx_tone]
        assert [row.get(key, "") for key in keys] == [zone, kind, shown, name, *radio]
        assert row.get("mode_detail", row.get("mode", " ")[0].upper().strip()) == line[10]
        assert all(each.strip() in row.get("remarks", "") for each in line[11:])
    kept = copy.values["remarks"] + " ".join(row["group"] for row in copy.values["channels"])
    others = (cell for line in lines[4:] if not line[4] for cell in line)
    assert [cell for cell in others if " ".join(cell.split()) not in kept] == []
    for name in ("csv", "xlsx"):
        assert read(written("217", copy.values, name).content).copy.values == copy.values


@needs_real
def test_seattles_chirp_list_agrees_with_its_217a():
    plan = {
        row["display_name"]: row
        for row in read((REAL / SEATTLE).read_bytes()).copy.values["channels"]
    }
    channels = read((REAL / "seattleacs-chirp-2m.csv").read_bytes(), "217").copy.values["channels"]
    assert len(channels) == 46
    for row in channels:
        for key in ("rx_frequency", "tx_frequency", "tx_tone"):
            assert row.get(key, "CSQ") == plan[row["channel"]][key]


@needs_real
@pytest.mark.parametrize("name", ["seattleacs-chirp-2m.csv", "chirp-US-Marine-VHF.csv"])
def test_a_real_chirp_list_goes_out_as_it_came_in(name):
    content = (REAL / name).read_bytes()
    values = read(content, "205").copy.values
    file = written("205", values, "chirp", "actual")
    assert (file.warnings, read(file.content).copy.values) == ([], values)
    for theirs, ours in zip(records(content), records(file.content), strict=True):
        same = ["Location", "Name", "Frequency", "Offset", "Tone", "rToneFreq", "DtcsCode", "Mode"]
        same += ["Power", "Comment"] + ["Duplex"] * bool(float(theirs["Offset"]))
        assert [ours[key] for key in same] == [theirs[key].strip() for key in same]


def test_what_chirp_says_twice_or_cannot_hold_is_not_dropped_unsaid():
    text = "Location,Name,Frequency,Duplex,Comment\n1,Ridge,155.1,,Function: Fire; Function: EMS\n"
    [row] = read(text, "205").copy.values["channels"]
    assert (row["function"], row["remarks"]) == ("EMS", "Function: Fire")
    file = written("205", {"channels": [row | {"code_899": "Ask first"}]}, "chirp")
    assert "Kept from a file" in file.warnings[-1]


def test_a_number_with_a_space_in_it_reads_back_as_it_was_typed():
    values = {"items": [{"description": "Cots", "cost": "12 50"}]}
    [row] = read(written("213RR", values, "csv").content).copy.values["items"]
    assert row["cost"] == "12 50"
