from copy import deepcopy
from dataclasses import replace

import pytest

from forms.area import read_shape
from forms.exchange.uicds import replies, requests
from forms.exchange.uicds.merging import Sent, merge, outline_of
from forms.exchange.uicds.payload import Record, particulars_of, payload_of, records_in
from forms.exchange.uicds.places import area_of
from tests.uicds.services import NS, node, text
from tests.uicds.stand_in import schema_errors
from tests.uicds.test_payload import FLOOD

DESCRIPTION = "nc:ActivityDescriptionText"
ORGANIZATION = "nc:IncidentJurisdictionalOrganization"


def ours(report=None, observations=("Ours",), **changes):
    record = Record("id/1", observations=observations)
    return payload_of(replace(FLOOD, **changes), report or {"size": 1}, record)


SENT = Sent(outline_of(ours()))


@pytest.fixture
def theirs():
    return ours()


@pytest.fixture
def merged(theirs, recorded):
    def with_ours(payload):
        request = replies.answer_in(
            requests.envelope(requests.create(merge(SENT, payload, theirs).payload))
        )
        assert schema_errors(request) == []
        # Once the core has it, there is nothing more to send.
        assert not merge(Sent(outline_of(payload)), payload, request[0]).is_changed
        return request[0]

    return with_ours


def observations(payload):
    return payload.xpath("nc:IncidentObservationText/text()", namespaces=NS)


def test_with_nobody_else_the_result_is_ours(merged):
    changed = ours({"cost_to_date": 2}, ["New"], name="B", description="C", area=(), reason="")
    assert outline_of(merged(changed)) == outline_of(changed)


def test_an_exercise_that_they_rename_is_still_marked_as_one(theirs, merged):
    theirs.find("nc:ActivityName", NS).text = "Dam failure"
    assert particulars_of(theirs)[0] == replace(FLOOD, name="Dam failure")
    assert text(merged(ours()), "nc:ActivityName") == "EXERCISE: Dam failure"


def test_their_edit_stays_where_we_changed_nothing(theirs, merged):
    theirs.find("nc:ActivityCategoryText", NS).text = "Dam failure"
    result, _ = particulars_of(merged(ours(name="Renamed")))
    assert result == replace(FLOOD, name="Renamed", kind="Dam failure")


def test_where_both_changed_ours_stands_and_theirs_is_kept_as_an_observation(theirs, merged):
    theirs.find("nc:ActivityName", NS).text = "Their name"
    result = merged(ours(name="Our name"))
    assert text(result, "nc:ActivityName") == "EXERCISE: Our name"
    assert observations(result) == ["Ours", "Replaced by icsweb: name: Their name"]


def test_all_that_they_added_outlives_a_change_to_all_of_ours(theirs, merged):
    theirs.find(DESCRIPTION, NS).text += '<b>Shelter:</b> <a href="/s">Arena</a><br/>Bring cots'
    location = theirs.find("nc:IncidentLocation", NS)
    location.find("nc:LocationArea", NS).append(area_of(read_shape("1,2 3"))[0])
    location.append(node("nc:LocationName", "The flats"))
    location.addnext(node("nc:IncidentEvent", node("nc:ActivityName", "Their event")))
    organization = theirs.find(ORGANIZATION, NS)
    organization.insert(0, node("nc:OrganizationAbbreviationText", "CD"))
    organization.addprevious(node(ORGANIZATION, node("nc:OrganizationName", "Their agency")))
    theirs.append(node("nc:IncidentObservationText", "Theirs"))
    theirs.append(node("inc:ExtendedMetadata", "Of 2.0"))
    moved = read_shape("5,6")
    changes = {"description": "Over.", "area": (moved,), "lead_organization": "Province"}
    result = merged(ours({"size": 2}, ["Ours, corrected"], **changes))
    particulars, _ = particulars_of(result)
    assert particulars.description == "Over.\nShelter: Arena\nBring cots"
    assert '<a href="/s">' in text(result, DESCRIPTION)
    assert particulars.area == (moved, read_shape("1,2 3"))
    assert observations(result) == ["Ours, corrected", "Theirs"]
    organizations = [[each.text for each in held] for held in result.findall(ORGANIZATION, NS)]
    assert organizations == [["CD", "Province"], ["Their agency"]]
    assert {"The flats", "Their event", "Of 2.0"} <= set(result.itertext())


def test_what_a_careless_client_left_out_is_put_back(theirs, merged):
    theirs[:] = [node("nc:ActivityName"), node("nc:IncidentObservationText", "Theirs")]
    result = merged(ours())
    assert (particulars_of(result)[0], records_in(result)) == (FLOOD, {"id/1"})
    assert observations(result) == ["Ours", "Theirs"]


def test_a_rewritten_description_stays_and_gets_back_the_mark_of_an_exercise(theirs, merged):
    theirs.find(DESCRIPTION, NS).text = "Their words"
    result = merged(ours())
    assert particulars_of(result)[0].description == "Their words"
    assert "<b>Not an actual incident:</b> EXERCISE" in text(result, DESCRIPTION)


def test_the_figures_of_two_reports_never_mix(theirs, merged):
    theirs[:] = deepcopy(ours({"size": 1, "public_missing_period": 9}))[:]
    result = merged(ours({"size": 1, "public_injured_period": 2}))
    assert "Missing" not in text(result, DESCRIPTION)
    assert "G. Missing, A. This reporting period: 9" in observations(result)[1]


def test_only_the_groups_identification_goes_back(theirs, merged):
    for identifier in ("IG-1", "CAD-44"):
        theirs.insert(0, node("nc:ActivityIdentification", node("nc:IdentificationID", identifier)))
    result = merged(ours(name="Renamed"))
    assert result.xpath("nc:ActivityIdentification/*/text()", namespaces=NS) == ["IG-1"]
    assert "CAD-44" in set(result.itertext())
