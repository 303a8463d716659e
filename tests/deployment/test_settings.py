"""`check --deploy`, the reason for each check that is silenced, and settings that are wrong."""

import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.core.management.base import SystemCheckError
from django.test import Client

from icsweb import stores
from tests.deployment.services import free_port
from tests.server_process import Server

BEHIND_A_PROXY = {"ICSWEB_ADDRESS": "https://ics.example.org", "ICSWEB_PROXIES": "127.0.0.1"}


@pytest.fixture
def deploy(monkeypatch, settings):
    """Takes up the settings that these variables give."""

    def with_variables(variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        for name, value in runpy.run_path(
            stores.__file__.replace("stores.py", "settings.py")
        ).items():
            if name.startswith(("SECURE_", "SILENCED_", "ALLOWED_", "APP_", "PROXIES", "CSRF_")):
                setattr(settings, name, value)

    return with_variables


@pytest.mark.parametrize(
    ("variables", "silenced"),
    [({}, "W002 W004 W008 W012 W016"), (BEHIND_A_PROXY, "W002 W005 W008 W012 W016 W021")],
)
def test_check_deploy_is_clean(deploy, settings, variables, silenced):
    deploy(variables)
    call_command("check", deploy=True, fail_level="DEBUG")
    assert sorted(each[-4:] for each in settings.SILENCED_SYSTEM_CHECKS) == silenced.split()


def test_check_deploy_is_not_clean_for_an_address_without_https(deploy):
    deploy({"ICSWEB_ADDRESS": "http://ics.example.org"})
    with pytest.raises(SystemCheckError, match=r"(?s)W004.*W008.*W012.*W016"):
        call_command("check", deploy=True, fail_level="WARNING")


def test_what_the_silenced_checks_ask_for_is_done_all_the_same(deploy, admin_user):
    deploy(BEHIND_A_PROXY)
    client = Client(REMOTE_ADDR="192.0.2.7", headers={"Host": "ics.example.org"})
    form = {"username": "admin", "password": "password"}
    assert client.post("/admin/login/", form).json()["code"] == "plain_http"
    page = client.get("/admin/", headers={"Accept": "text/html"})
    assert page["Location"] == "https://ics.example.org/"
    signed_in = client.post("/admin/login/", form, secure=True)
    assert [signed_in.cookies[each]["secure"] for each in ("sessionid", "csrftoken")] == [True] * 2
    for response in (signed_in, client.get("/static/admin/css/base.css", secure=True)):
        assert response["X-Frame-Options"] == "DENY"
        assert response["Strict-Transport-Security"] == "max-age=31536000"


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("DATABASE_URL", "mysql://a:hush@127.0.0.1/icsweb", "must be like postgresql://"),
        ("DATABASE_URL", "postgresql://a:hush@127.0.0.1", "must be like postgresql://"),
        ("DATABASE_URL", "postgresql://a:hush%zz@127.0.0.1/icsweb", "percent-encoded"),
        ("DATABASE_URL", "postgresql://a:x@hush@127.0.0.1/icsweb", "percent-encoded"),
        ("DATABASE_URL", "postgresql://a:hush/x@127.0.0.1/icsweb", "percent-encoded"),
        ("REDIS_URL", "hush@127.0.0.1:6379", "must be like redis://"),
        ("ICSWEB_SECRET_KEY", "hush", "50 or more"),
        ("ICSWEB_LOG", "loud", "debug, info, warning or error"),
    ],
)
def test_a_wrong_setting_is_named_and_its_secret_is_not(deploy, name, value, cause):
    with pytest.raises(ImproperlyConfigured, match=cause) as refusal:
        deploy({name: value})
    assert "hush" not in str(refusal.value)


def test_a_database_url_is_read_as_postgresql_reads_it():
    read = stores.database("postgres://a%40b:p%2Fw@[::1]:6432/ics?sslmode=verify-full", "key")
    wanted = {"USER": "a@b", "PASSWORD": "p/w", "HOST": "::1", "PORT": "6432", "NAME": "ics"}
    assert (read | wanted, read["OPTIONS"]["sslmode"]) == (read, "verify-full")


NOWHERE = f"postgresql://icsweb:hush@127.0.0.1:{free_port()}/icsweb"


@pytest.mark.parametrize(
    ("variables", "options", "cause"),
    [
        ({}, "--workers 2", "needs PostgreSQL"),
        ({"DATABASE_URL": NOWHERE}, "--workers 2", "needs Redis"),
        ({}, "--workers 0", "1 or more"),
        ({"DATABASE_URL": NOWHERE}, "", "Connection refused"),
    ],
)
def test_serve_says_why_it_will_not_start(tmp_path, variables, options, cause):
    server = Server(tmp_path, demo=True)
    server.variables = variables
    refused = server.run("serve", "--port", "0", *options.split())
    assert (refused.returncode, cause in refused.stderr) == (1, True), refused.stderr
    assert "Traceback" not in refused.stderr
    assert "hush" not in refused.stderr
