"""flmsg's files into and out of an incident."""

from forms.values import content_of
from tests.forms.flmsg_files import compressed, full, heading, lines, read_one, saved, wrapped
from tests.forms.flmsg_files import export as written
from tests.icsweb.test_exchange import bring, export

BOXES = {"nam": "Flood", "chan00": "Côte", "rxfq00": "146.5200", "cnty": "King"}


def test_a_form_bare_wrapped_and_compressed_is_one_form_and_goes_out_again(tablet):
    bare = saved("205", BOXES, "20262405120000")
    relayed = wrapped(heading("205", "20262505090000") + compressed(lines(BOXES)))
    outcomes = [bring(tablet, each)["outcome"] for each in (bare, wrapped(bare), relayed)]
    assert outcomes == ["filed", "repeat", "repeat"]
    values = content_of(tablet.form()["values"])
    assert values["code_899"] == "County: King"
    back = read_one(export(tablet, "flmsg")).copy
    assert (back.values, back.mode) == (values, "exercise")


def test_a_wrong_checksum_or_mode_is_refused_by_name(tablet):
    altered = wrapped(saved("205", BOXES)).replace(b"146.52", b"146.55")
    assert "fails its checksum" in str(bring(tablet, altered, 422))
    [actual] = written("213", {"message": "Evacuate"}, "actual")
    assert "marked actual" in str(bring(tablet, actual.content, 422))


def test_pages_that_come_one_by_one_in_any_order_are_one_form(tablet):
    log = full("214", 35)
    first, second, third = written("214", log)
    assert "Not here yet: page 1, 2" in str(bring(tablet, wrapped(third.content))["notes"])
    outcomes = [bring(tablet, each.content)["outcome"] for each in (first, third, second)]
    assert outcomes == ["filed", "repeat", "filed"]
    assert content_of(tablet.form()["values"]) == log


def test_a_reply_written_in_flmsg_joins_its_213(tablet):
    asked = {"to": "Logistics", "fm": "Shelter", "sb": "Cots", "d1": "2026-05-24", "mg": "Send 20"}
    bring(tablet, saved("213", asked))
    bring(tablet, wrapped(saved("213", asked | {"rp": "On their way"})))
    assert tablet.form()["values"]["reply"] == "On their way"


def test_an_export_that_comes_back_over_the_air_is_its_own_form(tablet):
    # What the export leaves out would otherwise make it a different form.
    bring(tablet, saved("206", {"nam": "Flood", "hname0": "General", "ward": "East"}))
    assert bring(tablet, wrapped(export(tablet, "flmsg")))["outcome"] == "repeat"
    assert tablet.form()["values"]["code_899"] == "ward: East"
