import pytest

from forms.exchange.errors import ExchangeError
from forms.exchange.uicds.payload import payload_of
from forms.exchange.xml import parse
from icsweb.uicds.client import Client
from icsweb.uicds.models import Core
from icsweb.uicds.troubles import TroubleError
from tests.uicds.services import node
from tests.uicds.stand_in import PASSWORD, USERNAME, XML, StandIn
from tests.uicds.steps import both_generations
from tests.uicds.test_payload import FLOOD


@pytest.fixture
def soap(stand_in):
    with Client(Core(address=stand_in.address, username=USERNAME, password=PASSWORD)) as client:
        yield client


@both_generations
def test_the_guides_way_through_the_work_product_service(soap):
    assert soap.closed_incidents() == []
    created = soap.create(payload_of(FLOOD))
    updated = soap.update(created.identification, soap.get(created.identification).payload)
    assert soap.current_version(created.identifier).identification == updated.identification
    with pytest.raises(TroubleError, match="cannot be archived"):
        soap.archive_product(updated.identification)
    closed = soap.close_product(updated.identification)
    other = soap.create(payload_of(FLOOD))
    soap.close(other.group)
    assert set(soap.closed_incidents()) == {created.group, other.group}
    soap.archive_product(closed.identification)
    assert soap.find(created.identifier) is None


def test_an_alert_is_passed_on_if_it_is_cap_1_1(soap, recorded):
    [alert] = parse((recorded / "Alert.xml").read_bytes()).iter("{*}alert")
    assert soap.create_from_cap(alert).name == alert.findtext("{*}info/{*}event").strip()
    with pytest.raises(ExchangeError, match=r"CAP 1\.1"):
        soap.create_from_cap(node("nc:alert"))


def test_a_recorded_reply_is_taken_over_http(soap, stand_in, recorded):
    reply = (recorded / "6.5-CreateIncidentResponse.xml").read_bytes()
    stand_in.next("CreateIncident", (200, XML, reply))
    assert soap.create(payload_of(FLOOD)).group == "IG-9170727f-662d-4873-be66-bb0daee10b16"


def test_the_stand_in_refuses_what_the_schemas_refuse(soap, stand_in, recorded):
    request = parse((recorded / "6.4-CreateIncidentRequest.xml").read_bytes())
    with pytest.raises(TroubleError, match="2012-22-08"):
        soap.create(request.find(".//{*}Incident"))
    stand_in.invalid.clear()


def test_a_proxy_in_the_environment_is_not_used(soap, stand_in, monkeypatch):
    proxy = StandIn("1.2").start()
    for name in ("http_proxy", "HTTP_PROXY", "ALL_PROXY"):
        monkeypatch.setenv(name, f"http://127.0.0.1:{proxy.port}")
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    try:
        assert (soap.incidents(), stand_in.asked) == ([], ["GetIncidentList"])
    finally:
        proxy.stop()
