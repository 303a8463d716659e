"""Any member imports, and gains by it no sight of a form and no power over one."""

import json

import pytest
from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile

from icsweb.exchange.api import UNSEEN
from icsweb.exchange.models import ReceivedFile
from icsweb.exchange.readers import BEYOND_ROLE
from tests.icsweb.field import Tablet, string_of
from tests.icsweb.test_exchange import bring, export

SECRET = "Unfitforcommand"


@pytest.fixture
def responder(incident):
    return Tablet(incident, "Player 4", "responder")


def line(form, **values):
    return json.dumps({"form": form, "values": values}).encode()


def test_a_responder_reads_what_they_import(responder):
    assert bring(responder, line("213", message="Go"))["forms"] == [responder.form()["id"]]


def test_importing_a_form_again_gives_no_sight_of_it(responder, desk):
    bring(desk, line("213", message="Go"))
    taken = bring(responder, line("213", message="Go"))
    assert (taken["forms"], taken["notes"], responder.forms()) == ([], [UNSEEN], [])


@pytest.mark.parametrize("form", ["213", "225"])
def test_a_copy_of_a_hidden_form_is_refused_and_changes_nothing(responder, desk, form):
    first = desk.begin(form, {"incident_name": "Mountain Wildfire"})
    desk.push(first)
    before = desk.form()
    voiding = string_of(desk.revise(first, {}), {"void": "Mine now"}).encode()
    for content in (voiding, export(desk, "json")):
        assert BEYOND_ROLE in bring(responder, content, 422)["message"]
    assert (responder.forms(), desk.form(), desk.pull()["transmissions"]) == ([], before, [])


def test_a_rating_that_is_imported_is_for_command(responder, desk):
    assert bring(responder, line("225", name=SECRET))["forms"] == []
    assert (responder.forms(), desk.form()["values"]["name"]) == ([], SECRET)


@pytest.mark.parametrize("is_command", [False, True])
def test_notes_on_a_rating_are_for_an_admin_who_is_command(
    client, incident, django_user_model, is_command
):
    user = django_user_model.objects.create_user("boss", is_staff=True)
    allowed = ["change_incident", *["read_ratings"] * is_command]
    user.user_permissions.add(*Permission.objects.filter(codename__in=allowed))
    client.force_login(user)

    def upload(content):
        body = {"incident": incident.pk, "file": SimpleUploadedFile("file.txt", content)}
        return client.post("/admin/exchange/receivedfile/add/", body, follow=True).text

    page = upload(f"225{{1~{SECRET}|45~Slow}}".encode())
    file = ReceivedFile.objects.get()
    assert SECRET in file.notes[0]
    content = client.get(f"/admin/exchange/receivedfile/{file.pk}/get/file").text
    assert (SECRET in page, SECRET in content) == (is_command, is_command)
    assert "Another Fire" in upload(b"213{1~Another Fire|26~Go}")


def test_a_spreadsheet_is_sent_to_its_preview(responder):
    roster = b"Name,Agency,Time\nPlayer 1,County,09:00\n"
    assert (bring(responder, roster, 422)["code"], responder.forms()) == ("needs_preview", [])
