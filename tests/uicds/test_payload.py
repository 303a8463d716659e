from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import lxml.html
import pytest
from lxml import etree

from forms.area import Shape, read_shape
from forms.catalogue import catalogue
from forms.exchange.errors import ExchangeError
from forms.exchange.particulars import Particulars
from forms.exchange.uicds import create_request, replies
from forms.exchange.uicds.page import page_of
from forms.exchange.uicds.payload import Record, particulars_of, payload_of
from forms.exchange.xml import parse
from tests.uicds.services import NS, text
from tests.uicds.stand_in import schema_errors

FLOOD = Particulars(
    name="Cedar Creek",
    mode="exercise",
    number="EX-7",
    kind="Flood",
    description="Depth <2 m & rising.\nRoad closed.",
    started_at=datetime(2025, 4, 23, 16, tzinfo=UTC),
    address="1 Mill Road",
    area=(read_shape("49.1,-123.2 5"), read_shape("49,-123 49.5,-123 49.5,-122.5")),
    lead_organization="County & District",
    reason="Snowmelt",
    disposition="Receded",
)
HOSTILE = "</b><script>alert(1)</script> & ]]> \x07\ud800"


def incident_in(envelope):
    return etree.fromstring(envelope).find("soap:Body/*/inc:Incident", NS)


def test_all_that_an_incident_has_is_valid_and_reads_back(recorded):
    part = (replace(FLOOD, name="Slide"), Record("2", True, FLOOD.started_at))
    payload = payload_of(FLOOD, {"size": 3}, Record("1", False, None, [part], ["09:30 Closed"]))
    assert schema_errors(replies.answer_in(create_request(FLOOD))) == []
    request = etree.Element(f"{{{NS['ims']}}}CreateIncidentRequest")
    request.append(payload)
    assert schema_errors(request) == []
    assert particulars_of(payload) == (FLOOD, [])


def test_all_that_is_missing_is_named():
    with pytest.raises(
        ExchangeError, match=r"a name, a kind, a start .*, a location .* and a desc"
    ):
        create_request(Particulars(" "))


@pytest.mark.parametrize(
    ("point", "sent"),
    [
        ((38.29722, -77.29722), ["38.29722", "-77.29722"]),
        ((48.5, 2.25), ["48.5", "2.25"]),
        ((-27.5, 153.5), ["-27.5", "153.5"]),
        ((-33.45, -70.66), ["-33.45", "-70.66"]),
        ((-0.5, -0.00001), ["-0.5", "-0.00001"]),
        ((-90, 180), ["-90", "-180"]),
    ],
)
def test_a_position_is_signed_degrees_with_no_minutes_or_seconds(recorded, point, sent):
    envelope = create_request(replace(FLOOD, area=(Shape(points=(point,), radius_km=1.609344),)))
    assert schema_errors(replies.answer_in(envelope)) == []
    values = incident_in(envelope).xpath(
        ".//nc:AreaCircularRegion//*[not(*)]/text()", namespaces=NS
    )
    assert values == [sent[0], "0", "0", sent[1], "0", "0", "1", "SMI"]


@pytest.mark.parametrize(
    ("parts", "degrees"),
    [(("-0", "30", "0"), -0.5), (("0", "-30", "0"), -0.5), (("-27", "30", "36"), -27.51)],
)
def test_anothers_minutes_and_seconds_keep_their_sign(parts, degrees):
    payload = payload_of(FLOOD)
    for element, part in zip(
        payload.find(".//nc:GeographicCoordinateLatitude", NS), parts, strict=True
    ):
        element.text = part
    assert particulars_of(payload)[0].area[0].points == ((degrees, -123.2),)


def test_a_position_that_cannot_be_read_is_told_and_the_rest_kept():
    payload = payload_of(FLOOD)
    payload.find(".//nc:LatitudeDegreeValue", NS).text = "NaN"
    particulars, [warning] = particulars_of(payload)
    assert (particulars.area, "position" in warning) == (FLOOD.area[1:], True)


def test_the_209_goes_as_names_and_values_with_users_text_escaped(recorded):
    report = {
        "size": 12.5,
        "size_unit": "<ha>",
        "public_fatalities_period": 0,
        "public_injured_period": 3,
        "public_injured_is_estimate": True,
        "significant_events": HOSTILE,
        "agencies": [{"resources": [{"personnel": 5}], "additional_personnel": 2}],
    }
    envelope = create_request(replace(FLOOD, description=HOSTILE, kind="Farmer's field"), report)
    assert schema_errors(replies.answer_in(envelope)) == []
    assert text(incident_in(envelope), "nc:ActivityCategoryText") == "Farmer’s field"
    shown = lxml.html.fragment_fromstring(
        text(incident_in(envelope), "nc:ActivityDescriptionText"), create_parent=True
    )
    assert {each.tag for each in shown.iterdescendants()} == {"b", "br"}
    pairs = {name.text.split(", ", 1)[-1]: name.tail.strip() for name in shown.iter("b")}
    assert pairs["Not an actual incident:"] == "EXERCISE"
    assert pairs["Size:"] == "12.5 <ha>"
    assert pairs["D. Fatalities, A. This reporting period:"] == "0"
    assert pairs["E. With injuries or illness, Estimated:"] == "Yes"
    assert pairs["Total personnel:"] == "7"


def test_a_total_with_a_term_that_is_no_number_is_not_given_as_a_lower_one():
    agencies = [{"additional_personnel": 2}, {"additional_personnel": "about 40"}]
    payload = payload_of(FLOOD, {"agencies": agencies})
    assert "Total personnel:</b> ? <br />" in text(payload, "nc:ActivityDescriptionText")


def test_every_recorded_response_is_read(recorded):
    answers = {
        path.name.split("-")[0]: replies.answer_in(path.read_bytes())
        for path in recorded.glob("*Response.xml")
    }
    read = {
        section: (
            getattr(replies.status_in(answer), "word", None),
            [(each.identification.version, each.is_active) for each in replies.products_in(answer)],
        )
        for section, answer in answers.items()
    }
    assert read == {
        "6.5": ("Accepted", [("1", True)]),
        "8.2": (None, [("2", True)]),
        "9.2": ("Accepted", [("2", True)]),
        "10.2.2": ("Accepted", [("4", False)]),
        "10.2.4": ("Accepted", []),
        "11.2": ("Accepted", []),
        "18.3": ("Accepted", [("1", True)]),
    }
    [product] = replies.products_in(answers["8.2"])
    assert product.identification.checksum == "Fri Oct 05 08:49:24 MDT 2012:2:2:1432722505"
    assert (product.group[:11], product.kind) == ("IG-9170727f", "TEST")
    particulars, [warning] = particulars_of(product.payload)
    assert particulars.name == product.name == "Test Incident - UPDATE"
    assert str(particulars.area[0]) == "38.29722222,-77.29722222 1.609344"
    assert "2012-22-08" in warning


def test_other_systems_incidents_are_read(recorded):
    def read(name):
        return particulars_of(parse((recorded / name).read_bytes()), ZoneInfo("America/New_York"))[
            0
        ]

    flood, threat = read("Incident.xml"), read("RobZ-create-incident.xml")
    assert flood.address == "4001, North Fairfax Drive, Arlington, VA, US, 22203"
    assert flood.started_at == datetime(2009, 10, 14, 13, 55, 22, tzinfo=UTC)
    assert len(flood.area[0].points) == 4
    assert (threat.kind, str(threat.area[0])) == ("Bomb Threat", "34.1038,-80.169475")
    [product] = replies.products_in(parse((recorded / "WorkProduct1.xml").read_bytes()))
    assert particulars_of(product.payload)[0].started_at.year == 2010


def test_a_page_gives_every_value_in_words_and_as_text():
    values = {
        "incident_name": HOSTILE,
        "prepared_by_position": "SUL",
        "report_version": ["initial", "final"],
        "agencies": [{"id": "1", "agency": "Forêt", "resources": [{"kind": "Pump"}], "x": "Odd"}],
        "code_900": "Lot 4",
    }
    content = page_of(catalogue()["209"], values, title="<T>", added=[("code_900", "Site")])
    shown = lxml.html.fromstring(content)
    assert shown.findall(".//script") == []
    for words in ("<script>", "Situation Unit Leader", "Initial, Final", "Forêt", "Pump", "Odd"):
        assert words in shown.text_content()
    assert "Site: Lot 4" in shown.text_content()


@pytest.mark.parametrize(
    "value",
    [True, 10**400, 1e308, "x\0", [1, None], [{"resources": 3}], {"lat": {}, "lon": [], "from": 1}],
    ids=lambda value: type(value).__name__,
)
def test_values_of_the_wrong_type_are_still_written(value):
    values = dict.fromkeys((field.key for field in catalogue()["209"].fields), value)
    assert incident_in(create_request(FLOOD, values)) is not None
    assert b"<h1>209</h1>" in page_of(catalogue()["209"], values, title="209")
