"""Guessing, the socket's origin, headers and logs."""

import logging
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from icsweb.guards import join_codes, passwords
from icsweb.guards.logs import Formatter
from icsweb.guards.models import Tally
from icsweb.guards.sockets import is_from_own_page
from icsweb.guards.tallies import Allowance, forget_the_forgiven

RIGHT = "password"


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """Stands still, until a test moves it."""
    now = [timezone.now()]
    monkeypatch.setattr(timezone, "now", lambda: now[0])
    return lambda **span: now.__setitem__(0, now[0] + timedelta(**span))


def at(address):
    return Client(REMOTE_ADDR=address)


def sign_in(client, password, username="admin", **request):
    body = {"username": username, "password": password}
    return client.post("/api/v1/sign-in", body, "application/json", **request)


def log_in(client, password):
    return client.post("/admin/login/", {"username": "admin", "password": password})


def join(client, code):
    return client.post("/api/v1/join", {"code": code, "name": "Test"}, "application/json")


def use_up(client):
    return [sign_in(client, "wrong").status_code for _ in range(11)]


def test_ten_wrong_passwords_bring_a_wait_that_more_tries_do_not_lengthen(admin_user, clock):
    client = at("192.168.1.9")
    assert use_up(client) == [401] * 10 + [429]
    clock(seconds=18)
    for password in ("wrong", RIGHT):
        refused = sign_in(client, password)
        assert (refused.status_code, refused["Retry-After"]) == (429, "42")
        assert refused.json() == {
            "code": "too_many_guesses",
            "message": "Too many wrong tries. Wait 42 seconds, then try again.",
        }
    clock(seconds=42)
    assert sign_in(client, RIGHT).status_code == 200


def test_the_admins_login_shares_the_count_and_says_how_long_to_wait(admin_user, clock):
    client = at("192.168.1.9")
    assert {log_in(client, "wrong").status_code for _ in range(10)} == {200}
    refused = log_in(client, RIGHT)
    assert (refused.status_code, "Wait 60 seconds" in refused.text) == (429, True)
    assert client.get("/admin/").status_code == 302
    assert sign_in(client, RIGHT).status_code == 429
    clock(seconds=60)
    log_in(client, RIGHT)
    assert client.get("/admin/").status_code == 200


def test_right_passwords_cost_nothing(admin_user):
    client = at("192.168.1.9")
    for _ in range(12):
        client.cookies.clear()
        assert sign_in(client, RIGHT).status_code == 200


def test_a_guesser_shuts_out_neither_another_address_nor_a_known_browser_at_its_own(admin_user):
    known = at("192.168.1.9")
    sign_in(known, RIGHT)
    guesser = at("192.168.1.9")
    for _ in range(6):
        use_up(guesser)
    assert sign_in(at("192.168.1.9"), RIGHT).status_code == 429
    assert sign_in(at("192.168.1.10"), RIGHT).status_code == 200
    assert sign_in(known, RIGHT).status_code == 200
    assert use_up(known) == [401] * 10 + [429]


def test_being_known_for_one_account_is_no_help_with_another(admin_user, django_user_model):
    django_user_model.objects.create_user("other", password=RIGHT)
    client = at("192.168.1.9")
    sign_in(client, RIGHT, "other")
    assert passwords.COOKIE in client.cookies
    use_up(at("192.168.1.9"))
    assert sign_in(client, RIGHT).status_code == 429


def test_many_addresses_share_an_accounts_allowance_but_the_laptop_stays_open(admin_user):
    guesser = Client()
    answers = [sign_in(guesser, "wrong", REMOTE_ADDR=f"10.0.0.{n}").status_code for n in range(51)]
    assert answers == [401] * 50 + [429]
    assert sign_in(at("10.0.1.1"), RIGHT)["Retry-After"] == "15"
    assert sign_in(at("127.0.0.1"), RIGHT).status_code == 200


def test_an_ipv6_network_counts_as_one_address(admin_user):
    use_up(at("fd00::1"))
    assert sign_in(at("fd00::2"), "wrong").status_code == 429
    assert sign_in(at("fd00:0:0:1::1"), "wrong").status_code == 401


def test_a_clock_set_back_shuts_nobody_out_and_old_tallies_go(admin_user, clock):
    use_up(at("192.168.1.9"))
    clock(days=-1)
    assert sign_in(at("192.168.1.9"), "wrong").status_code == 401
    forget_the_forgiven()
    assert Tally.objects.count() == 2
    clock(minutes=2)
    forget_the_forgiven()
    assert Tally.objects.count() == 0


def test_200_tablets_behind_one_address_each_mistype_and_join(incident):
    client, code = at("192.168.1.1"), incident.join_codes.create().code
    for n in range(200):
        assert join(client, code).status_code == 200
        assert join(client, f"WRONG{n}").status_code == 404
    assert join(client, "WRONG").status_code == 429


def test_a_guesser_of_codes_waits_while_a_code_in_use_there_still_admits(
    incident, clock, monkeypatch
):
    monkeypatch.setattr(join_codes, "PER_SOURCE", Allowance(3, timedelta(seconds=2)))
    in_use, unused = incident.join_codes.create(), incident.join_codes.create()
    client = at("192.168.1.1")
    join(client, in_use.code)
    assert [join(client, "WRONG").status_code for _ in range(4)] == [404, 404, 404, 429]
    assert "Wait 2 seconds" in join(client, unused.code).json()["message"]
    assert join(client, str(in_use).lower()).status_code == 200
    assert join(at("192.168.1.2"), unused.code).status_code == 200
    clock(seconds=2)
    assert join(client, unused.code).status_code == 200


@pytest.mark.parametrize(
    ("scheme", "host", "origin", "is_taken"),
    [
        ("wss", "post.lan:8443", "https://post.lan:8443", True),
        ("ws", "post.lan:8000", "http://post.lan:8000", True),
        ("ws", "post.lan:8000", None, True),
        ("ws", "inner:8000", "https://ics.example.org", True),
        ("wss", "post.lan:8443", "http://post.lan:8443", False),
        ("wss", "post.lan:8443", "https://post.lan:9443", False),
        ("wss", "post.lan:8443", "https://elsewhere.example", False),
        ("wss", "post.lan:8443", "null", False),
        ("wss", "post.lan:8443", "", False),
        ("ws", "rebound.example", "http://rebound.example", False),
    ],
)
def test_a_socket_is_for_the_servers_own_pages(settings, scheme, host, origin, is_taken):
    settings.ALLOWED_HOSTS = ["post.lan"]
    settings.CSRF_TRUSTED_ORIGINS = ["https://ics.example.org"]
    headers = [(b"host", host.encode())]
    if origin is not None:
        headers.append((b"origin", origin.encode()))
    assert is_from_own_page({"scheme": scheme, "headers": headers}) is is_taken


@pytest.mark.parametrize(
    "path",
    ["/", "/sw.js", "/static/admin/js/core.js", "/admin/login/", "/api/v1/incidents", "/nowhere"],
)
def test_every_response_has_the_policy(client, db, path):
    headers = client.head(path).headers
    policy = dict(each.split(" ", 1) for each in headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == policy["base-uri"] == "'none'"
    assert policy["script-src"] == policy["style-src"] == policy["connect-src"] == "'self'"
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert headers["Referrer-Policy"] == headers["Cross-Origin-Resource-Policy"] == "same-origin"
    assert "Access-Control-Allow-Origin" not in headers


def test_a_form_without_its_token_gets_a_page_that_the_policy_allows(db):
    refused = Client(enforce_csrf_checks=True).post("/admin/login/")
    assert (refused.status_code, "Nothing was saved" in refused.text) == (403, True)
    assert "<style" not in refused.text


@pytest.mark.parametrize(
    ("logged", "shown"),
    [
        ('"GET /sms/1?id=2&secret=hush HTTP/1.1" 200', '"GET /sms/1?[hidden] HTTP/1.1" 200'),
        ("Not Found: /sms/1&secret=hush", "Not Found: /sms/1&secret=[hidden]"),
        ("Not Found: /#/join/HUSH", "Not Found: /#/join/[hidden]"),
        ("url 'https://a:hush@h/t?key=hush'", "url 'https://[hidden]@h/t?[hidden]'"),
        ("Is it there? Not Found: /a", "Is it there? Not Found: /a"),
    ],
)
def test_a_logged_address_loses_its_secrets(logged, shown):
    assert Formatter().format(logging.makeLogRecord({"name": "any", "msg": logged})) == shown


def test_so_does_the_access_log_of_uvicorn_run_by_hand(caplog):
    logging.getLogger("uvicorn.access").warning("%s %d", "/sms/1?secret=hush", 200)
    assert caplog.messages == ["/sms/1?[hidden] 200"]
