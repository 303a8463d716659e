import json

from playwright.sync_api import expect

from tests.browser.device import eventually

AUTHORS = "SELECT author, conflicts FROM records_form WHERE \"values\" LIKE '%{}%'"


def hand_over(tablet, name):
    tablet.open("device")
    tablet.button("Hand over to someone else").click()
    tablet.page.get_by_label("Their name").fill(name)
    assert tablet.faults() == []
    tablet.button("Hand over").click()
    tablet.shows(f"{name} now has this device")


def cut_off(tablet):
    tablet.context.route("**/push", lambda route: route.abort())


def test_a_responders_tablet_changes_hands_and_each_persons_work_stays_theirs(device, server):
    tablet = device(service_workers="block").join(server.codes["responder"], "Day shift")
    tablet.open("dashboard")
    tablet.shows("The dashboard is for the command post")
    expect(tablet.link("Dashboard")).to_have_count(0)
    tablet.link("See your forms").click()
    cut_off(tablet)
    tablet.write_message("Waiting words")
    tablet.send()
    tablet.write_message("Half written")
    tablet.new_form("225")
    tablet.fill(name="Rated person")
    rating = tablet.page.url
    tablet.button("Radio string").click()
    tablet.shows("can be read by whoever carries")

    hand_over(tablet, "Night shift")
    expect(tablet.lines()).to_have_count(0)
    tablet.link("1 unsent form and 2 drafts").click()
    tablet.shows("Half written")
    tablet.shows("1 rating, which only the author")
    assert tablet.faults() == []
    tablet.lines("Waiting words").click()
    tablet.link("Edit").click()
    tablet.shows("This form is by Day shift")
    tablet.page.goto(rating)
    tablet.shows("This form is not on this device")

    tablet.context.unroute("**/push")
    eventually(lambda: server.query("SELECT 1 FROM incidents_member WHERE name = 'Night shift'"))
    assert server.query(AUTHORS.format("Waiting words")) == [("Day shift", "[]")]
    tablet.join(server.codes["responder"], "Day shift")
    expect(tablet.lines("Draft on this device")).to_have_count(2)
    expect(tablet.lines("Rated person")).to_be_visible()


def test_a_revoked_tablets_file_is_delivered_by_a_desk_and_is_one_form_when_it_rejoins(
    device, tablet, server, tmp_path
):
    tablet.page.get_by_label("Whole incident").check()
    expect(tablet.lines("Sandbags")).to_be_visible()
    server.shell("Member.objects.filter(name='Test responder').update(is_revoked=True)")
    tablet.write_message("Carried by hand")
    tablet.attach(f"{tablet.add_row('photos')}/photo")
    tablet.send()
    tablet.shows("It may have been revoked")
    expect(tablet.lines()).to_have_count(1)
    tablet.write_message("Still a draft")
    tablet.open("device")
    with tablet.page.expect_download() as saving:
        tablet.button("Save unsent forms to a file").click()

    desk = device().join(server.codes["radio"], "Operator")
    desk.open("desk")
    chooser = desk.page.locator("input[type=file]")
    chooser.set_input_files(saving.value.path())
    desk.shows("Took in 1 form and 1 draft")
    eventually(lambda: server.query("SELECT 1 FROM records_photo"))
    chooser.set_input_files(saving.value.path())
    desk.shows("already has everything")
    (tmp_path / "heard.txt").write_text("EXERCISE 213{26~Café closed}\r\n", encoding="utf-16")
    chooser.set_input_files(tmp_path / "heard.txt")
    expect(desk.page.get_by_test_id("heard")).to_contain_text("Café closed")
    desk.open("left")
    desk.button("Finish it under my name").click()
    desk.send()

    tablet.join(server.codes["responder"])
    expect(tablet.lines("Carried by hand")).to_contain_text("On the server")
    eventually(lambda: len(server.forms()) > 1)
    messages = [json.loads(values)["message"] for _, values, _ in server.forms()]
    assert messages == ["Carried by hand", "Still a draft"]
    assert server.query(AUTHORS.format("Carried by hand")) == [("Test responder", "[]")]
    assert server.query("SELECT count(*) FROM records_setaside") == [(0,)]
