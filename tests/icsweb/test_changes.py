"""Changes only, and parts, as a desk sends them to the server."""

from uuid import UUID

from forms.des import Copy, encode
from forms.reference import Lineage, Stamp, reference_of
from forms.relay import channel_named, split
from tests.icsweb.field import string_of

LOG = {"activities": [{"id": "1", "activity": "One"}, {"id": "2", "activity": "Two"}]}


def changes(first, number, base, *rows):
    reference = reference_of(UUID(first["form_id"]))
    values = {"activities": [{"id": row_id, "activity": text} for row_id, text in rows]}
    return encode(
        Copy("214", values, reference, Lineage(Stamp("", number)), "exercise", Stamp("", base))
    ).string


def activities(desk):
    return [row["activity"] for row in desk.form()["values"]["activities"]]


def test_changes_edit_their_rows_in_place_and_add_theirs_at_the_end(tablet, desk):
    first = tablet.begin("214", {})
    desk.hear(string_of(first, LOG))
    desk.hear(changes(first, 2, 1, ("2", "Two, mended"), ("3", "Three")))
    assert (activities(desk), desk.form()["conflicts"]) == (["One", "Two, mended", "Three"], [])


def test_changes_wait_for_their_base_and_are_filed_when_it_comes(tablet, desk):
    first = tablet.begin("214", {})
    desk.hear(changes(first, 3, 2, ("4", "Four")))
    desk.hear(changes(first, 2, 1, ("3", "Three")))
    assert (desk.forms(), desk.states()) == ([], ["waiting"] * 2)
    desk.hear(string_of(first, LOG))
    assert (activities(desk), desk.states()) == (["One", "Two", "Three", "Four"], ["filed"] * 3)


def test_a_sync_releases_held_changes_too(tablet, desk):
    first = tablet.begin("214", {"activities/1/order": 1, "activities/1/activity": "One"})
    desk.hear(changes(first, 2, 1, ("2", "Two")))
    tablet.push(first)
    assert activities(desk) == ["One", "Two"]


def test_a_desks_parts_are_held_until_it_sends_the_string_that_it_joined(desk):
    string = "213{26~" + "Water is rising at the bridge. " * 4 + "}"
    parts = [
        desk.hear(part) for part in split(string, channel_named("sms"), readable=True, spare=1)
    ]
    assert (desk.forms(), set(desk.states())) == ([], {"part"})
    desk.hear(string, part_ids=[part["id"] for part in parts])
    desk.hear("QXA 7K3M9QX")
    desk.hear("QXA 7K3M9QX", is_outgoing=True)
    assert (len(desk.forms()), desk.states()) == (
        1,
        ["joined"] * len(parts) + ["filed", "noted", "sent"],
    )
