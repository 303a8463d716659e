"""Ways in which a shift can end badly, each in as few steps as show it."""

import pytest

from icsweb.incidents.actions import merge_incident
from icsweb.incidents.models import Incident
from icsweb.records.models import SetAside
from icsweb.sync.set_aside import file_set_aside
from tests.faults.shift import DATED
from tests.icsweb.field import Tablet

MESSAGE = {**DATED, "to_name": "Crew", "message": "Go"}


@pytest.fixture
def author(post):
    return post.device("Author")


@pytest.fixture
def desk(post):
    return post.device("Desk", "radio")


def radio(device, form_id, profile="full"):
    return device.radio(form_id, {"profile": profile})["string"]


def write(device, form_id=None, **changes):
    form_id = form_id or device.form()["id"]
    device.type(form_id, changes)
    device.send(form_id)


def the_form(post):
    post.settle()
    [form] = post.forms()
    assert not post.incident.set_aside.exists()
    for device in post.devices:
        assert device.form()["id"] == str(form.uuid)
    return form


def choices(form):
    return {each["path"]: {one["value"] for one in each["choices"]} for each in form.conflicts}


def test_after_a_restore_a_new_revision_is_not_filed_ahead_of_those_that_were_lost(post, author):
    backup = post.back_up()
    author.send(author.begin("213", MESSAGE))
    author.sync()
    post.restore(backup)
    write(author, subject="Later")
    author.start_syncing()
    while author.request:
        author.get(post.serve(*author.request))
        assert author.form()["cells"]["message"] == "Go"
        assert all("message" in form.values for form in post.forms())
    assert the_form(post).values["subject"] == "Later"


def test_a_value_pulled_under_an_unsent_one_does_not_count_as_seen(post, author, desk):
    author.send(author.begin("213", MESSAGE))
    post.settle()
    write(desk, message="Stay")
    desk.sync()
    author.start_syncing()
    write(author, message="Go north")
    author.finish()
    assert (author.form()["cells"]["message"], author.form()["conflicts"]) == ("Go north", [])
    write(author, message="Go south")
    assert choices(the_form(post)) == {"message": {"Stay", "Go south"}}


def test_writing_in_two_copies_of_a_form_keeps_both_values_when_they_unite(post, author, desk):
    author.send(form_id := author.begin("213", MESSAGE))
    author.sync()
    desk.hear(radio(author, form_id, "standard"))
    desk.sync()
    [copy_id] = {form["id"] for form in desk.forms()} - {form_id}
    write(desk, copy_id, reply="Yes")
    write(desk, form_id, subject="Route")
    write(desk, form_id, reply="No")
    assert choices(the_form(post)) == {"reply": {"Yes", "No"}}


def test_the_reference_of_a_copy_still_leads_to_its_form_once_they_are_one(post, author, desk):
    desk.hear(radio(author, author.begin("213", MESSAGE), "standard"))
    desk.sync()
    desk.type(copy_id := desk.form()["id"], {"reply": "Done"})
    reply = radio(desk, copy_id)
    author.sync()
    author.hear(reply)
    assert author.form()["cells"]["reply"] == "Done"
    author.sync()
    assert the_form(post).values["reply"] == "Done"


@pytest.mark.parametrize("is_reply_first", [True, False])
def test_a_reply_finds_its_form_after_a_restore_has_lost_the_text_message(
    post, author, desk, is_reply_first
):
    backup = post.back_up()
    post.text(radio(author, author.begin("213", MESSAGE), "standard"), "SM1")
    desk.sync()
    write(desk, reply="Done")
    post.restore(backup)
    (desk if is_reply_first else author).sync()
    assert the_form(post).values.items() >= {"message": "Go", "reply": "Done"}.items()


def test_a_desk_that_passes_on_a_standard_string_is_not_taken_for_its_author(post, author, desk):
    string = radio(author, author.begin("213", MESSAGE), "standard")
    desk.hear(string)
    desk.sync()
    assert radio(desk, desk.form()["id"], "standard") == string
    desk.sync()
    assert not the_form(post).is_provisional


def test_a_responder_learns_that_a_restored_server_knows_a_form_by_another_id(post, author):
    crew, backup = post.device("Crew", "responder"), post.back_up()
    string = radio(author, author.begin("213", MESSAGE))
    post.settle()
    write(crew, reply="Going")
    post.restore(backup)
    post.text(string, "SM1")
    crew.sync()
    assert the_form(post).values["reply"] == "Going"


def test_a_responder_gets_their_own_form_back_though_others_and_a_copy_came_first(post, desk):
    crew, backup = post.device("Crew", "responder"), post.back_up()
    crew.send(crew.begin("214", {**DATED, "name": "Crew"}))
    post.settle()
    post.restore(backup)
    write(desk, prepared_by="Desk")
    post.text(radio(desk, desk.form()["id"], "standard"), "SM1")
    desk.sync()
    assert the_form(post).author == "Crew"


def test_a_responder_who_heard_a_copy_as_a_repeat_still_reads_it_once_its_form_comes(
    post, author, desk
):
    crew = post.device("Crew", "responder")
    string = radio(author, author.begin("214", {**DATED, "name": "Engine 3"}))
    for hearer in (desk, crew):
        hearer.hear(string)
        hearer.sync()
    write(crew, prepared_by="Crew")
    author.sync()
    assert the_form(post).values["prepared_by"] == "Crew"
    assert crew.form()["cells"]["name"] == "Engine 3"


def test_a_responder_who_never_pulled_their_form_learns_that_it_was_taken_for_a_copy(post, desk):
    crew, backup = post.device("Crew", "responder"), post.back_up()
    string = radio(crew, crew.begin("214", {**DATED, "name": "Crew"}))
    crew.start_syncing()
    post.serve(*crew.request)
    crew.get(None)
    desk.sync()
    post.restore(backup)
    post.text(string, "SM1")
    write(desk, prepared_by="Desk")
    desk.sync()
    assert the_form(post).author == "Crew"


def test_after_a_restore_a_decision_may_come_before_its_transmission(post, author, desk):
    backup = post.back_up()
    desk.hear("213{26~Kept for later}", "keep")
    post.settle()
    author.decide(author.log()[0]["id"], "file")
    post.restore(backup)
    author.sync()
    assert the_form(post).values == {"message": "Kept for later"}
    assert [each["state"] for each in desk.log()] == ["filed"]


@pytest.mark.parametrize("is_carrier_first", [True, False])
def test_a_draft_carried_in_a_file_and_sent_from_both_devices_is_one_form(
    post, desk, is_carrier_first
):
    crew = post.device("Crew", "responder")
    form_id = crew.begin("214", {**DATED, "activities": [{"activity": "Dug"}]})
    desk.open_file(crew.save_file())
    desk.take_over_drafts()
    write(desk, name="Finished at the desk")
    write(crew, name="Finished in the field")
    (desk if is_carrier_first else crew).sync()
    [first] = post.forms()
    assert (first.is_provisional, first.author) == (False, "Desk" if is_carrier_first else "Crew")
    form = the_form(post)
    assert (str(form.uuid), len(form.values["activities"])) == (form_id, 1)
    assert choices(form) == {"name": {"Finished at the desk", "Finished in the field"}}


def test_a_dated_standard_string_filed_in_two_incidents_is_one_form_when_they_merge(post, author):
    log = {**DATED, "activities": [{"time": "08:30", "activity": "Dug"}]}
    string = radio(author, author.begin("214", log), "standard")
    other = Incident.objects.create(name=post.incident.name, mode="exercise", time_zone="UTC")
    for incident in (post.incident, other):
        Tablet(incident).hear(string)
    merge_incident(other, into=post.incident)
    [form] = post.forms()
    assert len(form.values["activities"]) == 1
    write(author, **{"activities/1/activity": "Dug and filled"})
    form = the_form(post)
    assert [row["activity"] for row in form.values["activities"]] == ["Dug and filled"]
    assert form.conflicts == []


def test_a_draft_that_a_responder_finishes_in_a_form_they_cannot_read_waits_for_an_admin(
    post, author
):
    crew = post.device("Crew", "responder")
    form_id = author.begin("214", {**DATED, "name": "Engine 3"})
    crew.open_file(author.save_file())
    crew.take_over_drafts()
    author.send(form_id)
    author.sync()
    write(crew, prepared_by="Crew")
    write(crew, name="Engine 4")
    post.settle()
    [note, _] = author.ask("board")["picture"]["set_aside"].values()
    assert (note["sender"], "waits for an admin" in note["cause"]) == ("Crew", True)
    assert crew.outbox() == [["revisions", "set_aside", [note["cause"]]]] * 2
    assert crew.form()["cells"]["prepared_by"] == "Crew"

    entry = post.incident.set_aside.latest("pk")
    for _ in range(2):
        file_set_aside(entry)
    assert {each.cause for each in post.incident.set_aside.all()} == {SetAside.FILED}
    assert author.ask("board")["picture"]["set_aside"] == {}
    [form] = post.forms()
    assert (form.values["prepared_by"], choices(form)) == (
        "Crew",
        {"name": {"Engine 3", "Engine 4"}},
    )
    post.settle()
    assert (crew.outbox(), crew.form()["conflicts"]) == ([], author.form()["conflicts"])


def test_a_reply_to_a_lost_copy_finds_its_form_though_its_writer_wrote_again_blind(
    post, author, desk
):
    backup = post.back_up()
    post.text(radio(author, author.begin("213", MESSAGE), "standard"), "SM1")
    desk.sync()
    write(desk, reply="Done")
    post.restore(backup)
    desk.sync()
    # The restored server has only the reply, so this revision has seen nobody else's.
    write(desk, reply="Done at 0900")
    desk.sync()
    assert the_form(post).values.items() >= {"message": "Go", "reply": "Done at 0900"}.items()


def disputed(post, author, desk, form, values, path):
    """Gives the form's id, and a device that has only heard of it, by one value of a conflict."""
    hearer = post.device("Hearer")
    author.send(form_id := author.begin(form, values))
    for device in (author, desk):
        device.sync()
    write(author, **{path: "North"})
    write(desk, **{path: "South"})
    for device in (author, desk, author):
        device.sync()
    hearer.hear(radio(author, form_id))
    assert hearer.form()["conflicts"] == []
    return form_id, hearer


@pytest.mark.parametrize("way", ["sync", "text", "draft", "put by", "twice"])
def test_whoever_heard_one_value_of_a_conflict_does_not_replace_the_other(post, author, desk, way):
    carrier = post.device("Carrier")
    form_id, hearer = disputed(post, author, desk, "213", MESSAGE, "message")
    hearer.type(hearer.form()["id"], {"message": "East", "to_name": "Boat 2"})
    if way == "put by":
        carrier.open_file(hearer.save_file())
        carrier.take_over_drafts()
        hearer.discard(hearer.form()["id"])
        hearer = carrier
    if way == "draft":
        hearer.sync()
    string = radio(hearer, hearer.form()["id"])
    if way == "text":
        post.text(string, "SM1")
        assert choices(post.forms()[0]) == {"message": {"North", "South", "East"}}
    if way == "twice":
        write(hearer, message="West")
    form = the_form(post)
    assert choices(form).keys() == {"message"}
    assert choices(form)["message"] >= {"North", "South", "East"}
    assert form.values["to_name"] == "Boat 2"

    hearer.send_changes(form_id, {"message": "South"})
    form = the_form(post)
    assert (form.values["message"], form.conflicts) == ("South", [])


def test_whoever_heard_one_value_of_a_conflict_does_not_remove_its_row_unasked(post, author, desk):
    log = {**DATED, "activities": [{"activity": "Dug"}]}
    _, hearer = disputed(post, author, desk, "214", log, "activities/1/activity")
    write(hearer, **{"activities/1/removed": True})
    assert choices(the_form(post)) == {
        "activities/1/activity": {"North", "South"},
        "activities/1/removed": {True, False},
    }


@pytest.mark.parametrize("has_synced", [False, True])
def test_a_picture_is_replaced_only_by_someone_who_had_it(post, author, desk, has_synced):
    first, second = ({"path": f"M0 0L{n} {n}"} for n in (5, 9))
    form_id = author.begin("213", MESSAGE | {"approved_signature": first})
    desk.hear(radio(author, form_id))
    if has_synced:
        post.settle()
    write(desk, approved_signature=second)
    kept = [each["value"] for one in the_form(post).conflicts for each in one["choices"]]
    assert kept == ([] if has_synced else [second, first])


def test_a_drafted_reply_outlasts_a_file_that_holds_its_form_only_as_a_draft(post, author, desk):
    form_id = author.begin("213", MESSAGE)
    desk.hear(author.radio(form_id, {"profile": "full", "isLogged": False})["string"])
    desk.type(desk.form()["id"], {"reply": "Two on the way"})
    desk.open_file(author.save_file())
    assert desk.form()["cells"]["reply"] == "Two on the way"
