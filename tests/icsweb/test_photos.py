import os
import random
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4
from zlib import crc32

import pytest

from icsweb.incidents.models import Member
from icsweb.sync import unfinished
from icsweb.sync.schemas import Slice
from tests.icsweb.field import CLIENT, Tablet, string_of

JPEG = b"\xff\xd8\xff\xe0 picture"


def put(tablet, path, content):
    headers = {"Authorization": f"Bearer {tablet.token}"}
    return CLIENT.put(f"/api/v1{path}", content, content_type="image/jpeg", headers=headers)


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


@pytest.fixture
def held(tmp_path, monkeypatch):
    """Gives the sizes of the unfinished ones that the server holds."""
    monkeypatch.setenv("ICSWEB_DATA", str(tmp_path))
    return lambda: sorted(path.stat().st_size for path in tmp_path.glob("slices/*"))


def slicer(tablet, whole=JPEG, path=None):
    if path is None:
        tablet.push(first := tablet.begin("213", {"message": "Go"}))
        path = path_of(tablet, first["form_id"], uuid4())

    def send(start, end):
        place = f"check={crc32(whole)}&length={len(whole)}&start={start}"
        answer = put(tablet, f"{path}/slices?{place}", whole[start:end]).json()
        return answer.get("code") or (answer["receipt"] or {}).get("outcome", answer["held"])

    return path, send


def test_slices_that_are_repeated_or_skipped_make_the_photo_once(tablet, held):
    path, send = slicer(tablet)
    assert [send(*span) for span in [(0, 0), (0, 5), (0, 3), (8, 12), (0, 0)]] == [0, 5, 5, 5, 5]
    assert tablet.request("GET", f"{path}/slices?start=0&size=9").json()["code"] == "unknown_photo"
    assert [send(3, 12), send(3, 12), send(0, 0)] == ["stored"] * 3
    assert (tablet.request("GET", path).content, held()) == (JPEG, [])
    answer = tablet.request("GET", f"{path}/slices?start=4&size=4")
    assert (answer.content, answer["Whole-Check"]) == (JPEG[4:8], str(crc32(JPEG)))
    assert slicer(tablet, JPEG + b"other", path)[1](0, 0) == "photo_id_taken"


def test_in_slices_too_what_is_no_photo_is_refused_with_its_cause(tablet, held):
    assert (slicer(tablet, JPEG + bytes(11_000_000))[1](0, 5), held()) == ("photo_too_large", [])
    assert slicer(tablet, b"<svg/>")[1](0, 6) == "not_a_photo"


def test_unfinished_photos_are_one_a_member_within_a_room_and_last_a_day(
    incident, tablet, held, monkeypatch, tmp_path
):
    def age(seconds):
        for path in tmp_path.glob("slices/*"):
            os.utime(path, (path.stat().st_mtime - seconds,) * 2)

    monkeypatch.setattr(unfinished, "ROOM", 2 * len(JPEG) + 1)
    slicer(tablet, JPEG + b"1")[1](0, 1)
    slicer(tablet)[1](0, 2)
    assert held() == [2]
    for size in (3, 4):
        age(10)
        slicer(Tablet(incident))[1](0, size)
    assert held() == [3, 4]
    age(unfinished.KEPT_SECONDS + 1)
    slicer(tablet)[1](0, 5)
    assert held() == [5]


def test_writers_that_race_with_slices_of_different_sizes_all_get_the_whole(held):
    whole = random.Random(1).randbytes(200_000)

    def write(size):
        got = 0
        while isinstance(got, int):
            place = Slice(check=crc32(whole), length=len(whole), start=got)
            got = unfinished.Unfinished(Member(pk=1), "photo", place).add(whole[got : got + size])
        return got

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write, (700, 1000, 1300, 1700))) == {whole}
