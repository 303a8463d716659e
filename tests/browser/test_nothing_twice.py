"""Forms and rows that start from others, and an agency's own fields."""

import re

from playwright.sync_api import expect

from tests.browser.device import LAPTOP


def heard(tablet, string, headline):
    tablet.paste(string)
    tablet.button("File").click()
    tablet.open("dashboard/timeline")
    tablet.lines(headline).click()


def test_a_header_comes_from_the_incident_its_period_and_my_profile(device, server):
    tablet = device().join(server.code, "Test planner", "PSC")
    tablet.new_form("202")
    expect(tablet.cell("incident_name")).to_have_value("Cedar Creek Flood")
    expect(tablet.cell("period-from")).to_have_value(re.compile(r"\d{4}-\d\d-\d\d \d\d:00"))
    expect(tablet.cell("prepared_by")).to_have_value("Test planner")
    expect(tablet.cell("approved_by")).to_have_value("")


def test_a_plan_form_is_copied_to_the_next_period(tablet):
    heard(
        tablet, "202{12~Hold the dike|13~203105010600~203105011800|61~Commander}", "Hold the dike"
    )
    tablet.button("Copy to next period").click()
    expect(tablet.cell("objectives")).to_have_value("Hold the dike")
    expect(tablet.cell("period-to")).to_have_value("2031-05-02 06:00")
    expect(tablet.cell("approved_by")).to_have_value("")


def test_the_207_starts_from_the_203(tablet):
    heard(
        tablet,
        "203{46~Commander A|19~[[100~I|6~Director B|19~[[100~A|6~Supervisor C]]]]}",
        "Commander A",
    )
    tablet.new_form("207")
    tablet.page.get_by_role("button", name="Start from the 203").click()
    expect(tablet.page.locator(".chart li", has_text="Director B").last).to_contain_text(
        "Division ASupervisor C"
    )


def test_204s_start_from_the_215_and_take_their_channels_from_the_205(tablet):
    heard(tablet, "205{15~[[17~TAC1|40~Div A|103~154.2650]|[17~TAC2|40~Div B]]}", "TAC1")
    heard(
        tablet,
        "215{14~[[100~1|102~A|40~Dig]|[100~2|102~B|40~Pump]]|29~[[100~1|30~Crew|31~2]]}",
        "A, B",
    )
    tablet.button("Start the 204s").click()
    expect(tablet.lines("Assignment List")).to_have_count(2)
    tablet.page.get_by_role("link", name=re.compile("^204 A ")).click()
    expect(tablet.cell("work_assignments")).to_have_value("Dig")
    tablet.page.get_by_role("button", name="1 channel for A").click()
    expect(tablet.cell("channels/1/frequency")).to_have_value("RX 154.2650")
    assert tablet.add_row("resources") == "resources/3"


def test_a_221_starts_from_the_resource(tablet):
    heard(tablet, "211{23~[[9~Pump 5|109~Hope|112~Own truck]]}", "Pump 5")
    tablet.new_form("221")
    tablet.page.get_by_label("Start from a resource").select_option(label="Pump 5, Hope")
    expect(tablet.cell("destination")).to_have_value("Hope")
    expect(tablet.cell("transportation")).to_have_value("Own truck")


def test_an_agencys_field_reaches_the_tablet_and_travels_by_radio_and_on_paper(
    device, tablet, server
):
    desk = device(viewport=LAPTOP)
    admin = desk.page
    admin.goto(f"{server.url}/admin/incidents/adaptation/add/")
    admin.get_by_label("Username").fill("admin")
    admin.get_by_label("Password").fill(server.password)
    admin.keyboard.press("Enter")
    admin.get_by_label("Form:").select_option("213")
    admin.get_by_label("Agency:").fill("Valley SAR")
    admin.get_by_label("Label:").first.fill("Task number")
    admin.get_by_label("After block:").first.fill("4")
    desk.button("Save").click()

    tablet.write_message("Go")
    expect(tablet.page.get_by_role("heading", level=1)).to_contain_text("adapted for Valley SAR")
    expect(tablet.page.get_by_role("group", name="4A. Task number")).to_contain_text("Adapted")
    tablet.wait_until_kept_offline()
    tablet.context.set_offline(True)
    tablet.fill(code_900="T-0042")
    string = tablet.copy_string()
    assert "|900~T-0042|" in string

    desk.join(server.code).paste(string)
    expect(desk.page.locator(".values")).to_contain_text("4A. Task number AdaptedT-0042")
    expect(desk.page.get_by_test_id("heard").locator(".notice")).to_have_count(0)
    printed = tablet.printed().lower()
    assert [words for words in ("valleysar", "tasknumber", "t-0042") if words not in printed] == []


def test_a_night_of_check_ins_is_one_list_typed_by_enter_with_each_on_its_own_day(tablet):
    page = tablet.page
    page.clock.set_fixed_time("2026-03-01T23:40:00Z")
    tablet.new_form("211")
    tablet.add_row("check_ins", resource="Engine 1", agency="County", personnel="4")
    page.clock.set_fixed_time("2026-03-02T00:10:00Z")
    tablet.open()
    page.get_by_role("link", name="Next check-in").click()
    expect(tablet.cell("check_ins/2/resource")).to_be_focused()
    offered = "(input) => [...input.list.options].map(({ value }) => value)"
    assert tablet.cell("check_ins/2/agency").evaluate(offered) == ["County"]
    page.keyboard.type("Engine 2\nCity\n3\n")
    expect(tablet.cell("check_ins/2/personnel")).to_have_value("3")
    expect(tablet.button("Add check-in")).to_be_focused()

    for time, date in (("2350", ""), ("0005", "2026-03-02")):
        tablet.cell("check_ins/2/time").fill(time)
        expect(tablet.cell("check_ins/2/date")).to_have_value(date)
    page.get_by_role("button", name="more columns").click()
    expect(tablet.cell("check_ins/2/province")).to_be_focused()
