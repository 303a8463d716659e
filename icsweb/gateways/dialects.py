"""How each gateway proves itself, gives its message, and takes a reply."""

import base64
import hashlib
import hmac
import json
from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

from django.http import HttpRequest, HttpResponse, JsonResponse

from icsweb.gateways.models import Gateway


class Sms(NamedTuple):
    # The same on every retry.
    key: str
    sender: str
    text: str


class Dialect(NamedTuple):
    is_genuine: Callable[[HttpRequest, Gateway], bool]
    # None for an event that is no message. Raises KeyError, TypeError or ValueError if malformed.
    read: Callable[[HttpRequest], Sms | None]
    respond: Callable[[str], HttpResponse]
    can_reply: bool = True


def _is_same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(), expected.encode())


def twilio_signature(token: str, address: str, fields: list[tuple[str, str]]) -> str:
    signed = address + "".join(name + value for name, value in sorted(set(fields)))
    return base64.b64encode(hmac.digest(token.encode(), signed.encode(), "sha1")).decode()


def _is_twilio(request: HttpRequest, gateway: Gateway) -> bool:
    url = urlsplit(gateway.public_address or request.build_absolute_uri())
    url = url._replace(query=request.META.get("QUERY_STRING", ""), fragment="")
    host = url.netloc.removesuffix(f":{url.port}")
    # Twilio signs the address sometimes with its port and sometimes without.
    hosts = (host, f"{host}:{url.port or (443 if url.scheme == 'https' else 80)}")
    fields = [(name, value) for name, values in request.POST.lists() for value in values]
    given = request.headers.get("X-Twilio-Signature", "")
    return any(
        _is_same(
            given, twilio_signature(gateway.secret, url._replace(netloc=each).geturl(), fields)
        )
        for each in hosts
    )


def _read_twilio(request: HttpRequest) -> Sms:
    fields = (request.POST or request.GET).dict()
    return Sms(str(fields["MessageSid"]), str(fields["From"]), str(fields["Body"]))


def _respond_twilio(reply: str) -> HttpResponse:
    message = f"<Message>{escape(reply)}</Message>" if reply else ""
    return HttpResponse(
        f'<?xml version="1.0" encoding="UTF-8"?><Response>{message}</Response>',
        content_type="text/xml",
    )


def _is_android(request: HttpRequest, gateway: Gateway) -> bool:
    # The time is the phone's and may be far out. A replay has a known id, so it does no harm.
    signed = request.body + request.headers.get("X-Timestamp", "").encode()
    expected = hmac.new(gateway.secret.encode(), signed, "sha256").hexdigest()
    return _is_same(request.headers.get("X-Signature", "").lower(), expected)


def _read_android(request: HttpRequest) -> Sms | None:
    event = json.loads(request.body)
    if event["event"] != "sms:received":
        return None
    payload = event["payload"]
    text, sender = payload["message"], payload["sender" if "sender" in payload else "phoneNumber"]
    # Not the payload's messageId, which is only a 32-bit hash.
    return Sms(str(event["id"]), str(sender), str(text))


def _is_kannel(request: HttpRequest, gateway: Gateway) -> bool:
    return _is_same(request.GET.get("secret", ""), gateway.secret)


def _read_kannel(request: HttpRequest) -> Sms:
    # As Latin-1, which keeps the bytes: Kannel passes UCS-2 on as it came.
    query = dict(
        parse_qsl(request.META["QUERY_STRING"], keep_blank_values=True, encoding="latin-1")
    )
    if request.method == "POST":
        content, sender = request.body, request.headers.get("X-Kannel-From") or query["from"]
        coding, time = request.headers.get("X-Kannel-Coding"), request.headers.get("X-Kannel-Time")
        charset = (request.content_params or {}).get("charset")
    else:
        content, sender = query["text"].encode("latin-1"), query["from"]
        coding, time, charset = query.get("coding"), query.get("time"), query.get("charset")
    try:
        text = content.decode(charset or ("utf-16-be" if coding == "2" else "utf-8"))
    except (LookupError, UnicodeDecodeError):
        text = content.decode("latin-1")
    if not query.get("id") and not time:
        raise KeyError("id")
    return Sms(
        query.get("id") or f"{sender} {time} {hashlib.sha256(content).hexdigest()}", sender, text
    )


DIALECTS: dict[str, Dialect] = {
    Gateway.Kind.TWILIO: Dialect(_is_twilio, _read_twilio, _respond_twilio),
    Gateway.Kind.ANDROID: Dialect(
        _is_android, _read_android, lambda _: JsonResponse({}), can_reply=False
    ),
    Gateway.Kind.KANNEL: Dialect(
        _is_kannel, _read_kannel, lambda reply: HttpResponse(reply, content_type="text/plain")
    ),
}
