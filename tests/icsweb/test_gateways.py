"""Each gateway's documented request. None was tried against the real gateway."""

import base64
import hashlib
import hmac
import json
from datetime import timedelta
from urllib.parse import quote, urlencode
from uuid import uuid4

import httpx
import pytest
from django.db import connection
from django.db.models import F

from forms.des import decode
from forms.relay import channel_named, join, split
from icsweb.gateways.dialects import twilio_signature
from icsweb.gateways.models import Gateway
from icsweb.radio.models import Transmission
from tests.icsweb.field import string_of
from tests.icsweb.test_changes import changes

SECRET, NUMBER, STRANGER = "correct-horse", "+15555550100", "+15555550177"
STRING = "213{24~IC|26~Évacuez <Mill Road> & go}"
RECEIPT = f"QXA {decode(STRING)[0].digest}"
PARTS = split(STRING, channel_named("40"), readable=True)
FORM = "application/x-www-form-urlencoded"


def twilio(path, text, key, sender, secret, host="http://testserver"):
    fields = {
        "MessageSid": key,
        "From": sender,
        "To": "+15555550199",
        "Body": text,
        "NumMedia": "0",
    }
    signed = host + path + "".join(name + fields[name] for name in sorted(fields))
    signature = base64.b64encode(hmac.new(secret.encode(), signed.encode(), hashlib.sha1).digest())
    return (
        "POST",
        path,
        urlencode(fields).encode(),
        {"Content-Type": FORM, "X-Twilio-Signature": signature.decode()},
    )


def android(path, text, key, sender, secret, **_):
    payload = {
        "messageId": "1",
        "message": text,
        "sender": sender,
        "receivedAt": "2026-01-01T00:00:00+00:00",
    }
    body = json.dumps(
        {"id": key, "webhookId": "w", "deviceId": "d", "event": "sms:received", "payload": payload}
    ).encode()
    signature = hmac.new(secret.encode(), body + b"1767225600", hashlib.sha256).hexdigest()
    return (
        "POST",
        path,
        body,
        {"Content-Type": "application/json", "X-Timestamp": "1767225600", "X-Signature": signature},
    )


def kannel(path, text, key, sender, secret, **_):
    return (
        "GET",
        f"{path}?secret={secret}&id={key}&from={quote(sender)}&text={quote(text.encode('utf-16-be'))}&coding=2&charset=UTF-16BE",
        b"",
        {},
    )


def kannel_post(path, text, key, sender, secret, **_):
    headers = {
        "Content-Type": "text/plain",
        "X-Kannel-From": sender,
        "X-Kannel-Time": key,
        "X-Kannel-Coding": "0",
    }
    return "POST", f"{path}?secret={secret}", text.encode(), headers


REQUESTS = {"twilio": twilio, "android": android, "kannel": kannel, "kannel post": kannel_post}


@pytest.fixture(params=REQUESTS)
def text(request, client, incident):
    gateway = Gateway.objects.create(
        name="Gateway", kind=request.param.split()[0], incident=incident, secret=SECRET
    )
    gateway.senders.create(number="+1 (555) 555-0100", name="Division A")

    def send(body, key=None, sender=NUMBER, secret=SECRET):
        method, path, content, headers = REQUESTS[request.param](
            f"/sms/{gateway.pk}", body, key or uuid4().hex, sender, secret
        )
        return client.generic(
            method, path, content, headers.pop("Content-Type", ""), headers=headers
        )

    send.replies = gateway.kind != "android"
    return send


def test_twilios_own_test_vector():
    fields = {
        "CallSid": "CA1234567890ABCDE",
        "Caller": "+14158675309",
        "Digits": "1234",
        "From": "+14158675309",
        "To": "+18005551212",
    }
    address = "https://mycompany.com/myapp.php?foo=1&bar=2"
    assert twilio_signature("12345", address, [*fields.items()]) == "RSOYDt4T1cUTdK1PDd93/VVr8B8="


def test_a_message_is_filed_once_and_receipted_however_often_it_is_retried(text, desk):
    first, retry = (text(STRING, key="SM1") for _ in range(2))
    assert (first.status_code, first.content) == (200, retry.content)
    assert (RECEIPT in first.content.decode()) == text.replies
    assert (desk.form()["values"]["message"], desk.form()["routes"]) == (
        "Évacuez <Mill Road> & go",
        ["sms"],
    )
    assert desk.states() == ["filed"] + ["sent"] * text.replies


def test_a_wrong_secret_stores_nothing(text):
    assert text(STRING, secret="wrong-horse").status_code == 403
    assert not Transmission.objects.exists()


def test_parts_are_joined_and_a_part_sent_again_is_receipted_again(text, desk):
    first, *rest = PARTS
    for part in reversed(rest):
        assert b"QXA" not in text(part).content
    assert desk.forms() == []
    for _ in range(2):
        assert (RECEIPT in text(first).content.decode()) == text.replies
    assert len(desk.forms()) == 1


def test_an_unknown_sender_waits_in_the_inbox_unanswered_until_an_operator_files_it(text, desk):
    assert b"QXA" not in text(STRING, sender=STRANGER).content
    [waiting] = (each for each in desk.pull()["transmissions"] if each["state"] == "waiting")
    assert (desk.forms(), "does not know" in waiting["cause"]) == ([], True)
    desk.decide(waiting, "file")
    assert len(desk.forms()) == 1


def test_only_known_senders_parts_are_unpacked_and_outside_any_transaction(text, desk, monkeypatch):
    depths = []

    def watched(parts):
        depths.append(len(connection.atomic_blocks))
        return join(parts)

    monkeypatch.setattr("icsweb.gateways.joining.join", watched)
    *others, last = PARTS
    for part in PARTS:
        text(part, sender=STRANGER)
    assert b"QXA" not in text(last).content
    [held] = (
        desk.request("GET", f"/incidents/{desk.incident_id}/board")
        .json()["picture"]["inbox"]
        .values()
    )
    assert (depths, held["cause"]) == ([], "It has enough parts. Join it at the radio desk.")
    for part in others:
        text(part)
    assert (depths, len(desk.forms())) == ([len(connection.atomic_blocks)], 1)


def test_changes_without_their_base_are_answered_with_a_request_and_damage_with_nothing(
    text, tablet
):
    first = tablet.begin("214", {})
    assert (b"QXW " in text(changes(first, 2, 1, ("2", "Two"))).content) == text.replies
    assert b"QX" not in text(string_of(first, {"name": "Crew"}).replace("Crew", "Crow")).content


def test_a_signed_request_that_is_malformed_gets_its_cause(client, incident):
    gateway = Gateway.objects.create(
        name="Gateway", kind="kannel", incident=incident, secret=SECRET
    )
    response = client.get(f"/sms/{gateway.pk}?secret={SECRET}&id=1&text=Hi")
    assert (response.status_code, b"'from'" in response.content) == (422, True)


def test_the_admin_never_shows_the_secret_and_keeps_it_when_left_empty(admin_client, incident):
    fields = {
        "name": "G",
        "kind": "kannel",
        "incident": incident.pk,
        "is_enabled": "on",
        "senders-TOTAL_FORMS": 0,
        "senders-INITIAL_FORMS": 0,
    }
    page = admin_client.post("/admin/gateways/gateway/add/", fields | {"secret": SECRET}).url
    assert page == f"/admin/gateways/gateway/{Gateway.objects.get().pk}/change/"
    assert admin_client.post(page, fields | {"secret": ""}).status_code == 302
    shown = admin_client.get(page).content.decode()
    assert (SECRET in shown, "/sms/" in shown, Gateway.objects.get().secret) == (
        False,
        True,
        SECRET,
    )


def test_each_gateway_reaches_a_real_server_on_loopback(server):
    script = (
        "from icsweb.gateways.models import *\n"
        "for kind in ('twilio', 'android', 'kannel'):\n"
        f" gateway = Gateway.objects.create(name=kind, kind=kind,"
        f" incident=Incident.objects.get(), secret='{SECRET}')\n"
        f" gateway.senders.create(number='{NUMBER}'); print(kind, gateway.pk)"
    )
    for line in server.shell(script).splitlines():
        kind, gateway_id = line.split()
        method, path, content, headers = REQUESTS[kind](
            f"/sms/{gateway_id}", f"213{{26~By {kind}: é}}", "1", NUMBER, SECRET, host=server.url
        )
        httpx.request(
            method, server.url + path, content=content, headers=headers, trust_env=False
        ).raise_for_status()
    assert [json.loads(values)["message"] for _, values, _ in server.forms()] == [
        "By twilio: é",
        "By android: é",
        "By kannel: é",
    ]


def test_one_part_of_an_undated_message_sent_anew_hours_later_gets_no_receipt(text, desk):
    for part in PARTS:
        text(part)
    Transmission.objects.update(occurred_at=F("occurred_at") - timedelta(hours=5))
    assert b"QXA" not in text(PARTS[0]).content
    for part in PARTS[1:]:
        text(part)
    assert len(desk.forms()) == 2


@pytest.mark.parametrize("carried", ["QXA 1234567", STRING, PARTS[0]])
def test_words_texted_beside_anything_wait_in_the_inbox(text, desk, carried):
    text(f"{carried} also need an ambulance")
    waiting = [each["text"] for each in desk.pull()["transmissions"] if each["state"] == "waiting"]
    assert waiting == ["also need an ambulance"]
