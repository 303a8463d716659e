"""Files into and out of an incident, through the API and the admin."""

import json
import re
from itertools import permutations

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from forms.exchange import formats
from forms.exchange.ics201 import SCHEMA, maps
from forms.values import content_of
from icsweb.exchange import briefings
from icsweb.exchange.importing import import_file
from icsweb.exchange.messages import message_of
from icsweb.exchange.models import ReceivedFile
from icsweb.incidents.actions import merge_incident
from icsweb.incidents.models import Device, Incident
from icsweb.records.cells import to_cells
from icsweb.records.models import Revision
from tests.forms.briefings import (
    FILES,
    JPEG,
    OURS,
    PNG,
    RESOURCES,
    elements,
    enclosed,
    texts,
    theirs,
    valid,
)
from tests.icsweb.field import CLIENT, Tablet

LATER = "2026-05-24T18:00:00-07:00"


def call(tablet, method, path, content=b"", **headers):
    return CLIENT.generic(
        method,
        f"/api/v1/incidents/{tablet.incident_id}/{path}",
        content,
        headers={"Authorization": f"Bearer {tablet.token}", **headers},
    )


def bring(tablet, content, status=200):
    response = call(tablet, "POST", "imports?name=file.xml", content)
    assert response.status_code == status, response.content
    return response.json()


def export(tablet, name="ics201"):
    response = call(tablet, "GET", f"forms/{tablet.form()['id']}/exports/{name}")
    assert response.status_code == 200, response.content
    return response.content


def heading(content):
    content = valid(content.encode() if isinstance(content, str) else content)
    return [*texts(content, "msgType"), *" ".join(texts(content, "references")).split()]


def key_of(content):
    return "/".join([*texts(content, "identifier"), *texts(content, "sender")])


def write_ours(tablet):
    first = tablet.begin("201", to_cells(OURS))
    tablet.push(first)
    for photo_id, content in FILES.items():
        call(tablet, "PUT", f"forms/{first['form_id']}/photos/{photo_id}", content)
    return first


def edit(tablet, **changes):
    tablet.push(tablet.edit(tablet.form(), changes))


def test_a_message_becomes_a_form_that_came_by_file_and_is_answered_with_an_ack(desk):
    taken, form = bring(desk, theirs()), desk.form()
    assert (taken["outcome"], taken["format"], taken["forms"]) == ("filed", "ics201", [form["id"]])
    assert heading(taken["answer"]) == ["Ack", "A/eoc.example"]
    assert texts(taken["answer"].encode(), "status") == ["Exercise"]
    assert (form["routes"], form["author"], form["flags"]) == (["file"], "eoc.example", [])
    assert (form["is_provisional"], form["values"]["time"]) == (False, "23:49")


def test_the_same_message_twice_is_one_form_and_the_same_ack(desk):
    first = bring(desk, theirs())
    for again in (theirs(), theirs().decode().encode("utf-16"), export(desk)):
        assert bring(desk, again) == first | {"outcome": "repeat"}
    assert Revision.objects.count() == 1


def test_another_message_under_the_same_name_gets_an_error(desk):
    bring(desk, theirs())
    refused = bring(desk, theirs(summary="Leave."), 422)
    assert heading(refused["answer"]) == ["Error", "A/eoc.example"]
    assert desk.form()["values"]["situation"] == "Hold the dike."


def test_malformed_xml_is_kept_and_answered_and_changes_nothing(desk):
    broken, cursor = theirs().replace(b"</location>", b""), desk.pull()["cursor"]
    refused = bring(desk, broken, 422)
    assert re.search(r"Line \d+: the XML is malformed", refused["message"])
    assert (refused["code"], heading(refused["answer"])) == ("unreadable_file", ["Error"])
    assert "malformed" in texts(refused["answer"].encode(), "note")[0]
    assert (desk.forms(), desk.pull()["cursor"]) == ([], cursor)
    assert bring(desk, broken, 422) == refused
    assert bytes(ReceivedFile.objects.get().content) == broken


def test_a_file_is_kept_even_if_reading_it_fails(desk, monkeypatch):
    monkeypatch.setattr(briefings, "read_message", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        bring(desk, theirs())
    assert ReceivedFile.objects.get().outcome == "stored"
    monkeypatch.undo()
    assert bring(desk, theirs())["outcome"] == ReceivedFile.objects.get().outcome == "filed"


def test_a_program_that_asks_for_xml_gets_the_answer_alone(desk):
    for content, status, kind in (
        (theirs(), 200, "Ack"),
        (theirs("B", status="Actual"), 422, "Error"),
    ):
        response = call(desk, "POST", "imports", content, Accept="application/xml")
        assert (response.status_code, heading(response.content)[0]) == (status, kind)


@pytest.mark.parametrize("mode", ["actual", "exercise", "test"])
def test_a_message_enters_only_an_incident_of_its_own_status(db, mode):
    desk = Tablet(Incident.objects.create(name="Drill", mode=mode, time_zone="UTC"))
    for status in ("Actual", "Exercise", "Test", "System"):
        is_taken = status.lower() == mode
        answer = bring(desk, theirs(status, status=status), 200 if is_taken else 422)["answer"]
        assert heading(answer)[0] == ("Ack" if is_taken else "Error")
    assert len(desk.forms()) == 1


def test_an_answer_is_noted_and_never_answered(desk):
    taken = bring(desk, theirs("B", "Error", "A"))
    assert (taken["outcome"], taken["answer"], desk.forms()) == ("noted", "", [])
    assert taken["notes"] == ["eoc.example rejects A/eoc.example. Spring drill"]


THREAD = {
    "A": theirs(),
    "B": theirs("B", "Update", "A", summary="Second.", contact="", resources=RESOURCES[1:]),
    # Its sender's clock went back.
    "C": theirs("C", "Update", "B", summary="Third.", sent="2026-05-24T10:00:00-07:00"),
    "X": re.sub(b"(?s)<info>.*</info>", b"", theirs("X", "Cancel", "C")),
}


@pytest.mark.parametrize("names", ["AB", "ABC", "ABCX"])
def test_updates_and_cancels_come_to_the_same_in_any_order(db, names):
    device = Device.objects.create()

    def after(order):
        incident = Incident.objects.create(name="Drill", mode="exercise", time_zone="UTC")
        member = incident.members.create(device=device)
        for name in order:
            assert ">Ack<" in import_file(THREAD[name], member).result.answer
        form = incident.forms.get(merged_into=None)
        assert form.conflicts == []
        return content_of(form.values)

    expected = after(names.rstrip("X")[-1]) | ({"void": "Spring drill"} if "X" in names else {})
    assert [order for order in permutations(names) if after(order) != expected] == []


def test_a_cancel_of_two_forms_voids_each(desk):
    bring(desk, theirs("A"))
    assert bring(desk, theirs("X", "Cancel", "A B"))["outcome"] == "filed"
    bring(desk, theirs("B"))
    bring(desk, theirs("C"))
    assert sorted("void" in form["values"] for form in desk.forms()) == [False, True, True]


def test_an_update_leaves_what_was_changed_here_and_shows_both_where_both_changed(desk):
    bring(desk, theirs())
    boats = desk.form()["values"]["resources"][1]["id"]
    edit(desk, situation="Ours.", location="Here", **{f"resources/{boats}/assignment": "Ramp"})
    arrived = [("1 crane", "C-1", "", "false", ""), (*RESOURCES[1][:3], "true", "Staging")]
    taken = bring(
        desk, theirs("B", "Update", "A", summary="Theirs.", contact="New", resources=arrived)
    )
    form = desk.form()
    assert (form["values"]["location"], form["values"]["contact"]) == ("Here", "New")
    crane, boat = form["values"]["resources"]
    assert (crane["resource"], boat["assignment"], boat["is_on_scene"]) == ("C-1", "Ramp", True)
    [conflict] = form["conflicts"]
    assert {each["value"] for each in conflict["choices"]} == {"Ours.", "Theirs."}
    assert taken["notes"] == [briefings.CONTESTED]


def test_a_cancel_does_not_silently_void_what_was_changed_here(desk):
    bring(desk, theirs())
    edit(desk, objectives="Still needed.")
    bring(desk, theirs("X", "Cancel", "A"))
    form = desk.form()
    assert ("void" in form["values"], form["conflicts"][0]["path"]) == (False, "void")


def test_our_form_goes_as_an_alert_then_as_updates_and_then_as_a_cancel(tablet, incident):
    write_ours(tablet)
    first = export(tablet)
    assert (heading(first), message_of(incident.forms.get())) == (["Alert"], first)
    edit(tablet, situation="Second.")
    second = export(tablet)
    assert (heading(second), export(tablet)) == (["Update", key_of(first)], second)
    edit(tablet, void="Wrong creek")
    third = export(tablet)
    assert heading(third) == ["Cancel", key_of(first), key_of(second)]
    assert bring(tablet, first)["outcome"] == "repeat"
    assert export(tablet) == third


def test_export_then_import_gives_the_same_values_and_photos_at_every_step(tablet, other_incident):
    write_ours(tablet)
    other = Tablet(other_incident)
    steps = [{}, {"objectives": None, "resources/-1/removed": True}, {"void": "No"}, {"void": None}]
    for changes in steps:
        edit(tablet, **changes)
        assert bring(other, export(tablet))["notes"] == []
        assert content_of(other.form()["values"]) == content_of(tablet.form()["values"])
    for photo_id, content in FILES.items():
        assert (
            call(other, "GET", f"forms/{other.form()['id']}/photos/{photo_id}").content == content
        )


def test_two_servers_can_take_turns_at_one_form(tablet, other_incident):
    write_ours(tablet)
    one, other = tablet, Tablet(other_incident)
    bring(other, export(one))
    for turn in range(3):
        one, other = other, one
        boat = one.form()["values"]["resources"][1]["id"]
        edit(one, situation=f"Turn {turn}.", **{f"resources/{boat}/assignment": f"Ramp {turn}"})
        bring(other, export(one))
        assert other.form()["conflicts"] == []
        assert content_of(other.form()["values"]) == content_of(one.form()["values"])


def test_an_update_from_a_system_that_knows_only_the_dictionary_erases_nothing_else(tablet):
    write_ours(tablet)
    first = export(tablet)
    reply = re.sub(rb"<form:remainder.*</form:remainder>", b"", first)
    reply = re.sub(rb"<sender>[^<]*", b"<sender>eoc.example", reply).replace(b">Ramp<", b">Dock<")
    reply = reply.replace(
        b"Alert</msgType>", f"Update</msgType><reference>{key_of(first)}</reference>".encode()
    )
    bring(tablet, reply)
    engine, boat = OURS["resources"]
    expected = {**OURS, "resources": [engine, {**boat, "assignment": "Dock"}]}
    assert (content_of(tablet.form()["values"]), tablet.form()["conflicts"]) == (expected, [])


def test_an_export_that_the_sender_never_saw_does_not_let_it_overwrite(desk):
    bring(desk, theirs())
    edit(desk, situation="Ours.")
    assert heading(export(desk)) == ["Update", "A/eoc.example"]
    bring(desk, theirs("B", "Update", "A", summary="Theirs.", sent=LATER))
    assert len(desk.form()["conflicts"]) == 1


def test_undoing_their_update_goes_out_as_an_update_of_it(desk):
    bring(desk, theirs())
    edit(desk, objectives="Ours.")
    first = export(desk)
    bring(desk, theirs("B", "Update", "A", contact="New", sent=LATER))
    edit(desk, contact="Duty desk")
    assert {key_of(first), "B/eoc.example"} < set(heading(export(desk)))


def test_import_then_export_gives_the_same_elements_and_maps_outlast_an_edit(desk):
    message = theirs(more=enclosed(JPEG, "image/jpeg") + enclosed(PNG, "image/png"))
    bring(desk, message)
    assert elements(valid(export(desk))) == elements(message)
    form = desk.form()
    photo = form["values"]["photos"][0]["photo"]
    assert call(desk, "GET", f"forms/{form['id']}/photos/{photo}").content == JPEG
    assert call(desk, "GET", f"forms/{form['id']}/maps/{maps.sha1(PNG)}").content == PNG
    edit(desk, situation="Ours.")
    assert texts(export(desk), "uri") == texts(message, "uri")


def test_a_wrong_digest_is_named_in_the_ack_and_on_the_form(desk):
    taken = bring(desk, theirs(more=enclosed(JPEG, "image/jpeg", digest="0" * 40)))
    [flag] = desk.form()["flags"]
    assert "does not match its digest" in flag
    assert texts(taken["answer"].encode(), "note") == [flag]


def test_a_photo_that_arrives_late_goes_in_an_update(tablet):
    first = tablet.begin("201", to_cells(OURS))
    tablet.push(first)
    response = call(tablet, "GET", f"forms/{first['form_id']}/exports/ics201")
    assert "not at hand" in json.loads(response["Icsweb-Warnings"])[0]
    assert re.search(r'filename="EXERCISE-ICS-201-\w{8}.xml"', response["Content-Disposition"])
    for photo_id, content in FILES.items():
        call(tablet, "PUT", f"forms/{first['form_id']}/photos/{photo_id}", content)
    assert (heading(export(tablet))[0], len(texts(export(tablet), "uri"))) == ("Update", 2)


def test_messages_follow_their_incident_into_another(desk, incident, other_incident):
    bring(desk, THREAD["A"])
    merge_incident(incident, into=other_incident)
    bring(desk, THREAD["B"])
    assert desk.form()["values"]["situation"] == "Second."


def test_any_member_imports_and_exporting_needs_the_right_to_read(incident, tablet):
    responder, radio = Tablet(incident, role="responder"), Tablet(incident, role="radio")
    assert [bring(each, theirs())["outcome"] for each in (responder, radio)] == ["filed", "repeat"]
    assert heading(export(responder)) == ["Alert"]
    rating = tablet.begin("225", {"incident_name": "Drill"})
    tablet.push(rating)
    path = f"forms/{rating['form_id']}/exports"
    assert [call(each, "GET", f"{path}/json").status_code for each in (radio, tablet)] == [404, 200]
    for name in ("ics201", "cap", "pdf"):
        assert call(tablet, "GET", f"{path}/{name}").json()["code"] == "no_such_format"


@pytest.mark.parametrize("name", ["json", "des"])
def test_our_own_formats_go_out_and_come_in_as_the_same_form(tablet, desk, other_incident, name):
    tablet.push(tablet.begin("213", {"message": "Go", "to_position": "IC"}))
    edit(desk, message="Go now")
    content, other = export(tablet, name), Tablet(other_incident)
    assert [bring(other, content)["outcome"] for _ in range(2)] == ["filed", "repeat"]
    assert other.form()["reference"] == tablet.form()["reference"]
    assert other.form()["values"] == tablet.form()["values"]
    edit(desk, message="Stay")
    bring(tablet, content)
    assert (tablet.form()["values"]["message"], tablet.form()["conflicts"]) == ("Stay", [])


def test_a_file_of_forms_is_taken_whole_or_not_at_all(desk):
    line = b'{"form": "214", "values": {"activities": [{"activity": "Left"}]}}\n'
    actual = b'{"form": "213", "values": {"message": "Go"}, "mode": "actual"}'
    assert "marked actual" in bring(desk, line + actual, 422)["message"]
    assert desk.forms() == []
    assert [bring(desk, each)["outcome"] for each in (line, line * 2)] == ["filed", "repeat"]
    assert desk.form()["routes"] == ["file"]


def test_the_schema_and_the_formats_are_served_to_anyone(client):
    assert client.get("/api/v1/formats/ics201.xsd").content == SCHEMA.read_bytes()
    listed = {each["name"]: each for each in client.get("/api/v1/formats").json()}
    assert (listed["ics201"]["forms"], listed["cap"]["is_written"]) == (["201"], False)


def test_an_admin_uploads_a_message_and_downloads_its_answer(admin_client, client, desk, incident):
    def upload(by):
        file = SimpleUploadedFile("<b>.xml", theirs(more="<i>Stray</i>"))
        body = {"incident": incident.pk, "file": file}
        return by.post("/admin/exchange/receivedfile/add/", body, follow=True).text

    assert "Log in" in upload(client)
    assert desk.forms() == []
    page = upload(admin_client)
    assert ("ics201/info/i" in page, "<b>.xml" in page) == (True, False)
    [link] = re.findall(r'href="([^"]+)">The Ack', page)
    assert heading(admin_client.get(link).content) == ["Ack", "A/eoc.example"]
    assert "Already here" in upload(admin_client)
    assert desk.form()["routes"] == ["file"]


def test_a_file_is_read_before_its_incident_is_held(tablet, monkeypatch):
    depths, read = [], formats.read

    def watched(*arguments):
        depths.append(len(connection.atomic_blocks))
        return read(*arguments)

    monkeypatch.setattr(formats, "read", watched)
    assert bring(tablet, b'{"form": "213", "values": {"message": "Go"}}')["outcome"] == "filed"
    assert depths == [len(connection.atomic_blocks)]


def test_what_a_copy_cannot_carry_of_a_json_form_is_named(tablet):
    values = {"situation": "Dike wet", "sketch": {"strokes": [{"path": "M1 1L2 2"}]}}
    form = {"form": "201", "values": values, "reference": "7K3MQ2XA", "mode": "exercise"}
    [note] = bring(tablet, json.dumps(form).encode())["notes"]
    assert (note.startswith("Left out: "), "sketch" in note) == (True, True)
