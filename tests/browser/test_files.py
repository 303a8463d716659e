"""Import and Export, as a user meets them."""

from playwright.sync_api import expect

from tests.browser.device import PHONE
from tests.forms.briefings import enclosed, theirs
from tests.forms.winlink_files import ASKED, NAME, attachment, b2f, variables


def choose(device, **files):
    chosen = [{"name": n, "mimeType": "text/plain", "buffer": each} for n, each in files.items()]
    device.page.locator("input[type=file]").set_input_files(chosen)


def saved(device, button):
    with device.page.expect_download() as saving:
        device.button(button).click()
    return saving.value.suggested_filename, saving.value.path().read_bytes()


def test_a_responder_imports_any_file_and_exports_knowing_what_is_lost(device, server):
    phone = device(viewport=PHONE).join(server.codes["responder"])
    form = attachment(**ASKED | {"message": "Pass on 213{24~IC|26~Go}"}, flavour="Red")
    phone.page.route("**/imports?*", lambda route: route.abort())
    choose(phone, message=b2f({NAME: form}))
    phone.shows("it is out of reach")
    phone.page.unroute("**/imports?*")
    phone.button("Try again").click()
    made = phone.page.get_by_test_id("imported").get_by_test_id("form-line")
    expect(made).to_contain_text("Cots")

    choose(phone, again=form, briefing=theirs(), broken=theirs()[:-20], heard=b"213{26~By air}")
    phone.shows("Already here.")
    phone.shows("Check and file them at the radio desk")
    assert b"Ack" in saved(phone, "Save the Ack to send back")[1]
    assert b"malformed" in saved(phone, "Save the Error to send back")[1]
    assert phone.faults() == []

    made.first.click()
    phone.shows("flavour: Red")
    phone.button("Export").click()
    phone.page.get_by_label("Winlink", exact=True).check()
    expect(phone.page.get_by_label("ICS 201 XML")).to_have_count(0)
    phone.shows("Winlink shows each | as a tab")
    name, content = saved(phone, "Save the file")
    assert (name, variables(content)["isexercise"]) == (NAME, "** THIS IS AN EXERCISE **")
    phone.button("Close").click()
    assert "flavour:Red" in phone.printed()

    phone.open("desk")
    expect(phone.page.get_by_test_id("heard")).to_contain_text("By air")
    choose(phone, again=form)
    phone.shows("Already here.")
    choose(
        phone, plan=b"Channel,Function,RX frequency,TX frequency\nTAC 1,Tactical,146.520,146.520\n"
    )
    phone.button("Import 1 row").click()
    expect(made).to_contain_text("TAC 1")
    phone.page.route("**/push", lambda route: route.abort())
    phone.open()
    phone.write_message("Not synced")
    phone.send()
    phone.lines("Not synced").click()
    phone.button("Export").click()
    phone.shows("not on the server yet")


def test_a_map_that_came_inside_a_message_can_be_saved(tablet):
    choose(tablet, briefing=theirs(more=enclosed(b"%PDF-1.4 map", "application/pdf")))
    tablet.page.get_by_test_id("imported").get_by_test_id("form-line").click()
    name, content = saved(tablet, "Save the map: Overview")
    assert (name[-4:], content) == (".pdf", b"%PDF-1.4 map")
