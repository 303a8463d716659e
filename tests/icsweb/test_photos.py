from uuid import uuid4

import pytest
from django.test import Client

from tests.icsweb.field import string_of

JPEG = b"\xff\xd8\xff\xe0 picture"


def put(tablet, path, content):
    headers = {"Authorization": f"Bearer {tablet.token}"}
    return Client().put(f"/api/v1{path}", content, content_type="image/jpeg", headers=headers)


def path_of(tablet, form_id, photo_id):
    return f"/incidents/{tablet.incident_id}/forms/{form_id}/photos/{photo_id}"


def test_a_photo_is_stored_once_and_follows_its_form(tablet, desk):
    first, photo_id = tablet.begin("213", {"message": "Go"}), uuid4()
    desk.hear(string_of(first, {"message": "Go"}))
    path = path_of(desk, desk.form()["id"], photo_id)
    assert desk.request("GET", path).json()["code"] == "unknown_photo"
    for _ in range(2):
        assert put(desk, path, JPEG).json()["id"] == str(photo_id)
    assert put(desk, path, JPEG + b"other").json()["code"] == "photo_id_taken"
    tablet.push(first)
    response = tablet.request("GET", path_of(tablet, first["form_id"], photo_id))
    assert (response.content, response["Content-Type"]) == (JPEG, "image/jpeg")


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"<svg/>", "not_a_photo"),
        (JPEG + bytes(11_000_000), "photo_too_large"),
        (JPEG + bytes(17_000_000), "too_large"),
    ],
    ids=["not a JPEG", "11 MB", "17 MB"],
)
def test_what_is_no_photo_is_refused_with_its_cause(tablet, content, code):
    first = tablet.begin("213", {"message": "Go"})
    tablet.push(first)
    assert put(tablet, path_of(tablet, first["form_id"], uuid4()), content).json()["code"] == code
