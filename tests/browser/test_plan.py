import re

from playwright.sync_api import expect

from tests.browser.device import PHONE, eventually
from tests.browser.test_paper import poppler, save, text_of


def lines(tablet, text):
    return tablet.page.get_by_test_id("plan-line").filter(has_text=text)


def begin(tablet, form, **cells):
    tablet.open("plan")
    tablet.page.get_by_role("button", name=re.compile(f"^{form} ")).click()
    tablet.fill(**cells)


def test_a_plan_is_begun_from_its_list_and_printed_as_one_file(device, server):
    tablet = device(viewport=PHONE).join(server.code)
    tablet.open("plan")
    expect(tablet.button("Print the plan")).to_be_disabled()
    begin(tablet, "202", objectives="Hold the dike", approved_by="Ray Cardinal")
    tablet.sign("approved_signature")
    tablet.send(back_to="Incident Action Plan")
    for division in ("Division B", "Division A"):
        begin(tablet, "204", division=division, work_assignments="Patrol")
        tablet.send(back_to="Incident Action Plan")
    begin(tablet, "205", special_instructions="Simplex if it fails")

    tablet.open("plan")
    expect(lines(tablet, "Incident Objectives")).to_contain_text("Approved")
    expect(lines(tablet, "Radio Communications Plan")).to_contain_text("Has unsent changes")
    faults = ("Missing: 203, 205A, 206.", "Not approved: 204 (Division A), 204 (Division B).")
    for fault in faults:
        tablet.shows(fault)
    assert tablet.faults() == []

    tablet.button("Print the plan").click()
    pdf = save(tablet).path()
    cover = poppler("pdftotext", "-raw", "-l", "1", pdf, "-")
    assert [fault for fault in faults if fault not in cover] == []
    order = "Page 1 of 5.*Hold the dike.*Division A.*Division B.*DRAFT.*Simplex.*Page 5 of 5"
    assert re.search(order, text_of(pdf))
    sizes = re.findall(r"size: +(\d+) x", poppler("pdfinfo", "-l", "5", pdf))
    assert sizes == ["612", "612", "612", "612", "792"]

    tablet.button("Close").click()
    lines(tablet, "Division A").get_by_role("link").click()
    expect(tablet.page).to_have_url(re.compile("#/form/"))
    tablet.shows("Patrol")

    tablet.link("Action plan").click()
    tablet.button("Copy 4 forms to the next period").dblclick()
    expect(lines(tablet, "Has unsent changes")).to_have_count(4)
    expect(lines(tablet, "Incident Objectives")).to_contain_text("Not approved")
    tablet.button("Send 4 unsent forms").click()
    eventually(lambda: len(server.forms()) == 7)


def test_of_two_forms_for_one_period_the_user_can_take_the_earlier(tablet):
    for message in ("First word", "Second word"):
        tablet.new_form("208")
        tablet.fill(safety_message=message)
        tablet.send()
    tablet.open("plan")
    both = lines(tablet, "One of 2 for this period").get_by_role("checkbox")
    expect(both.first).to_be_checked()
    expect(both.last).not_to_be_checked()
    both.last.check()
    both.first.uncheck()
    tablet.button("Print the plan").click()
    printed = text_of(save(tablet).path())
    assert ("First word" in printed, "Second word" in printed) == (True, False)
    assert "One of 2 for this period" in printed
