"""A tablet on a field network: Chromium trusts the authority by its NSS store, and no flag."""

import os
import re
import shutil
import ssl
import subprocess
import threading
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import Error, expect

from icsweb.lan.authority import Authority
from tests.browser.device import PHONE, Device, eventually
from tests.lan_server import lan_server

pytestmark = pytest.mark.skipif(not shutil.which("certutil"), reason="certutil is not installed.")

IPAD = "Mozilla/5.0 (iPad; CPU OS 18_0 like Mac OS X) AppleWebKit/605.1.15 Safari/604.1"


@pytest.fixture(scope="module")
def post(tmp_path_factory):
    running = lan_server(tmp_path_factory.mktemp("post") / "data", "--name", "post.lan")
    yield running
    running.stop()
    assert "Traceback" not in running.errors.read_text()


@pytest.fixture
def tablet(playwright, post, tmp_path):
    tablet = Device(
        playwright,
        tmp_path / "profile",
        post.app,
        PHONE,
        ["--host-resolver-rules=MAP * 127.0.0.1", "--no-proxy-server"],
        env={**os.environ, "HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path / "share")},
        user_agent=IPAD,
    )
    yield tablet
    tablet.context.close()
    assert tablet.errors == []


def trust(tablet, post, home):
    tablet.page.goto(post.setup)
    tablet.page.get_by_label("Windows").check()
    with tablet.page.expect_download() as saving:
        tablet.link("Get the certificate").click()
    store = home / ".pki" / "nssdb"
    store.mkdir(parents=True, exist_ok=True)
    add = ["-A", "-n", "icsweb", "-t", "C,,", "-i", saving.value.path()]
    subprocess.run(["certutil", "-d", f"sql:{store}", *add], check=True, timeout=30)
    tablet.restart()


def violations_on(tablet):
    seen = []
    tablet.context.on(
        "console", lambda line: "Content Security Policy" in line.text and seen.append(line.text)
    )
    return seen


class Blank(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/plain")
        self.end_headers()
        self.wfile.write(b"Accepted")


def visit_as(host, tablet, post, scratch):
    """A server of that name, whose certificate the command post's authority signed."""
    authority = Authority.read((post.folder / "authority.pem").read_bytes())
    (scratch / "other.pem").write_bytes(authority.issue([host], datetime.now(UTC)))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(scratch / "other.pem")
    with ThreadingHTTPServer(("127.0.0.1", 0), Blank) as other:
        other.socket = context.wrap_socket(
            other.socket, server_side=True, do_handshake_on_connect=False
        )
        threading.Thread(target=other.serve_forever, args=(0.05,)).start()
        try:
            return tablet.context.new_page().goto(f"https://{host}:{other.server_port}/").status
        finally:
            other.shutdown()


def test_until_it_trusts_the_authority_the_page_says_so_even_past_a_warning(tablet, post):
    violations = violations_on(tablet)
    with tablet.page.expect_event("requestfailed") as probe:
        tablet.page.goto(post.setup)
    assert probe.value.failure == "net::ERR_CERT_AUTHORITY_INVALID"
    tablet.shows("Not trusted yet")
    tablet.shows("Certificate Trust Settings")
    shown = tablet.page.locator(".fingerprint code:visible").inner_text()
    assert len(shown.split()) == 32
    assert " ".join(shown.split()) in " ".join(post.welcome.split())
    assert tablet.faults() == []
    tablet.page.get_by_label("Android").check()
    tablet.shows("Install anyway")
    expect(tablet.page.get_by_text("Certificate Trust Settings")).to_be_hidden()

    with pytest.raises(Error, match="ERR_CERT_AUTHORITY_INVALID"):
        tablet.page.goto(f"{post.app}/setup/")
    tablet.page.locator("#details-button").click()
    tablet.page.locator("#proceed-link").click()
    tablet.shows("Passing a certificate warning is not enough")
    assert violations == []


@pytest.mark.restarts
def test_a_tablet_trusts_joins_hears_the_socket_and_opens_with_the_server_off(
    tablet, post, tmp_path
):
    trust(tablet, post, tmp_path)
    assert visit_as("other.lan", tablet, post, tmp_path) == 200
    with pytest.raises(Error, match=r"ERR_CERT_(INVALID|NAME_CONSTRAINT_VIOLATION)"):
        visit_as("ics.example.org", tablet, post, tmp_path)

    violations, frames = violations_on(tablet), []
    tablet.page.on(
        "websocket", lambda live: live.on("framereceived", lambda _: frames.append(live.url))
    )
    tablet.page.bring_to_front()
    tablet.page.goto(f"{post.setup}#/join/{post.code}", wait_until="commit")
    tablet.shows("This device trusts the command post")
    tablet.link("Open the app").click()
    expect(tablet.page.get_by_label("Join code")).to_have_value(post.code)
    tablet.join(post.code)
    tablet.page.wait_for_function("() => navigator.serviceWorker.controller !== null")
    tablet.write_message("Over HTTPS")
    tablet.sign("approved_signature")
    tablet.attach(f"{tablet.add_row('photos', caption='Marker')}/photo")
    assert "OverHTTPS" in tablet.printed()
    tablet.button("Radio string").click()
    tablet.page.get_by_label("Send it as").select_option("qr")
    expect(tablet.page.get_by_role("img", name="QR code")).to_be_visible()
    tablet.button("Close").click()
    tablet.send()
    eventually(lambda: tablet.page.title() and frames and post.forms())
    assert frames[0].startswith("wss://post.lan:")

    tablet.page.goto(f"{post.app}/admin/")
    tablet.page.get_by_label("Username").fill("admin")
    tablet.page.get_by_label("Password").fill(post.password)
    tablet.button("Log in").click()
    tablet.shows("Log out")
    assert violations == []
    tablet.page.evaluate("document.head.append(document.createElement('style'))")
    eventually(lambda: tablet.page.title() and violations)
    # That one was on purpose.
    tablet.errors[:] = [each for each in tablet.errors if not re.search("inline.+style", each)]

    post.stop()
    tablet.restart()
    tablet.open()
    tablet.shows("Over HTTPS")
