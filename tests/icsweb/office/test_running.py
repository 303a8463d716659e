from datetime import UTC, datetime

import pytest
import segno
from django.contrib import admin
from django.urls import reverse

from icsweb.gateways.models import Gateway
from icsweb.incidents import addresses
from icsweb.incidents.models import Device, Incident
from tests.icsweb.field import Tablet
from tests.icsweb.office.pages import FORMS, INCIDENTS, filled, save, staff, tree, words

MEMBERS = "/admin/incidents/member/"
NEW = {"name": "<b>Flood</b>", "mode": "actual", "time_zone": "America/Vancouver"}


def periods(*spans):
    names = ("from_date", "from_time", "to_date", "to_time")
    return {"periods-TOTAL_FORMS": len(spans)} | {
        f"periods-{index}-{name}": value
        for index, span in enumerate(spans)
        for name, value in zip(names, span.split(), strict=True)
    }


@pytest.fixture
def page(incident):
    Incident.objects.filter(pk=incident.pk).update(time_zone="America/Regina")
    return f"{INCIDENTS}{incident.pk}/change/"


def test_a_new_incident_has_a_code_for_each_role_and_reaches_devices_whole(admin_client, incident):
    more = {"started_at": "2026-05-01 530", "area": "49.25N 123.125W 500 m", "parent": incident.pk}
    shift = periods("2026-05-01 0600 2026-05-01 18:00")
    page = save(admin_client, f"{INCIDENTS}add/", **NEW, **more, **shift).url
    made = incident.sub_incidents.get()
    assert sorted(code.role for code in made.join_codes.all()) == ["command", "radio", "responder"]
    assert made.started_at == datetime(2026, 5, 1, 12, 30, tzinfo=UTC)
    pulled = Tablet(made).pull()["incident"]
    assert pulled["periods"] == [{"from": "2026-05-01T06:00", "to": "2026-05-01T18:00"}]
    assert pulled["area"] == [{"points": [[49.25, -123.125]], "radius_km": 0.5}]
    shown = admin_client.get(page)
    assert filled(shown)["started_at"] == "2026-05-01 05:30"
    assert "In America/Vancouver" in shown.text
    for each in (page, "/admin/", INCIDENTS, MEMBERS, f"{INCIDENTS}{made.pk}/sheet/"):
        text = admin_client.get(each).text
        assert ("&lt;b&gt;Flood" in text, "<b>Flood" in text) == (True, False), each


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        ({"area": "Mill Road"}, "street address has its own box"),
        ({"started_at": "01/05/2026 14:30"}, "Give the year first"),
        ({"started_at": "2026-02-30 14:30"}, "no such date"),
        ({"started_at": "2026-03-08 02:30"}, "clocks skip that time"),
        (periods("2026-05-01 0600 2026-05-01 2500"), "from 00:00 to 23:59"),
        (periods("2026-05-01 0600 2026-05-01 0500"), "must end after"),
        (periods("2026-05-01 0600 2026-05-01 1800", "2026-05-01 1700 2026-05-02 0600"), "overlap"),
    ],
)
def test_a_mistake_is_named_and_what_was_typed_stays(admin_client, mistake, cause):
    answer = save(admin_client, f"{INCIDENTS}add/", **NEW, **mistake)
    assert cause in answer.text
    assert {name: str(value) for name, value in mistake.items()}.items() <= filled(answer).items()
    assert not Incident.objects.exists()


def test_a_page_left_open_writes_only_what_was_changed_on_it(admin_client, incident, tablet, page):
    opened = filled(admin_client.get(page))
    others = {"kind": "Flood", "started_at": "now", "join_codes-0-is_withdrawn": "on"}
    save(admin_client, page, **others)
    tablet.push(tablet.begin("213", {"message": "Go"}))
    before = tablet.pull()["cursor"]

    mine = {"name": "Renamed", "join_codes-0-label": "Gate"}
    refused = admin_client.post(page, opened | mine | {"area": "wrong"})
    assert admin_client.post(page, filled(refused) | {"area": ""}).status_code == 302

    incident.refresh_from_db()
    code = incident.join_codes.get()
    assert (incident.name, incident.kind, bool(incident.started_at)) == ("Renamed", "Flood", True)
    assert (code.label, code.is_withdrawn) == ("Gate", True)
    assert incident.cursor > before


def test_every_edit_that_screens_show_moves_the_cursor(admin_client, incident, tablet, page):
    member = f"{MEMBERS}{incident.members.get().pk}/"
    gateway = {"name": "Phone", "kind": "android", "incident": incident.pk, "secret": "long enough"}
    edits = [
        lambda: save(admin_client, page, **periods("2026-05-01 0600 2026-05-01 1800")),
        lambda: save(admin_client, page, **{"periods-0-DELETE": "on"}),
        lambda: save(
            admin_client, f"/admin/incidents/joincode/{tablet.code.pk}/change/", label="A"
        ),
        lambda: save(admin_client, f"{member}change/", role="radio"),
        lambda: admin_client.post(f"{member}revoke/"),
        lambda: admin_client.post(f"{member}reinstate/"),
        lambda: admin_client.post(f"{INCIDENTS}{incident.pk}/close/", {"disposition": ""}),
        lambda: admin_client.post(f"{INCIDENTS}{incident.pk}/reopen/"),
        lambda: save(admin_client, "/admin/gateways/gateway/add/", **gateway),
    ]
    for place, edit in enumerate(edits):
        before = Incident.objects.get().cursor
        assert edit().status_code == 302, place
        assert Incident.objects.get().cursor > before, place
    assert tablet.pull()["role"] == "radio"


def test_a_codes_expiry_is_in_the_incidents_zone_and_its_role_is_fixed(
    admin_client, incident, page
):
    late = {"expires_at": "2099-05-01 18:00"}
    save(admin_client, f"/admin/incidents/joincode/add/?incident={incident.pk}", **late)
    added = {"TOTAL_FORMS": 2, "0-role": "command", "1-role": "responder"}
    save(admin_client, page, **{f"join_codes-{name}": value for name, value in added.items()})
    assert [(code.role, code.expires_at) for code in incident.join_codes.order_by("pk")] == [
        ("responder", datetime(2099, 5, 2, tzinfo=UTC)),
        ("responder", None),
    ]
    assert "2099-05-01 18:00 CST" in admin_client.get("/admin/incidents/joincode/").text


def test_the_sheet_has_a_page_for_each_code_that_admits(admin_client, incident, page, monkeypatch):
    monkeypatch.setattr(addresses, "_reach", addresses.Reach(("10.0.0.2",), 8000, 8443, b"root"))
    code = incident.join_codes.create(role="radio", expires_at=datetime(2099, 5, 2, tzinfo=UTC))
    incident.join_codes.create(is_withdrawn=True)
    incident.join_codes.create(expires_at=datetime(2020, 1, 1, tzinfo=UTC))
    sheet = admin_client.get(f"{INCIDENTS}{incident.pk}/sheet/")
    [printed] = tree(sheet).find_class("join-page")
    for said in ("EXERCISE", "Join as radio operator", str(code), "2099-05-01 18:00 CST"):
        assert said in words(printed)
    for address in ("http://10.0.0.2:8000/setup/", f"https://10.0.0.2:8443/#/join/{code.code}"):
        assert segno.make(address, error="m").svg_inline(omitsize=True, light="white") in sheet.text
    assert "only on this computer" not in sheet.text
    assert "SHA-256: 48 13 49 4D 13 7E 16 31" in words(printed)

    monkeypatch.undo()
    alone = admin_client.get(
        f"/admin/incidents/joincode/{code.pk}/sheet/", headers={"Host": "localhost"}
    ).text
    assert ("only on this computer" in alone, "set-up page" in alone) == (True, False)


def test_one_click_shuts_a_device_out_and_another_lets_it_in(
    admin_client, admin_user, incident, tablet, page
):
    Device.objects.update(admin=admin_user)

    def press(label):
        [address] = tree(admin_client.get(page)).xpath(f"//*[@aria-label='{label}']/@formaction")
        assert admin_client.get(address).status_code == 405
        return admin_client.post(address, headers={"Referer": page}, follow=True)

    answer = press("Revoke Test responder")
    assert answer.redirect_chain == [(page, 302)]
    assert "withdraw the command code" in answer.text
    assert tablet.request("GET", f"/incidents/{incident.pk}/changes").status_code == 403
    press("Reinstate Test responder")
    assert tablet.pull()["role"] == "command"


def test_a_gateway_is_listed_as_one_and_has_nothing_to_revoke(admin_client, incident):
    gateway = Gateway.objects.create(name="Phone", kind="android", incident=incident, secret="x")
    [row] = tree(admin_client.get(MEMBERS)).xpath("//*[@id='result_list']/tbody/tr")
    assert "SMS gateway" in words(row)
    assert not row.xpath(".//button")
    assert admin_client.post(f"{MEMBERS}{gateway.member_id}/revoke/").status_code == 403


def test_before_closing_it_says_who_is_not_checked_out_and_what_waits(
    admin_client, incident, tablet
):
    close = f"{INCIDENTS}{incident.pk}/close/"
    assert "Still open" not in admin_client.post(close).text
    rows = {"check_ins/1/resource": "Crew 7", "check_ins/2/resource": "Crew 8"}
    tablet.push(tablet.begin("211", rows), tablet.begin("213", {"message": "May we leave?"}))
    tablet.push(
        tablet.begin("221", {"resource": "Crew 8", "released_at": f"{datetime.now(UTC):%F}"})
    )
    shown = words(tree(admin_client.post(close)))
    assert "Resources not checked out: 1 Messages without a reply: 1 " in shown


def test_what_comes_after_closing_is_shown_as_late(admin_client, incident, tablet, page):
    tablet.push(tablet.begin("213", {"subject": "In time"}))
    close = f"{INCIDENTS}{incident.pk}/close/"
    assert "How it ended" in admin_client.post(close).text
    assert tablet.pull()["incident"]["closed_at"] is None
    admin_client.post(close, {"disposition": "Contained"})
    tablet.push(tablet.begin("213", {"subject": "From a drawer"}))
    [link] = tree(admin_client.get(page)).xpath("//a[. = '1 late form']/@href")
    late = admin_client.get(link).text
    assert ("From a drawer" in late, "In time" in late) == (True, False)
    history = words(tree(admin_client.get(f"{INCIDENTS}{incident.pk}/history/")))
    assert "CST admin It is closed: Contained." in history
    admin_client.post(f"{INCIDENTS}{incident.pk}/reopen/")
    assert tablet.pull()["incident"]["closed_at"] is None


def test_the_page_leads_to_every_model_that_points_at_it(
    admin_client, incident, other_incident, page
):
    for each, name in ((incident, "Our phone"), (other_incident, "Their phone")):
        Gateway.objects.create(name=name, kind="android", incident=each, secret="x")
    links = tree(admin_client.get(page)).xpath("//ul[contains(@class, 'links')]//a/@href")
    pages = {link.partition("?")[0]: admin_client.get(link) for link in links}
    assert [link for link, each in pages.items() if each.status_code != 200] == []
    for meta in (model._meta for model in admin.site._registry):
        if any(field.related_model is Incident for field in (*meta.fields, *meta.many_to_many)):
            assert reverse(f"admin:{meta.app_label}_{meta.model_name}_changelist") in pages
    listed = pages["/admin/gateways/gateway/"].text
    assert ("Our phone" in listed, "Their phone" in listed) == (True, False)
    assert filled(pages["/admin/gateways/gateway/add/"])["incident"] == str(incident.pk)


def test_whoever_may_only_look_can_press_nothing_and_sees_no_code(
    admin_client, incident, tablet, page
):
    save(admin_client, page, area="49.25, -123.125", **{"join_codes-0-label": "Gate"})
    client, root = staff(may=["view_incident", "view_member"]), f"{INCIDENTS}{incident.pk}/"
    shown = client.get(page).text + client.get(f"{root}history/").text
    assert "49.25, -123.125" in shown
    for hidden in (str(tablet.code), "formaction", FORMS):
        assert hidden not in shown
    buttons = [f"{root}{step}/" for step in ("confirm", "merge", "close", "reopen", "export")]
    for button in (*buttons, f"{MEMBERS}{incident.members.get().pk}/revoke/"):
        assert client.post(button).status_code == 403
    assert client.get(f"{root}sheet/").status_code == 403


def test_the_index_begins_with_incidents(admin_client):
    index = tree(admin_client.get("/admin/"))
    assert index.findtext(".//title") == "Incidents | icsweb admin"
    names = index.xpath("//*[@class='groups']//th/a/text()")
    assert names[:4] == ["Incidents", "Members", "Join codes", "Forms"]
    assert len(names) == len(admin.site._registry)


def test_a_page_that_django_words_has_the_24_hour_clock_too(admin_client, incident):
    at = datetime(2026, 5, 1, 15, 22, tzinfo=UTC)
    incident.received_files.create(name="a.txt", content=b"", received_at=at)
    assert "2026-05-01 15:22 UTC" in admin_client.get("/admin/exchange/receivedfile/").text
