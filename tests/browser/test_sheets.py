from playwright.sync_api import expect

from tests.browser.device import PHONE

ROSTER = "Gate roster\nName;Agency;Date;Truck\nÉquipe 5;County;04/05/2025;007\nEngine 6;City;;008\n"


def paste(tablet, path, text):
    tablet.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    tablet.cell(path).press("Control+v")


def test_a_spreadsheet_is_imported_as_its_preview_shows(device, server):
    tablet = device(viewport=PHONE).join(server.code)
    file = {"name": "gate.csv", "mimeType": "text/csv", "buffer": ROSTER.encode("cp1252")}
    tablet.page.locator("input[type=file]").set_input_files(file)
    dialog = tablet.page.get_by_role("dialog")
    expect(dialog.get_by_label("Form", exact=True)).to_have_value("211")
    expect(tablet.button("Import 2 rows")).to_be_disabled()
    dialog.get_by_label("4 May 2025").check()
    dialog.get_by_label("Truck").select_option("order_number")
    expect(dialog.get_by_test_id("first-rows")).to_contain_text("Order request number007")
    assert tablet.faults() == []
    tablet.button("Import 2 rows").click()
    tablet.lines("Équipe 5").click()
    for text in ("2025-05-04", "007", "Gate roster"):
        tablet.shows(text)


def test_cells_are_pasted_offline_and_the_paste_is_undone(tablet):
    tablet.wait_until_kept_offline()
    tablet.context.set_offline(True)
    tablet.new_form("214")
    row = tablet.add_row("activities")
    rows = tablet.page.locator('fieldset.row[id^="cell-activities/"]')

    paste(tablet, f"{row}/time", '800\t\t"Arrived\nat the gate"\n0915\t\tLeft\n')
    tablet.shows("2 rows pasted.")
    expect(rows).to_have_count(2)
    expect(rows.first.get_by_label("Major events")).to_have_value("Arrived\nat the gate")
    tablet.button("Undo").click()
    expect(rows).to_have_count(1)

    paste(tablet, f"{row}/activity", "Said\tthis")
    tablet.button("Paste as text").click()
    expect(tablet.cell(f"{row}/activity")).to_have_value("Said\tthis")

    paste(tablet, f"{row}/time", "Event\tWhen\tBy\nRelieved\t04/05/2025 1:30 PM\tPlayer 2")
    expect(tablet.button("Add 1 row")).to_be_disabled()
    tablet.page.get_by_label("5 April 2025").check()
    tablet.button("Add 1 row").click()
    expect(rows.last.get_by_label("Kept from a file")).to_have_value("By: Player 2")
    assert "~20250405" in (string := tablet.copy_string())
    assert all(each in string for each in ("Said", "1330", "899~By: Player 2"))
