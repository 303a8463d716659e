from datetime import timedelta

from django.contrib import admin
from django.urls import reverse
from django.utils import timezone

from icsweb.incidents.models import Device
from tests.icsweb.field import Tablet


def test_a_form_cannot_be_read_through_ones_own_incident(tablet, other_incident):
    outsider = Tablet(other_incident)
    revision = tablet.begin("213", {"message": "Confidential"})
    tablet.push(revision)
    path = f"/incidents/{other_incident.pk}/forms/{revision['form_id']}/history"
    assert outsider.request("GET", path).status_code == 404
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
