"""Every route of the OpenAPI document, walked by everyone who might try it."""

import json
from datetime import timedelta
from uuid import UUID, uuid4

import pytest
from django.contrib.auth.models import Permission
from django.utils import timezone

from forms.relay import channel_named, split
from icsweb.api import api
from icsweb.incidents.actions import close_incident, merge_incident
from icsweb.incidents.models import Incident, Member
from tests.icsweb.field import CLIENT, Tablet, string_of, transmission

ROUTES = {
    f"{method.upper()} {path.removeprefix('/api/v1')}"
    for path, methods in api.get_openapi_schema(path_prefix="/api/v1/")["paths"].items()
    for method in methods
}
IN = "/incidents/{incident_id}"
FORM = f"{IN}/forms/{{form_id}}"
# The least that each route asks of its caller. A new route fails the walk until it is listed.
LEAST = {
    "anyone": ["POST /join", "POST /sign-in", "GET /formats", "GET /formats/ics201.xsd"],
    "device": ["GET /incidents", "POST /sign-out"],
    "responder": [
        f"PUT {IN}",
        f"PUT {IN}/holder",
        f"POST {IN}/push",
        f"GET {IN}/changes",
        f"GET {IN}/map",
        f"GET {IN}/map/{{zoom}}/{{x}}/{{y}}",
        f"POST {IN}/imports",
        f"POST {IN}/sheets",
        f"POST {IN}/sheets/preview",
        f"GET {FORM}",
        f"GET {FORM}/history",
        f"GET {FORM}/exports/{{name}}",
        f"GET {FORM}/exports/{{name}}/files",
        f"GET {FORM}/maps/{{digest}}",
        f"GET {FORM}/photos/{{photo_id}}",
        f"PUT {FORM}/photos/{{photo_id}}",
        f"GET {FORM}/photos/{{photo_id}}/slices",
        f"PUT {FORM}/photos/{{photo_id}}/slices",
    ],
    "radio": [
        f"GET {IN}/board",
        f"GET {IN}/board/timeline",
        f"GET {IN}/board/places",
        f"GET {IN}/board/waiting",
        f"GET {IN}/board/resource",
        f"GET {IN}/publishing",
    ],
    "command": [f"POST {IN}/board/merge", f"POST {IN}/board/part", f"POST {IN}/publishing/retry"],
    "admin": ["POST /alerts"],
}
RANKS = list(LEAST)
# Who, how far they get, and whether they read ratings.
ASKERS = {
    "stranger": ("anyone", False),
    "made-up token": ("anyone", False),
    "member of another incident": ("device", False),
    "revoked": ("device", False),
    "expired": ("device", False),
    "responder": ("responder", False),
    "radio": ("radio", False),
    "command": ("command", True),
    "admin who is not command": ("admin", False),
    "admin": ("admin", True),
}
# Valid for every route, so that a refusal is for who asks and not for what.
BODY = {
    "device_time": "2026-01-01T00:00Z",
    "name": "Player 7",
    "position": "IC",
    "code": "0",
    "username": "nobody",
    "password": "wrong",
    "mode": "test",
    "time_zone": "UTC",
    "reported_by": {"name": "Outsider"},
    "resource": "a",
    "into": "b",
    "spelling": "a",
}
SECRET = "Unfitforcommand"
JPEG = b"\xff\xd8\xff" + SECRET.encode()


def call(asker, route, **ids):
    method, path = route.split()
    path = path.format(**{"zoom": 1, "x": 0, "y": 0, "name": "json", "digest": "0" * 40, **ids})
    body = JPEG if "photo" in path else json.dumps(BODY)
    return CLIENT.generic(
        method,
        f"/api/v1{path}?panel=conflict&key=a&start=0&size=1000&check=0&length=1000",
        "" if method == "GET" else body,
        content_type="application/json",
        headers={"Authorization": f"Bearer {asker.token}"},
    )


def enter(who, incident, other_incident, users):
    is_admin, is_outside = who.startswith("admin"), "another" in who
    role = who if who in ("responder", "radio") else "command"
    asker = Tablet(other_incident if is_admin or is_outside else incident, who, role)
    if is_admin:
        user = users.objects.create_user("boss", password="x", is_superuser=who == "admin")
        user.user_permissions.add(Permission.objects.get(codename="change_incident"))
        asker.request("POST", "/sign-in", {"username": "boss", "password": "x"})
    asker.token = {"stranger": "", "made-up token": "made-up"}.get(who, asker.token)
    Member.objects.filter(name="revoked").update(is_revoked=True)
    if who == "expired":
        asker.code.expires_at = timezone.now()
        asker.code.save()
    return asker


@pytest.fixture
def rating(incident):
    """A 225 with a photo, a position and a conflict, which also went by radio in every way."""
    author, operator = Tablet(incident, "Rater", "responder"), Tablet(incident, "Desk", "radio")
    values = {"name": SECRET, "remarks": SECRET * 20, "coordinates": {"lat": 1, "lon": 2}}
    first = author.begin("225", {**values, "to_name": "responder"})
    string = string_of(first, values)
    author.push(first, transmissions=[transmission(string, revision_id=first["id"])])
    author.push({**first, "id": "not an id"})
    ids = {"incident_id": incident.pk, "form_id": first["form_id"], "photo_id": uuid4()}
    assert call(author, f"PUT {FORM}/photos/{{photo_id}}", **ids).status_code == 200
    operator.hear(string.replace(SECRET, f"{SECRET}!", 1), accepted=["altered"])
    parts = [operator.hear(part) for part in split(string, channel_named("sms"), readable=True)]
    operator.hear(string, part_ids=[part["id"] for part in parts])
    operator.hear(f"225{{43~{SECRET}|45~cut off")
    operator.hear(f"two: 213{{26~Go}} 225{{43~{SECRET}}}")
    return ids


def test_every_route_is_listed():
    assert {route for routes in LEAST.values() for route in routes} == ROUTES


@pytest.mark.parametrize("who", ASKERS)
def test_the_walk(who, rating, incident, other_incident, django_user_model):
    reach, reads_ratings = ASKERS[who]
    asker = enter(who, incident, other_incident, django_user_model)
    plan = Tablet(incident).begin("202", {"objectives": "Hold the dike"})
    Tablet(incident).push(plan)
    refusals, leaks = {}, set()
    # Signing out last, since it ends an admin's place.
    for route in sorted(ROUTES, key=lambda each: ("sign-out" in each, each)):
        response = call(asker, route, **{**rating, "form_id": plan["form_id"]})
        if response.status_code in (401, 403) and route != "POST /sign-in":
            refusals[route] = response.json()["code"]
        assert response.status_code < 500
        if SECRET.encode() in response.content + call(asker, route, **rating).content:
            leaks.add(route)

    def refusal(route):
        if reach == "anyone":
            return "stranger"
        return "not_a_member" if reach == "device" and IN in route else "not_for_this_role"

    beyond = [route for rank in RANKS[RANKS.index(reach) + 1 :] for route in LEAST[rank]]
    assert refusals == {route: refusal(route) for route in beyond}
    carriers = ["changes", "board", "board/timeline", "board/places"]
    ends = ("", "/history", "/photos/{photo_id}", "/photos/{photo_id}/slices")
    carriers += [f"forms/{{form_id}}{end}" for end in ends]
    assert leaks >= {f"GET {IN}/{each}" for each in carriers} if reads_ratings else not leaks


def subjects(tablet):
    return {form["values"].get("subject", form["form"]) for form in tablet.forms()}


def test_a_responder_reads_the_plan_their_own_forms_and_their_messages(incident, desk):
    responder = Tablet(incident, "Player 4", "responder", "Division Supervisor")
    responder.push(responder.begin("214", {"name": "Mine"}), responder.begin("225", {"name": "x"}))
    for subject, address in {
        "By name": {"to_name": "player  4"},
        "By position": {"to_position": "DIVS"},
        "Typed in for them": {"from_name": "Player 4"},
        "To another": {"to_position": "OSC", "message": "About Player 4"},
    }.items():
        desk.push(desk.begin("213", {"subject": subject, **address}))
    desk.push(*(desk.begin(form, {"incident_name": "x"}) for form in ("204", "209", "211", "224")))
    desk.hear("213{24~OSC|26~Not theirs}")
    assert subjects(responder) == {
        "214",
        "225",
        "204",
        "By name",
        "By position",
        "Typed in for them",
    }
    assert responder.pull()["transmissions"] == []


def test_a_new_role_or_holder_starts_the_pull_again(incident, desk):
    responder = Tablet(incident, "Player 4", "responder")
    desk.push(desk.begin("213", {"subject": "For the next", "to_name": "Player 5"}))
    before = responder.pull()
    place = {key: before[key] for key in ("cursor", "epoch", "view")}
    assert (before["forms"], responder.pull(**place)["is_new_view"]) == ([], False)
    responder.request("PUT", f"/incidents/{incident.pk}/holder", {"name": "Player 5"})
    after = responder.pull(**place)
    assert (after["is_new_view"], after["is_from_start"], len(after["forms"])) == (True, False, 1)


def test_writing_to_a_form_gains_no_sight_of_it(incident, rating, desk):
    message = desk.begin("213", {"subject": "Private", "to_position": "OSC"})
    desk.push(message)
    responder = Tablet(incident, "Player 4", "responder")
    for pulled in desk.forms():
        for tag in ("", responder.tag):
            [receipt] = responder.push(responder.edit(pulled, {"to_name": "Player 4"}, tag))
            assert receipt["outcome"] == "set_aside"
    # An id that begins as the rating's does has its reference, which goes over the air.
    namesake = {"id": UUID(int=UUID(rating["form_id"]).int ^ 1), "form": "225", "seen": {"": 1}}
    responder.push(responder.edit(namesake, {"to_name": "Player 4"}))
    responder.push(responder.edit(namesake, {"remarks": "Mine"}, ""))
    assert responder.forms() == []


def test_a_responder_who_heard_a_form_can_answer_it_and_decide_only_on_their_own(incident, desk):
    first = desk.begin("213", {"subject": "Relayed"})
    desk.push(first)
    kept = desk.hear("Garbled")
    responder = Tablet(incident, "Player 4", "responder")
    for hearer in (desk, responder):
        hearer.hear(string_of(first, {"subject": "Relayed"}))
    responder.push(responder.edit(responder.form(), {"reply": "Yes"}))
    assert desk.form()["values"]["reply"] == "Yes"
    assert responder.decide(kept, "dismiss")[0]["outcome"] == "set_aside"


def test_a_form_carried_in_by_another_device_still_reaches_its_author(incident, desk):
    responder = Tablet(incident, "Player 4", "responder")
    first = {**responder.begin("214", {"name": "Mine"}), "author": "Player 4"}
    desk.push(first)
    cursor = responder.pull()["cursor"]
    responder.push(first)
    assert [form["author"] for form in responder.pull(cursor=cursor)["forms"]] == ["Player 4"]


def test_whoever_comes_to_read_a_form_is_given_the_ids_of_its_copies_too(incident, desk):
    responder = Tablet(incident, "Player 4", "responder")
    first = desk.begin("213", {"subject": "Fuel"})
    desk.hear(string_of(first, {"subject": "Fuel"}))
    desk.push(first)
    cursor = responder.pull()["cursor"]
    desk.push(desk.revise(first, {"to_name": "Player 4"}))
    pulled = responder.pull(cursor=cursor)["forms"]
    assert [form["merged_into"] for form in pulled] == [None, first["form_id"]]


def test_a_revoked_or_expired_device_comes_back_with_a_new_code_and_not_its_old(incident):
    lost, old = (Tablet(incident, name, "responder") for name in ("Lost", "Old"))
    Member.objects.filter(name="Lost").update(is_revoked=True)
    old.code.expires_at = timezone.now() - timedelta(minutes=1)
    old.code.save()
    for tablet, refusal in ((lost, "spent_join_code"), (old, "expired_join_code")):
        again = tablet.request("POST", "/join", {"code": tablet.code.code, "name": "A"})
        assert (again.json()["code"], tablet.request("GET", "/incidents").json()) == (refusal, [])
        tablet.join(incident)
        assert tablet.push(tablet.begin("213", {"message": "Kept"}))[0]["outcome"] == "stored"


def test_starting_an_incident_is_no_way_to_command_the_one_that_it_is_merged_into(
    incident, other_incident
):
    responder, started = Tablet(other_incident, role="responder"), uuid4()
    responder.request("PUT", f"/incidents/{started}", {**BODY, "mode": "exercise"})
    responder.incident_id = started
    assert responder.pull()["role"] == "command"
    merge_incident(Incident.objects.get(pk=started), into=incident)
    assert responder.pull()["role"] == "responder"


def test_a_closed_incident_takes_a_late_form_and_flags_it(incident, tablet, desk):
    tablet.push(tablet.begin("213", {"subject": "In time"}))
    close_incident(incident)
    tablet.push(tablet.begin("213", {"subject": "Late"}))
    desk.hear("213{26~Late too}")
    flagged = ["after the incident was closed" in "".join(form["flags"]) for form in tablet.forms()]
    assert flagged == [False, True, True]


def test_a_reply_written_before_a_change_of_role_is_still_filed(incident, desk):
    desk.push(desk.begin("213", {"subject": "Fuel", "to_position": "LSC"}))
    demoted = Tablet(incident, "Player 4", "responder")
    demoted.push(demoted.edit(desk.form(), {"reply": "Yes", "replied_by": "Player 4"}))
    assert (desk.form()["values"]["reply"], demoted.forms()) == ("Yes", [])


def test_a_message_that_only_names_a_225_is_not_withheld(incident, desk):
    desk.hear("213{26~Engine 225 (north) is stuck}")
    [logged] = Tablet(incident, "Second desk", "radio").pull()["transmissions"]
    assert "stuck" in logged["text"]


def test_a_forms_history_does_not_give_a_rating_that_came_beside_its_string(incident):
    desk = Tablet(incident)
    desk.hear("213{26~Need water}\n225(6~Unfit for duty)")
    history = desk.request("GET", f"/incidents/{incident.pk}/forms/{desk.form()['id']}/history")
    assert ("Need water" in history.text, "Unfit" in history.text) == (True, False)
