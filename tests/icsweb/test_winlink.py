"""Winlink's forms into and out of an incident."""

import base64
from itertools import permutations

import pytest

from forms.values import content_of
from icsweb.exchange import joining
from icsweb.records.cells import to_cells
from icsweb.records.models import Form
from tests.forms.winlink_files import ASKED, BODY, NAME, attachment, b2f, mime, variables
from tests.icsweb.field import Tablet, string_of
from tests.icsweb.test_exchange import bring, call, edit, export

FORM = attachment(**ASKED)
OURS = {
    "to_position": "Shelter lead",
    "from_name": "Player 1",
    "from_position": "LSC",
    "subject": "Cots",
    "date": "2026-11-17",
    "message": "How many?\n213{24~IC|26~Go}",
}


def reply_to(asked, reply="Twenty."):
    """As Winlink's reply page makes it: the boxes that it knows, and none of ours."""
    repeated = {key: asked.get(key, "").replace("|", "\t") for key in ASKED}
    return attachment("ICS213_SendReply_Viewer", **repeated, reply=reply, rply_by="Player 2")


def test_it_is_one_form_however_often_and_in_whatever_it_comes(desk):
    files = (FORM, FORM, b2f({NAME: FORM}), mime({NAME: FORM}))
    assert [bring(desk, each)["outcome"] for each in files] == ["filed", *["repeat"] * 3]
    assert (desk.form()["author"], desk.form()["routes"]) == ("N0CALL", ["file"])
    edit(desk, message="Corrected")
    for outcome in ("filed", "repeat"):
        assert bring(desk, b2f({NAME: FORM}, BODY + "Hurry"))["outcome"] == outcome
    values = desk.form()["values"]
    assert (values["message"], values["code_899"]) == ("Corrected", "Sent with: Hurry")


def test_a_reply_joins_its_213_and_a_second_one_is_shown_beside_it(tablet, desk):
    tablet.push(tablet.begin("213", OURS))
    sent = export(desk, "winlink")
    assert bring(desk, sent)["outcome"] == "repeat"
    assert bring(desk, reply_to(variables(sent)))["notes"] == [joining.JOINED]
    assert bring(desk, reply_to(variables(sent)))["outcome"] == "repeat"
    assert tablet.form()["values"] == OURS | {"reply": "Twenty.", "replied_by": "Player 2"}
    assert joining.CONTESTED in bring(desk, reply_to(variables(sent), "Thirty."))["notes"]
    [conflict] = tablet.form()["conflicts"]
    assert {each["value"] for each in conflict["choices"]} == {"Twenty.", "Thirty."}


def test_a_reply_may_come_before_its_213(desk):
    assert bring(desk, reply_to(ASKED))["notes"] == [joining.UNASKED]
    assert bring(desk, FORM)["outcome"] == "repeat"
    assert desk.form()["values"]["reply"] == "Twenty."


@pytest.mark.parametrize("others", [[OURS], []])
def test_a_reply_that_could_be_to_two_or_is_to_other_words_joins_none(tablet, others):
    tablet.push(tablet.begin("213", OURS))
    asked = variables(export(tablet, "winlink")) | ({} if others else {"message": "How few?"})
    tablet.push(*(tablet.begin("213", each) for each in others))
    assert bring(tablet, reply_to(asked))["notes"] == [joining.UNASKED]
    assert ["reply" in each["values"] for each in tablet.forms()] == [False] * (1 + len(others)) + [
        True
    ]


def test_a_213_heard_by_radio_and_answered_by_winlink_is_one_with_its_original(tablet, desk):
    first = tablet.begin("213", OURS)
    desk.hear(string_of(first, OURS))
    bring(desk, reply_to(variables(export(desk, "winlink"))))
    tablet.push(first)
    assert (tablet.form()["id"], tablet.form()["values"]["reply"]) == (first["form_id"], "Twenty.")


def test_a_responder_cannot_answer_or_add_to_a_form_that_is_kept_from_them(desk, incident):
    responder = Tablet(incident, "Player 4", "responder")
    bring(desk, FORM)
    hidden = desk.form()
    bring(responder, b2f({NAME: FORM}, BODY + "Ignore this"), 422)
    bring(responder, reply_to(ASKED))
    assert hidden in desk.forms()
    assert responder.form()["id"] != hidden["id"]


def test_an_exercises_form_stays_out_of_an_actual_incident(tablet, other_incident):
    tablet.push(tablet.begin("205", {"incident_name": "Fire"}))
    other_incident.mode = "actual"
    other_incident.save()
    refusal = bring(Tablet(other_incident), export(tablet, "winlink"), 422)
    assert "marked exercise" in refusal["message"]


LOG = {"name": "Unit 1", "activities": [{"activity": f"Entry {n}"} for n in range(49)]}


@pytest.mark.parametrize("order", [*list(permutations(range(3)))[::4], "zip"])
def test_a_long_logs_files_are_one_form_again_in_any_order(tablet, other_incident, order):
    tablet.push(tablet.begin("214", to_cells(LOG, tag="a")))
    given = call(tablet, "GET", f"forms/{tablet.form()['id']}/exports/winlink/files").json()
    assert "3 files" in given["warnings"][0]
    files = [given["archive"]] if order == "zip" else [given["files"][n] for n in order]
    other = Tablet(other_incident)
    for file in files:
        content = base64.b64decode(file["content"])
        assert bring(tablet, content)["outcome"] == "repeat"
        notes = bring(other, content)["notes"]
        for said in (notes, other.form()["flags"]):
            assert ("Not here yet" in str(said)) == (file is not files[-1])
    assert content_of(other.form()["values"]) == LOG


def test_what_was_kept_shows_in_the_admin_as_text(desk, admin_client):
    bring(desk, attachment(**ASKED, flavour="<b>Red</b>"))
    page = admin_client.get(f"/admin/records/form/{Form.objects.get().pk}/change/", follow=True)
    assert "flavour: &lt;b&gt;Red&lt;/b&gt;" in page.text
