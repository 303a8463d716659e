import pytest

from tests.icsweb.field import Tablet
from tests.icsweb.office.pages import staff


@pytest.fixture
def page(incident, tablet):
    """Of a responder's change to a form that their device may not read."""
    tablet.push(tablet.begin("214", {"name": "Engine 3"}))
    crew = Tablet(incident, "Crew", "responder")
    [receipt] = crew.push(crew.edit(tablet.form(), {"name": "Engine 4"}))
    assert (receipt["outcome"], crew.forms()) == ("set_aside", [])
    return f"/admin/records/setaside/{incident.set_aside.get().pk}"


def test_an_admin_files_a_change_that_waits_for_one(admin_client, tablet, page):
    assert "File it" in admin_client.get(f"{page}/change/").text
    for said in ("It is filed.", "Nothing here waits"):
        shown = admin_client.post(f"{page}/file/", follow=True).text
        assert (said in shown, "File it" in shown) == (True, False)
    assert tablet.form()["values"]["name"] == "Engine 4"


def test_filing_takes_the_permission_to_change_what_members_read(tablet, page):
    reader = staff(may_not=["change_member"])
    assert "File it" not in reader.get(f"{page}/change/").text
    assert reader.post(f"{page}/file/").status_code == 403
    assert tablet.form()["values"]["name"] == "Engine 3"
