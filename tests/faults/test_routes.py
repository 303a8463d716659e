from datetime import timedelta

import pytest

from tests.faults.shift import DATED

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
