from datetime import timedelta

import pytest
from django.contrib import admin
from django.urls import reverse
from django.utils import timezone

from icsweb.api import api
from icsweb.incidents.models import Device, Member
from tests.icsweb.field import Tablet

OPEN = {"/join", "/sign-in"}
ROUTES = [
    (method.upper(), path.removeprefix("/api/v1"))
    for path, methods in api.get_openapi_schema(path_prefix="/api/v1/")["paths"].items()
    for method in methods
]
# Valid for every route, so that a refusal is for who asks and not for what.
BODY = {
    "device_time": "2026-01-01T00:00Z",
    "name": "Taken over",
    "mode": "test",
    "time_zone": "UTC",
    "reported_by": {"name": "Outsider"},
}


def ask(asker, method, path, tablet):
    revision = tablet.begin("213", {"message": "Confidential"})
    tablet.push(revision)
    path = path.format(
        incident_id=tablet.incident_id, form_id=revision["form_id"], photo_id=revision["id"]
    )
    return asker.request(method, path, None if method == "GET" else BODY)


@pytest.mark.parametrize("token", ["", "made-up"])
@pytest.mark.parametrize(("method", "path"), [route for route in ROUTES if route[1] not in OPEN])
def test_every_route_refuses_a_stranger(tablet, desk, method, path, token):
    desk.token = token
    response = ask(desk, method, path, tablet)
    assert (response.status_code, response.json()["code"]) == (401, "stranger")


@pytest.mark.parametrize(
    ("method", "path"), [route for route in ROUTES if "{incident_id}" in route[1]]
)
def test_an_incidents_routes_take_its_members_and_no_others(
    tablet, desk, other_incident, method, path
):
    # A member gets as far as being told that there is no such photo, or that this is none.
    assert ask(desk, method, path, tablet).status_code in (
        (404, 422) if "photo" in path else (200,)
    )
    Member.objects.filter(join_code=desk.code).update(is_revoked=True)
    for outsider in (Tablet(other_incident), desk):
        response = ask(outsider, method, path, tablet)
        assert (response.status_code, response.json()["code"]) == (403, "not_a_member")


def test_a_form_cannot_be_read_through_ones_own_incident(tablet, other_incident):
    outsider = Tablet(other_incident)
    path = f"/incidents/{other_incident.pk}/forms/{{form_id}}/history"
    assert ask(outsider, "GET", path, tablet).status_code == 404
    assert [each["name"] for each in outsider.request("GET", "/incidents").json()] == [
        "Harbour Spill"
    ]


def test_health_and_the_description_are_open_and_the_admin_is_not(client, tablet):
    assert client.get("/healthz").json() == {"status": "ok"}
    assert (
        "message"
        in client.get("/api/v1/openapi.json").json()["components"]["schemas"]["Values213"][
            "properties"
        ]
    )
    for model in admin.site._registry:
        page = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
        response = client.get(page, headers={"Authorization": f"Bearer {tablet.token}"})
        assert response.url.startswith("/admin/login/")


def test_a_code_is_taken_however_it_is_typed(incident, tablet):
    incident.join_codes.create(code="01ABCDEFGH")
    assert (
        tablet.request("POST", "/join", {"code": " olabc-defgh ", "name": "A"}).status_code == 200
    )


def test_a_wrong_or_expired_code_says_which(incident, tablet):
    old = incident.join_codes.create(expires_at=timezone.now() - timedelta(minutes=1))
    for code, refusal in (("0000000000", "unknown_join_code"), (old.code, "expired_join_code")):
        assert (
            tablet.request("POST", "/join", {"code": code, "name": "A"}).json()["code"] == refusal
        )


def test_a_device_keeps_one_token_for_all_its_incidents_and_only_its_hash_is_stored(
    tablet, other_incident
):
    token = tablet.token
    tablet.join(other_incident)
    assert (tablet.token, len(tablet.request("GET", "/incidents").json())) == (token, 2)
    assert token not in str(Device.objects.values().get())


def test_signing_in_opens_every_incident_until_signing_out(
    tablet, other_incident, admin_user, django_user_model
):
    django_user_model.objects.create_user("clerk", password="password")
    changes = f"/incidents/{other_incident.pk}/changes"
    for username, password in (("admin", "wrong"), ("clerk", "password")):
        assert (
            tablet.request(
                "POST", "/sign-in", {"username": username, "password": password}
            ).status_code
            == 401
        )
    admitted = tablet.request(
        "POST", "/sign-in", {"username": "admin", "password": "password"}
    ).json()
    assert (len(admitted["incidents"]), tablet.request("GET", changes).status_code) == (2, 200)
    assert len(tablet.request("POST", "/sign-out").json()) == 1
    assert tablet.request("GET", changes).status_code == 403
