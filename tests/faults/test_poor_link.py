"""The app's own sync code, over a link on which nothing large ever arrives."""

import json
import random
import re
from base64 import b64encode
from zlib import crc32

import pytest
from django.utils import timezone

from icsweb.records.models import Photo
from tests.icsweb.field import Tablet

MOST = 6_000
LARGE = "".join(f'Рядок {number}: «вода» "rises" 🌊\n' for number in range(1200))
PHOTO = b"\xff\xd8\xff" + random.Random(1).randbytes(40_000)


def size_of(request, body):
    return len(body) if "/slices?" in request[1] else len(body.encode())


def sync_poorly(device, until, most=MOST):
    """Gives how many requests failed, and how many got through."""
    failed = carried = 0
    while not until():
        assert failed + carried < 150, "It makes no progress."
        if not device.request:
            device.start_syncing()
        fits = size_of(device.request, device.request[2]) <= most
        reply = device.post.serve(*device.request) if fits else None
        fits = fits and size_of(device.request, reply[1]) <= most
        failed, carried = failed + (not fits), carried + fits
        device.get(reply if fits else None)
    return failed, carried


def write(device, *messages):
    for message in messages:
        device.send(form_id := device.begin("213", {"message": message}))
    return form_id


def messages(device):
    return sorted(form["cells"]["message"] for form in device.forms())


def on_server(post):
    return [form.values["message"] for form in post.forms()]


@pytest.mark.parametrize(
    "written",
    [[f"{number:03} {'x' * 400}" for number in range(40)], [LARGE]],
    ids=["many", "large"],
)
def test_forms_go_up_and_come_down_and_few_requests_are_wasted(post, written):
    sender, reader = post.device("Sender"), post.device("Reader")
    write(sender, *written)
    for failed, carried in (
        sync_poorly(sender, lambda: on_server(post) == written),
        sync_poorly(reader, lambda: not reader.request and messages(reader) == written),
    ):
        assert 0 < failed <= 4 + carried / 5


def test_an_urgent_message_passes_a_large_form_going_either_way(post):
    sender, reader = post.device("Sender"), post.device("Reader")
    write(sender, LARGE, "Urgent")
    sync_poorly(sender, lambda: on_server(post))
    assert on_server(post) == ["Urgent"]
    sender.finish()
    sender.sync()

    sync_poorly(reader, lambda: messages(reader))
    write(reader, "Answer")
    sync_poorly(reader, lambda: len(on_server(post)) == 3)
    assert messages(reader) == ["Answer", "Urgent"]


def test_a_form_that_changes_while_it_comes_down_is_never_a_mix_of_the_two(post):
    sender, reader = post.device("Sender"), post.device("Reader")
    form_id = write(sender, "a" * 20_000)
    sender.sync()
    sync_poorly(reader, lambda: reader.request and "start=" in reader.request[1])
    sender.send_changes(form_id, {"message": "b" * 20_000})
    sender.sync()
    sync_poorly(reader, lambda: messages(reader))
    assert messages(reader) == ["b" * 20_000]


def test_slices_that_are_repeated_skipped_or_wrong_never_file_a_wrong_form(post):
    tablet = Tablet(post.incident)
    whole = json.dumps({"revisions": [tablet.begin("213", {"message": "Whole"})]}).encode()

    def send(start, content, of=whole):
        part = {"check": crc32(of), "length": len(of), "start": start}
        part["content"] = b64encode(content).decode()
        body = {"device_time": timezone.now(), "slice": part}
        return tablet.request("POST", f"/incidents/{tablet.incident_id}/push", body).json()

    assert [send(start, whole[start : start + 9])["held"] for start in (0, 0, 20)] == [9, 9, 9]
    assert send(9, whole[9:].replace(b"Whole", b"Wrong"))["held"] == 0
    assert on_server(post) == []
    send(0, whole[:9])
    assert send(9, whole[9:])["receipts"] == send(9, whole[9:])["receipts"] != []
    assert on_server(post) == ["Whole"]
    for junk in (b"[1]", b"\xff", b'{"revisions": 1}'):
        assert send(0, junk, of=junk)["code"] == "bad_request"


def photograph(device):
    photo_id = device.take_photo(PHOTO.hex())
    device.send(device.begin("213", {"message": "See", "photos": [{"photo": photo_id}]}))
    return photo_id


def is_at_slice(device, least):
    start = device.request and re.search(r"/slices\?.*start=(\d+)", device.request[1])
    return start and int(start[1]) >= least


def test_a_photo_goes_up_and_comes_down_and_few_requests_are_wasted(post):
    sender, reader = post.device("Sender"), post.device("Reader")
    photo_id = photograph(sender)
    for failed, carried in (
        sync_poorly(sender, Photo.objects.exists),
        sync_poorly(reader, lambda: not reader.request and reader.photo(photo_id)),
    ):
        assert 0 < failed <= 4 + carried / 5
    assert bytes(Photo.objects.get().content) == bytes.fromhex(reader.photo(photo_id)) == PHOTO


def test_a_photo_that_is_cut_off_either_way_goes_on_from_where_it_stopped(post):
    sender, reader = post.device("Sender"), post.device("Reader")
    photo_id = photograph(sender)
    for device in (sender, reader):
        sync_poorly(device, lambda: is_at_slice(device, 20_000))  # noqa: B023
        while device.request:
            device.get(None)
        moved = 0
        device.start_syncing()
        while device.request:
            reply = post.serve(*device.request)
            moved += len(device.request[2] or reply[1]) if is_at_slice(device, 0) else 0
            device.get(reply)
        assert 10_000 < moved < 20_100
    assert bytes.fromhex(reader.photo(photo_id)) == PHOTO


def test_a_photo_that_is_altered_on_its_way_is_never_kept_and_comes_again(post):
    sender, reader = post.device("Sender"), post.device("Reader")
    photo_id = photograph(sender)
    sync_poorly(sender, lambda: is_at_slice(sender, 1))
    sender.request[2] = sender.request[2][::-1]
    while sender.request and "start=0" not in sender.request[1]:
        sender.get(post.serve(*sender.request))
    assert not Photo.objects.exists()
    sender.finish()
    sender.sync()

    sync_poorly(reader, lambda: is_at_slice(reader, 1))
    status, content, headers = post.serve(*reader.request)
    reader.get((status, content[::-1], headers))
    while reader.request and "start=0" not in reader.request[1]:
        reader.get(post.serve(*reader.request))
    assert reader.photo(photo_id) == ""
    reader.finish()
    reader.sync()
    assert bytes.fromhex(reader.photo(photo_id)) == PHOTO
