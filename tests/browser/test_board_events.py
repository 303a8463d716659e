"""A screen that followed the events equals a fresh one, and says so when it cannot follow."""

import json

import pytest
from playwright.sync_api import expect
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from forms.relay import channel_named, split
from icsweb.records.cells import to_cells
from tests.browser.device import LAPTOP, eventually
from tests.icsweb.field import string_of, transmission
from tests.remote import Remote
from tests.server_process import INCIDENT_ID

KEPT_PICTURE = """() => new Promise((resolve) => {
  indexedDB.open("icsweb").onsuccess = ({ target: { result } }) => {
    result.transaction("boards").objectStore("boards").getAll().onsuccess = ({ target }) => {
      result.close();
      resolve(target.result[0]?.picture);
    };
  };
})"""
ADMIN = f"""
from icsweb.incidents.actions import *
from icsweb.incidents.models import *
incident = Incident.objects.get(pk="{INCIDENT_ID}")
"""


def changes(server, tablet, desk):
    """Makes one change of each kind, and names it."""

    def write(form, **values):
        revision = tablet.begin(form, to_cells(values))
        tablet.push(revision)
        return revision

    def pulled(revision):
        return next(form for form in desk.forms() if form["id"] == revision["form_id"])

    def admin(script):
        server.shell(ADMIN + script)
        # The shell is another process, which this server would notice only at its next tick.
        tablet.name += "."
        tablet.request("PUT", f"/incidents/{INCIDENT_ID}/holder", {"name": tablet.name})

    arrival = write("211", check_ins=[{"resource": name} for name in ("Pump 1", "P-1", "Pump 2")])
    yield "a check-in"
    write("210", changes=[{"resource": "PUMP 1", "status": "assigned", "to": "Dike"}])
    yield "a status"
    tablet.push(tablet.revise(arrival, {"check_ins/-3/removed": True}))
    yield "a row removed"
    tablet.board("/merge", {"resource": "p1", "into": "pump1"})
    yield "cards merged"
    tablet.board("/part", {"spelling": "P-1"})
    yield "cards parted"
    message = write("213", message="Urgent: go", coordinates={"lat": 1, "lon": 2})
    yield "an urgent message with a position"
    before = pulled(message)
    desk.push(desk.edit(before, {"reply": "Yes"}))
    yield "a reply"
    tablet.push(tablet.revise(message, {"reply": "No"}))
    yield "a conflict"
    desk.push(desk.edit(pulled(message), {"reply": "No"}))
    yield "a conflict settled"
    desk.push(desk.edit(pulled(message), {"void": "Mistake"}))
    yield "voiding"
    desk.push(desk.edit(pulled(message), {"void": None}))
    yield "reinstating"
    write("213RR", items=[{"quantity": 1, "kind": "Pump"}])
    write("209", size=12)
    write("202", objectives="Hold")
    write("225", name="Player 7", coordinates={"lat": 3, "lon": 4})
    yield "a request, a report, a plan and a rating"
    values = {"name": "Pump 1", "activities": [{"id": "1", "activity": "Pumping. " * 30}]}
    log = tablet.begin("214", to_cells(values))
    first, *others = split(string_of(log, values), channel_named("sms"), readable=True)
    parts = [desk.hear(first, station="Pump 1")]
    yield "a part"
    parts += [desk.hear(part) for part in others]
    desk.hear(string_of(log, values), part_ids=[part["id"] for part in parts])
    yield "a message joined"
    tablet.push(log)
    yield "a radio copy meeting its original"
    garbled = desk.hear("213{26~cut")
    yield "text in the inbox"
    desk.decide(garbled, "dismiss")
    yield "a decision"
    tablet.push({"id": "malformed"})
    yield "an entry set aside"
    Remote(server, server.codes["responder"], "Latecomer")
    yield "a device joining"
    tablet.push(*(tablet.begin("213", {"message": f"Flood {n}"}) for n in range(60)))
    yield "more than a panel holds"
    late = Remote(server, server.code, "First on scene")
    late.incident_id = "7d1c1c0e-5a55-4e0b-9a3c-2f6f0d8b4a11"
    started = {"name": "Dike", "mode": "exercise", "time_zone": "UTC", "reported_by": {"name": "A"}}
    late.request("PUT", f"/incidents/{late.incident_id}", started)
    late.push(late.begin("219", {"resource": "Dozer 1"}), transmissions=[transmission("Hello")])
    admin(
        f"merge_incident(Incident.objects.get(pk='{late.incident_id}'), into=incident)\n"
        "incident.time_zone = 'Asia/Tokyo'; edit_incident(incident, ['time_zone'])\n"
        "lost = incident.members.get(name='Latecomer'); lost.is_revoked = True\n"
        "edit_member(lost, ['is_revoked']); close_incident(incident)"
    )
    yield "an incident merged in, a new time zone, a device revoked, and closing"
    write("213", message="After closing")
    yield "a late form"


def test_after_every_kind_of_change_a_screen_that_followed_equals_a_fresh_one(device, server):
    tablet, desk = Remote(server, server.code), Remote(server, server.codes["radio"], "Desk")
    screens = []
    for asker in (tablet, desk):
        screen, events = device(viewport=LAPTOP), []
        screen.page.on(
            "websocket",
            lambda socket, events=events: (
                "/board/" in socket.url and socket.on("framereceived", events.append)
            ),
        )
        screen.join(server.codes["radio" if asker is desk else "command"]).open("dashboard")
        screen.shows("Live, in")
        screens.append((screen, asker, events))
    last = tablet.board()["picture"]
    for change in changes(server, tablet, desk):
        assert tablet.board()["picture"] != last, f"{change} changed nothing"
        last = tablet.board()["picture"]
        for screen, asker, _ in screens:

            def is_equal(screen=screen, asker=asker):
                # It keeps its picture when it leaves the page's foreground.
                screen.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
                return screen.page.evaluate(KEPT_PICTURE)["picture"] == asker.board()["picture"]

            eventually(is_equal)
    for _, asker, events in screens:
        assert ["picture" in json.loads(event) for event in events].count(True) == 1
        assert ("Player 7" in "".join(events)) is (asker is tablet)

    screen = screens[0][0]
    followed = screen.page.locator(".overview").evaluate(WITHOUT_AGES)
    screen.page.reload()
    screen.shows("Live, in")
    eventually(lambda: screen.page.locator(".overview").evaluate(WITHOUT_AGES) == followed)


WITHOUT_AGES = """(overview) => [...overview.querySelectorAll(".panel li strong, .panel h3")]
  .map((each) => each.textContent)"""


def test_when_the_link_drops_it_says_as_of_when_keeps_the_picture_and_catches_up(device, server):
    screen = device(viewport=LAPTOP).join(server.code)
    screen.open("dashboard")
    screen.shows("Live, in")
    server.stop()
    expect(screen.page.get_by_role("status").first).to_contain_text("Not live: as of")
    screen.shows("Sandbag Crew 7")
    server.start()
    tablet = Remote(server, server.code)
    tablet.push(tablet.begin("213", {"subject": "While it was away"}))
    screen.shows("While it was away")
    screen.shows("Live, in")
    expect(screen.page.get_by_text("Not live")).to_have_count(0)


def test_a_socket_is_only_for_those_who_may_see_the_board_and_only_while_they_may(server):
    def socket(member):
        address = f"ws://127.0.0.1:{server.port}/api/v1/incidents/{INCIDENT_ID}/board/socket"
        return connect(address, subprotocols=["icsweb", f"token.{member.token}"], proxy=None)

    responder, commander = (Remote(server, server.codes[r], r) for r in ("responder", "command"))
    with pytest.raises(InvalidStatus, match="403"), socket(responder):
        pass
    with socket(commander) as live:
        assert "Sandbags" in live.recv(timeout=20)
        server.shell(ADMIN + "incident.members.filter(name='command').update(is_revoked=True)")
        responder.push(responder.begin("213", {"subject": "After revoking"}))
        heard = []
        with pytest.raises(ConnectionClosed):
            heard.extend(live.recv(timeout=20) for _ in range(10))
    assert "After revoking" not in "".join(heard)
