import json
from urllib.parse import urlencode

import pytest
from django.test import Client

from icsweb.exchange.models import ReceivedFile
from tests.icsweb.field import Tablet
from tests.icsweb.test_convert import convert  # noqa: F401

ROSTER = "Name;Agency;Date;Truck\nEngine 5;County;04/05/2025;007\nEngine 6;City;;008\n"


def post(tablet, route, text=ROSTER, **choices):
    query = urlencode({"choices": json.dumps(choices)})
    return (
        Client()
        .post(
            f"/api/v1/incidents/{tablet.incident_id}/{route}?{query}",
            text.encode() if isinstance(text, str) else text,
            content_type="application/octet-stream",
            headers={"Authorization": f"Bearer {tablet.token}"},
        )
        .json()
    )


def test_the_preview_suggests_and_asks_and_stores_nothing(tablet):
    preview = post(tablet, "sheets/preview")
    [part], [question] = preview["parts"], preview["questions"]
    assert (preview["form"], part["table"], part["count"]) == ("211", "check_ins", 2)
    assert [each["key"] for each in part["columns"]] == ["resource", "agency", "date", ""]
    assert question["readings"] == {"dmy": "2025-05-04", "mdy": "2025-04-05"}
    assert "04/05/2025" in preview["obstacle"]
    answered = post(tablet, "sheets/preview", conventions=["mdy"])
    assert (answered["obstacle"], answered["parts"][0]["rows"][0]["date"]) == ("", "2025-04-05")
    assert (tablet.forms(), ReceivedFile.objects.count()) == ([], 0)


def test_a_sheet_with_no_header_is_matched_by_hand(tablet):
    text, part = "In,0800\nOut,0900\n", {"table": "activities", "header": 0}
    assert "No rows" in post(tablet, "sheets/preview", text)["obstacle"]
    post(tablet, "sheets", text, form="214", parts={0: part | {"columns": ["activity", "time"]}})
    rows = tablet.form()["values"]["activities"]
    assert [(row["time"], row["activity"]) for row in rows] == [("08:00", "In"), ("09:00", "Out")]


def test_the_general_import_sends_a_spreadsheet_to_its_preview(tablet):
    assert (post(tablet, "imports")["code"], tablet.forms()) == ("needs_preview", [])


def test_the_same_file_twice_is_one_form(tablet, desk):
    first = post(tablet, "sheets", conventions=["dmy"])
    again = post(desk, "sheets", ROSTER.encode("utf-16"), conventions=["dmy"])
    form = tablet.form()
    assert (first["outcome"], again["outcome"], again["forms"]) == ("filed", "repeat", [form["id"]])
    assert (form["values"]["incident_name"], form["flags"]) == ("Mountain Wildfire", [])
    assert form["values"]["check_ins"][0]["code_899"] == "Truck: 007"


def test_other_choices_correct_the_form_and_keep_what_was_edited(tablet):
    post(tablet, "sheets", conventions=["dmy"])
    tablet.push(tablet.edit(tablet.form(), {"check_ins/m-1/agency": "Region"}))
    columns = ["resource", "agency", "date", "order_number"]
    for outcome in ("filed", "repeat"):
        taken = post(tablet, "sheets", conventions=["mdy"], parts={0: {"columns": columns}})
        assert taken["outcome"] == outcome
    row = tablet.form()["values"]["check_ins"][0]
    assert [row.get(key) for key in (*columns[1:], "code_899")] == [
        "Region",
        "2025-04-05",
        "007",
        None,
    ]


def test_having_the_file_does_not_open_anothers_form(incident):
    owner, other = (Tablet(incident, name, "responder") for name in ("Player 1", "Player 2"))
    assert post(owner, "sheets", conventions=["dmy"])["forms"] == [owner.form()["id"]]
    assert post(other, "sheets", conventions=["mdy"])["forms"] == other.forms() == []
    assert owner.form()["values"]["check_ins"][0]["date"] == "2025-05-04"


@pytest.mark.parametrize(
    ("text", "choices", "cause"),
    [
        (ROSTER, {}, 'say how to read "04/05/2025"'),
        ("ACTUAL\nName,Agency\nA,B\n", {}, "It is marked actual"),
        (ROSTER, {"form": "213"}, "not a form that has rows"),
        (ROSTER, {"parts": {0: {"table": "photos"}}}, "no table"),
        (ROSTER, {"parts": {0: {"columns": ["id"]}}}, "no column"),
        (ROSTER, {"parts": {0: {"header": 9}}}, "no row 9"),
        (ROSTER, {"parts": 1}, "choices: "),
        ("", {}, "no cell"),
    ],
)
def test_a_refusal_gives_its_cause_and_changes_nothing(tablet, text, choices, cause):
    assert cause in post(tablet, "sheets", text, **choices)["message"]
    assert tablet.forms() == []


def test_the_command_names_an_ambiguous_date_and_takes_its_answer(convert):  # noqa: F811
    assert '"04/05/2025" is ambiguous' in convert(ROSTER, "--to", "json", "--form", 211)[2]
    _, book, _ = convert(ROSTER, "--to", "xlsx", "--form", 211, "--dates", "dmy")
    status, out, errors = convert(book, "--to", "json")
    assert (status, json.loads(out)["values"]["check_ins"][0]["date"]) == (0, "2025-05-04")
    assert errors == ""
    assert "with --form" in convert("Name,Agency\nA,B\n", "--to", "json")[0]
