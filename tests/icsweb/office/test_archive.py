import hashlib
import json
import os
import posixpath
from uuid import uuid4

import pytest
from asgiref.sync import async_to_sync
from lxml import html

from icsweb.exchange.importing import import_file
from icsweb.incidents.actions import merge_incident
from icsweb.incidents.models import Device, Incident, JoinCode
from icsweb.uicds.models import Core
from tests.icsweb.field import Tablet, string_of
from tests.icsweb.office.pages import (
    INCIDENTS,
    JPEG,
    add_photo,
    exported,
    lines,
    save,
    unzipped,
    words,
)

NAME = '../../<script>"Flood"\r\n'


def with_photo(tablet, content):
    photo = str(uuid4())
    tablet.push(begun := tablet.begin("213", {"message": NAME, "photos/1/photo": photo}))
    add_photo(tablet, begun, photo, content)
    return begun


def test_the_archive_holds_the_whole_record_and_no_secret(
    admin_client, incident, other_incident, tablet
):
    Incident.objects.filter(pk=incident.pk).update(name=NAME)
    incident.periods.create(
        from_date="2026-05-01", from_time="06:00", to_date="2026-05-01", to_time="18:00"
    )
    incident.namings.create(name="e3", card="engine3")
    first = with_photo(tablet, JPEG)
    tablet.push(tablet.revise(first, {"message": "Corrected"}), {"id": "broken"})
    tablet.hear(string_of(first, {"message": "Corrected"}), station=NAME)
    tablet.push(*(tablet.begin("214", {"name": f"Crew {each}"}) for each in range(55)))
    early = Tablet(other_incident, "First on scene")
    early.push(early.begin("201", {"situation": "Smoke"}))
    merge_incident(other_incident, into=incident)
    stranger = Tablet(
        Incident.objects.create(name="Else", mode="test", time_zone="UTC"), "Stranger"
    )
    stranger.push(stranger.begin("213", {"message": "Stranger"}))

    response = admin_client.post(f"{INCIDENTS}{incident.pk}/export/")
    assert '"EXERCISE-scriptflood-20' in response["Content-Disposition"]
    files = unzipped(response.getvalue())

    manifest = json.loads(files.pop("manifest.json"))
    assert {each["name"]: (each["bytes"], each["sha256"]) for each in manifest["files"]} == {
        name: (len(content), hashlib.sha256(content).hexdigest()) for name, content in files.items()
    }
    assert (manifest["mode"], manifest["changed_while_made"]) == ("exercise", False)
    counts = {"members": 3, "forms": 57, "revisions": 59, "transmissions": 1, "set_aside": 1}
    assert manifest["counts"] == counts | {"namings": 1, "photos": 1, "history": 1} | dict.fromkeys(
        ["imported", "uicds"], 0
    )
    assert {name: len(lines(files, name)) for name in counts} == counts
    assert json.loads(files["incident.json"])["periods"][0]["to"] == "2026-05-01T18:00"
    revisions = lines(files, "revisions")
    assert [each["cells"]["message"] for each in revisions[:2]] == [NAME, "Corrected"]
    assert {each["form_uuid"] for each in revisions} == {
        each["id"] for each in lines(files, "forms")
    }
    assert {each["member_id"] for each in revisions} <= {
        each["id"] for each in lines(files, "members")
    }
    assert files[lines(files, "photos")[0]["file"]] == JPEG

    codes = [spelling for code in JoinCode.objects.all() for spelling in (code.code, str(code))]
    everything = b"".join(files.values())
    for secret in (*codes, *Device.objects.values_list("token_hash", flat=True), "Stranger"):
        assert secret.encode() not in everything

    pages = {name: html.fromstring(files[name]) for name in files if name.endswith(".html")}
    reached = set()
    for name, page in pages.items():
        assert "EXERCISE: not an actual incident" in page.text_content()
        assert not page.xpath("//script")
        links = [each for each in page.xpath("//@href | //@src") if each[0] != "#"]
        reached |= {
            posixpath.normpath(posixpath.join(posixpath.dirname(name), each)) for each in links
        }
    assert len(pages) == 57 + 2
    assert reached == {name for name in files if ".json" not in name}


def test_imported_files_are_in_it_as_they_came_under_names_that_are_safe_to_unpack(
    admin_client, incident, other_incident, tablet
):
    brought = {"Team 2.TXT": b"213{26~Go}", "../../run.html": b"<script>", "": b"\xff\x00"}
    for name, content in brought.items():
        import_file(content, incident.members.get(), name)
    Tablet(other_incident)
    import_file(b"213{26~Stranger}", other_incident.members.get(), "theirs.txt")
    files = exported(admin_client, incident)
    listed = lines(files, "imported")
    assert {each["name"]: files[each["file"]] for each in listed} == brought
    assert [each["file"].partition("-")[2] for each in listed] == [
        "team-2.txt",
        "run-html.bin",
        "file.bin",
    ]
    assert [each["outcome"] for each in listed] == ["filed", "refused", "refused"]
    links = html.fromstring(files["index.html"]).xpath("//a[@download]/@href")
    assert links == [each["file"] for each in listed]


def test_it_says_what_went_to_uicds_and_what_admins_did_but_gives_no_password_or_code(
    admin_client, incident, tablet
):
    core = Core.objects.create(
        name="County", address="http://127.0.0.1/uicds", username="ours", password="Hushhush"
    )
    save(admin_client, f"/admin/uicds/publication/add/?incident={incident.pk}", core=core.pk)
    incident.publications.update(state="rejected", reason="No room.", identifier="Incident-7")
    sharing = f"/admin/uicds/publication/{incident.publications.get().pk}/share/"
    admin_client.post(sharing, {"core_name": "uicds@province"})
    admin_client.post(f"/admin/incidents/member/{incident.members.get().pk}/revoke/")
    save(admin_client, f"/admin/incidents/joincode/{tablet.code.pk}/change/", label="Gate")
    save(admin_client, f"{INCIDENTS}{incident.pk}/change/", **{"join_codes-0-label": "Door"})

    files = exported(admin_client, incident)
    [published] = lines(files, "uicds")
    assert (published["core"], published["identifier"]) == ("County", "Incident-7")
    assert "uicds@province" in [each["core_name"] for each in published["unsent"]]
    kinds = [each["kind"] for each in lines(files, "history")]
    assert kinds == ["publication", "publication", "member", "incident", "incident"]
    index = words(html.fromstring(files["index.html"]))
    for said in ("Rejected No room.", "Share with uicds@province.", "Revoked."):
        assert said in index
    for secret in ("Hushhush", str(tablet.code)):
        assert secret.encode() not in b"".join(files.values())


def test_it_is_sent_while_it_is_made_and_owns_up_to_a_change_meanwhile(
    admin_client, incident, tablet
):
    for _ in range(3):
        with_photo(tablet, JPEG + os.urandom(300_000))
    chunks = iter(admin_client.post(f"{INCIDENTS}{incident.pk}/export/").streaming_content)
    first = next(chunks)
    tablet.push(tablet.begin("213", {"message": "Meanwhile"}))
    rest = list(chunks)
    assert max(map(len, [first, *rest])) < 400_000
    assert json.loads(unzipped(first + b"".join(rest))["manifest.json"])["changed_while_made"]


@pytest.mark.filterwarnings("error:StreamingHttpResponse must consume")
def test_under_asgi_it_is_not_gathered_in_memory_first(
    async_client, admin_user, admin_client, incident
):
    async_client.force_login(admin_user)

    async def fetch():
        address = f"{INCIDENTS}{incident.pk}/export/"
        response = await async_client.post(address, headers={"Accept-Encoding": "gzip"})
        return b"".join([chunk async for chunk in response])

    assert unzipped(async_to_sync(fetch)()).keys() == exported(admin_client, incident).keys()
