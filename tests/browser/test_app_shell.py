import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.device import LAPTOP, PHONE

ROOT = Path(__file__).parents[2]
APP = ROOT / "static" / "app"


def test_every_built_file_is_precached():
    precached = set(re.findall(r'url"?:\s*"([^"]+)"', (APP / "sw.js").read_text()))
    built = {path.relative_to(APP).as_posix() for path in APP.rglob("*") if path.is_file()}
    assert precached == built - {"sw.js"}
    assert "index.html" in precached


def test_the_browser_finds_it_installable_and_it_asks_nothing_of_a_third_party(device, server):
    tablet, asked = device(light=False), []
    tablet.context.on("request", lambda request: asked.append(request.url))
    tablet.join(server.code).wait_until_kept_offline()
    tablet.write_message("Go")
    tablet.copy_string()
    devtools = tablet.context.new_cdp_session(tablet.page)
    assert devtools.send("Page.getInstallabilityErrors")["installabilityErrors"] == []
    tablet.page.goto(f"{server.url}/admin/")
    tablet.shows("icsweb admin")
    assert asked
    assert [url for url in asked if not url.startswith(server.url)] == []


def test_on_an_ipad_installing_comes_before_joining(device, server):
    tablet = device()
    tablet.context.add_init_script("navigator.standalone = false")
    tablet.open(f"join/{server.code}")
    tablet.shows("Install the app before you join or type.")


def test_over_plain_http_it_says_so_and_still_fills_copies_and_syncs(device, server, monkeypatch):
    server.stop()
    monkeypatch.setenv("ICSWEB_HOSTS", "post.test,127.0.0.1")
    server.start()
    tablet = device(
        url=f"http://post.test:{server.port}",
        args=["--host-resolver-rules=MAP post.test 127.0.0.1", "--no-proxy-server"],
    )
    tablet.join(server.code)
    tablet.shows("plain HTTP")
    tablet.write_message("No clipboard API here")
    tablet.button("Radio string").click()
    tablet.button("Copy").click()
    tablet.shows("Copied.")
    tablet.open("desk")
    tablet.page.get_by_label("Text heard").press("Control+v")
    expect(tablet.page.get_by_test_id("heard")).to_contain_text("Check passed")
    expect(tablet.page.get_by_test_id("logged").first).not_to_contain_text("waiting to sync")


@pytest.mark.parametrize(
    ("viewport", "scheme"), [(PHONE, "light"), (LAPTOP, "dark")], ids=["phone", "night"]
)
def test_no_screen_scrolls_sideways_or_fails_axe(device, server, viewport, scheme):
    tablet = device(viewport=viewport, color_scheme=scheme)

    def check(text):
        expect(tablet.page.get_by_text(text).locator("visible=true").first).to_be_visible()
        assert tablet.faults() == [], text

    for path, text in (
        ("", "First on scene"),
        ("join", "Join code"),
        ("start", "Incident name"),
        ("sign-in", "Password"),
    ):
        tablet.open(path)
        check(text)
    tablet.join(server.code)
    tablet.new_form("211")
    tablet.add_row("check_ins", resource="W" * 200, last_day="3/4/2026", personnel="some")
    check("Which do you mean?")
    tablet.button("Radio string").click()
    check("characters")
    tablet.paste("213{3~800|26~" + "W" * 200 + "} 214{27~[[28~cut")
    check("This cannot be read")
    for path, text in (
        ("", "Draft on"),
        ("new", "Medical Plan"),
        ("device", "Your name"),
        ("dashboard/timeline", "Sandbags"),
    ):
        tablet.open(path)
        check(text)
    tablet.lines("Engine 3").click()
    check("fields set")
