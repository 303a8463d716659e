import re
import subprocess

from playwright.sync_api import expect

from tests.browser.device import PHONE


def poppler(*command):
    return subprocess.check_output(command, text=True)


def text_of(pdf):
    return " ".join(poppler("pdftotext", "-raw", pdf, "-").split())


def save(tablet):
    with tablet.page.expect_download() as saving:
        tablet.button("Save PDF").click()
    return saving.value


def test_a_first_print_works_offline_and_the_paper_size_is_remembered(tablet):
    tablet.wait_until_kept_offline()
    tablet.context.set_offline(True)
    tablet.page.reload()
    tablet.write_message("Évacuez Εύβοια и Київ")
    tablet.button("Print").click()
    letter = save(tablet)
    assert re.fullmatch(r"ICS-213-\w{4}-\w{4}-Cedar-Creek-Flood\.pdf", letter.suggested_filename)
    assert "(letter)" in poppler("pdfinfo", letter.path())
    for words in ("Évacuez Εύβοια и Київ", "DRAFT", "EXERCISE", "Page 1 of 1"):
        assert words in text_of(letter.path())
    expect(tablet.page.get_by_test_id("lacking")).to_have_count(0)

    tablet.page.get_by_label("A4").check()
    tablet.page.reload()
    tablet.button("Print blank").click()
    blank = save(tablet).path()
    assert "(A4)" in poppler("pdfinfo", blank)
    assert not re.search(r"Évacuez|DRAFT|Ref\.", text_of(blank))


def test_lacking_characters_are_named_and_the_browser_prints_the_same_form(
    device, server, tmp_path
):
    tablet = device(viewport=PHONE, color_scheme="dark").join(server.code)
    tablet.write_message("Shelter ᐃᒡᓗ\n" + "More to say.\n" * 80)
    tablet.button("Print").click()
    expect(tablet.page.get_by_test_id("lacking")).to_have_text("ᐃ ᒡ ᓗ")
    assert "Page 2 of 2" in text_of(save(tablet).path())
    assert tablet.faults() == []

    tablet.page.evaluate("() => { window.print = () => { window.hasPrinted = true } }")
    tablet.button("Print from the browser").click()
    tablet.page.wait_for_function("() => window.hasPrinted")
    expect(tablet.page.locator(".print-view")).to_contain_text("ᐃᒡᓗ")
    printed = tmp_path / "browser.pdf"
    tablet.page.pdf(path=printed, prefer_css_page_size=True)
    assert re.search(r"Pages: +2\n", poppler("pdfinfo", printed))
    assert text_of(printed).count("More to say.") == 80
    assert text_of(printed).count("EXERCISE") >= 2
    assert "Save PDF" not in text_of(printed)

    tablet.button("Close").click()
    expect(tablet.page.locator(".print-view")).to_have_count(0)


def test_a_photo_is_in_the_file_and_a_damaged_one_is_named_as_missing(tablet):
    tablet.write_message("See the photo")
    row = tablet.add_row("photos", caption="Marker 4")
    tablet.attach(f"{row}/photo")
    tablet.button("Print").click()
    assert "jpeg" in poppler("pdfimages", "-list", save(tablet).path())

    tablet.button("Close").click()
    tablet.page.evaluate("""() => new Promise((done) => {
        indexedDB.open("icsweb").onsuccess = ({ target: { result } }) => {
            const photos = result.transaction("photos", "readwrite").objectStore("photos");
            photos.getAll().onsuccess = ({ target: { result: [{ id, bytes }] } }) => {
                photos.put({ id, bytes: bytes.slice(0, 20) }).onsuccess = () => done();
            };
        };
    })""")
    tablet.page.reload()
    tablet.button("Print").click()
    tablet.shows("1 photo is not on this device")
    assert re.search("Photo missing.*Marker 4", text_of(save(tablet).path()))


def test_the_file_is_shared_where_the_browser_can(tablet):
    tablet.write_message("Go")
    tablet.page.evaluate("""() => {
        navigator.canShare = () => true;
        navigator.share = async ({ files: [file] }) => {
            window.shared = [file.type, await file.slice(0, 5).text()];
        };
    }""")
    tablet.button("Print").click()
    tablet.button("Share").click()
    shared = tablet.page.wait_for_function("() => window.shared").json_value()
    assert shared == ["application/pdf", "%PDF-"]
