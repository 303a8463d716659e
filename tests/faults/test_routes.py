from datetime import timedelta

import pytest

from tests.faults.shift import DATED
from tests.faults.test_poor_link import messages, sync_poorly
from tests.fuzz.odd_values import UNSTORABLE
from tests.icsweb.test_odd_values import REPLACED

SCRIPTS = "Эвакуация, إخلاء, 疏散, निकासी, ᐃᓄᒃᑎᑐᑦ, Tiếng Việt 🚒"


@pytest.mark.parametrize("route", ["sync", "file", "full", "standard", "readable", "packed"])
def test_every_script_survives_every_route(post, route):
    author, desk = post.device("Author"), post.device("Desk", "radio")
    author.send(form_id := author.begin("213", {"message": SCRIPTS}))
    if route == "sync":
        author.sync()
    elif route == "file":
        desk.open_file(author.save_file())
    elif route in ("full", "standard"):
        desk.hear(author.radio(form_id, {"profile": route})["string"])
    else:
        for place, part in enumerate(author.radio(form_id, {"parts": route})["texts"]):
            post.text(part, f"SM{place}")
    desk.sync()
    assert [form.values["message"] for form in post.forms()] == [SCRIPTS]
    assert desk.form()["cells"]["message"] == SCRIPTS


def test_paper_typed_in_hours_later_keeps_when_it_happened_and_when_it_was_entered(post):
    clerk, happened = post.device("Clerk"), post.now
    post.now += timedelta(hours=6)
    clerk.send(clerk.begin("213", {**DATED, "message": "From paper"}))
    clerk.sync()
    [line] = clerk.ask("board/timeline")
    [revision] = clerk.ask(f"forms/{clerk.form()['id']}/history")
    assert line["at"].startswith(f"{happened:%Y-%m-%dT%H:%M}")
    assert revision["server_time"].startswith(f"{post.now:%Y-%m-%dT%H:%M}")


@pytest.mark.parametrize("most", [6_000, 1_000_000], ids=["in slices", "whole"])
def test_nul_and_half_pairs_typed_in_the_app_hold_up_no_sync(post, most):
    author, reader = post.device("Author"), post.device("Reader")
    for message in (UNSTORABLE * 500, "After"):
        author.send(author.begin("213", {"message": message}))
    author.hear(f"Garbled {UNSTORABLE}", "keep")
    sync_poorly(author, lambda: not author.request and not author.outbox(), most)
    reader.sync()
    assert messages(author) == messages(reader) == ["After", REPLACED * 500]
    assert [each["text"] for each in reader.log()] == [f"Garbled {REPLACED}"]
