import gzip
import logging
from urllib.parse import unquote

import pytest
from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile

from icsweb.maps import address, cache, mbtiles
from icsweb.maps.folder import maps_folder
from icsweb.maps.models import Background
from icsweb.maps.tiles import TILE_BYTES, Tile
from tests.icsweb.field import Tablet
from tests.tile_sources import TileServer, picture, write_mbtiles

ADD = "/admin/maps/background/add/"
KEY = "k3y-0f-the-agency"
# Rows count from the south: these are 2/0/1, 3/1/2 and 3/1/3.
ROWS = {(2, 0, 2): picture(2, 0, 1), (3, 1, 5): picture(3, 1, 2), (3, 1, 4): picture(3, 1, 3)}


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ICSWEB_DATA", str(tmp_path / "data"))
    monkeypatch.setattr(address, "_resting_until", {})


@pytest.fixture
def upstream(db):
    server = TileServer()
    server.address = f"{server.url}/{{z}}/{{x}}/{{y}}.png?key={KEY}"
    yield server
    server.stop()


@pytest.fixture
def by_address(upstream):
    return Background.objects.create(kind="address", address=upstream.address, max_zoom=10)


def by_file(rows=ROWS, name="valley.mbtiles", incident=None, **options):
    path = write_mbtiles(maps_folder() / name, rows, **options)
    Background.objects.create(file=name, incident=incident)
    return path


def get(tablet, path=""):
    return tablet.request("GET", f"/incidents/{tablet.incident_id}/map{path}")


def trouble_in(response):
    return unquote(response.get("Tile-Trouble", ""))


def save(client, url=ADD, **answers):
    response = client.post(url, {"kind": "file", "max_zoom": 18, **answers}, follow=True)
    assert response.status_code == 200
    return response.text


def test_without_a_background_there_are_no_tiles_and_no_trouble(tablet):
    assert get(tablet).json() == {"tiles": None, "trouble": ""}
    assert get(tablet, "/0/0/0").json()["code"] == "unknown_tile"


def test_a_position_falls_in_the_tile_that_holds_it():
    assert Tile.at(49.1, -123.2, 3) == (3, 1, 2)
    assert Tile.at(-33.9, 151.2, 4) == (4, 14, 9)
    assert Tile.at(-90, 180, 2) == (2, 3, 3)


def test_a_file_is_described_by_its_metadata_as_plain_text(tablet):
    credit = '<a href="https://example.org">&copy; Valley\n survey</a>'
    by_file(minzoom="3", maxzoom="14", bounds="-135, 0, -90, 66.5", attribution=credit)
    tiles = get(tablet).json()["tiles"]
    assert (tiles["min_zoom"], tiles["max_zoom"]) == (3, 3)
    assert (tiles["bounds"], tiles["attribution"]) == ([-135, 0, -90, 66.5], "© Valley survey")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"script": "DROP TABLE metadata"},
        {"script": "PRAGMA journal_mode = WAL"},
        {"script": "ALTER TABLE tiles RENAME TO t; CREATE VIEW tiles AS SELECT * FROM t"},
        {"minzoom": "low", "maxzoom": None, "bounds": "nan,1,2,3", "attribution": b"\xa9 Valley"},
        {"name": "Vallée #2? 100%.MBTiles"},
    ],
)
def test_a_file_gives_rows_from_the_north_and_is_never_written(tablet, options):
    path = by_file(**options)
    before = path.read_bytes()
    response = get(tablet, "/3/1/2")
    assert (response.content, response["Content-Type"]) == (picture(3, 1, 2), "image/png")
    assert get(tablet).json()["tiles"]["min_zoom"] == 2
    assert (list(maps_folder().iterdir()), path.read_bytes()) == ([path], before)


@pytest.mark.parametrize("kind", ["JPEG", "WEBP"])
def test_a_file_may_count_from_the_north_and_hold_other_images(tablet, kind):
    by_file({(3, 1, 2): picture(3, 1, 2, kind)}, scheme="xyz", format="png")
    assert get(tablet, "/3/1/2")["Content-Type"] == f"image/{kind.lower()}"


def test_past_the_last_level_or_in_a_gap_a_coarser_tile_stands_in(tablet):
    by_file()
    deeper, gap = get(tablet, "/5/7/11"), get(tablet, "/3/0/2")
    assert (deeper.content, deeper["Tile-Zoom"]) == (picture(3, 1, 2), "3")
    assert (gap.content, gap["Tile-Zoom"]) == (picture(2, 0, 1), "2")
    assert get(tablet, "/3/7/7").status_code == 204
    assert {get(tablet, path).status_code for path in ("/3/8/0", f"/{10**30}/0/0")} == {404}


def test_an_incidents_own_background_comes_before_the_one_for_all(tablet, other_incident):
    by_file()
    Background.objects.create(incident=other_incident, kind="grid")
    assert get(tablet).json()["tiles"]
    assert get(Tablet(other_incident)).json()["tiles"] is None


def test_only_members_get_tiles(incident, other_incident, by_address, upstream):
    outsider = Tablet(other_incident)
    outsider.incident_id = incident.pk
    assert [get(outsider, path).status_code for path in ("", "/1/0/0")] == [403, 403]
    outsider.token = ""
    assert [get(outsider, path).status_code for path in ("", "/1/0/0")] == [401, 401]
    assert upstream.asked == []
    assert get(Tablet(incident, role="responder"), "/1/0/0").status_code == 200


def test_a_file_that_is_replaced_or_removed_is_noticed(tablet):
    path = by_file()
    first = get(tablet).json()["tiles"]
    path.unlink()
    trouble = "valley.mbtiles is not in the server's maps folder."
    assert get(tablet).json() == {"tiles": None, "trouble": trouble}
    assert trouble_in(get(tablet, "/3/1/2")) == trouble
    write_mbtiles(path, {(9, 0, 0): picture(9, 0, 511)})
    second = get(tablet).json()["tiles"]
    assert second["max_zoom"] == 9
    assert second["version"] != first["version"]


def test_uploads_are_kept_in_the_folder_and_never_replace_a_file(admin_client, tablet, tmp_path):
    first = write_mbtiles(maps_folder() / "valley.mbtiles", {(0, 0, 0): picture(0, 0, 0)})
    content = write_mbtiles(tmp_path / "new", ROWS).read_bytes()
    page = save(admin_client, upload=SimpleUploadedFile("valley.mbtiles", content))
    assert "valley-2.mbtiles, zoom 2 to 3" in page
    assert get(tablet, "/3/1/3").content == picture(3, 1, 3)
    assert first.read_bytes() != content


ENDLESS = """DROP TABLE tiles; CREATE VIEW tiles AS WITH RECURSIVE n(i) AS
(SELECT 99 UNION ALL SELECT i + 1 FROM n) SELECT i zoom_level, 'x' tile_data FROM n"""


@pytest.mark.parametrize("is_uploaded", [True, False])
@pytest.mark.parametrize(
    ("rows", "options", "kept", "cause"),
    [
        ({(0, 0, 0): gzip.compress(b"\x1a")}, {}, None, "holds vector tiles"),
        ({(0, 0, 0): b"\x1a\x05"}, {"format": "pbf"}, None, "holds vector tiles"),
        ({(0, 0, 0): b"<svg/>"}, {}, None, "is damaged: its tiles are not images"),
        ({}, {}, None, "holds no tiles"),
        (ROWS, {"script": "DROP TABLE tiles"}, None, "is not an MBTiles file: it has no table"),
        (ROWS, {"script": ENDLESS}, None, "takes too long to read"),
        (ROWS, {}, 8192, "is damaged, or was not copied whole"),
        (ROWS, {}, 0, "is not an MBTiles file"),
    ],
)
def test_a_bad_file_is_refused_by_name(
    admin_client, tmp_path, monkeypatch, is_uploaded, rows, options, kept, cause
):
    if "long" in cause:
        monkeypatch.setattr(mbtiles, "PATIENCE_SECONDS", 0.01)
    content = write_mbtiles(tmp_path / "made", rows, **options).read_bytes()[:kept]
    if is_uploaded:
        page = save(admin_client, upload=SimpleUploadedFile("bad.mbtiles", content))
        assert list(maps_folder().iterdir()) == []
    else:
        (maps_folder() / "bad.mbtiles").write_bytes(content)
        page = save(admin_client, file="bad.mbtiles")
    assert f"bad.mbtiles {cause}" in page
    assert not Background.objects.exists()


def test_only_a_file_in_the_folder_can_be_picked(admin_client):
    write_mbtiles(maps_folder().parent / "outside.mbtiles", ROWS)
    assert "Select a valid choice" in save(admin_client, file="../outside.mbtiles")
    assert "Choose a file, or upload one." in save(admin_client)


def test_the_admin_is_told_of_a_file_that_misses_the_incident(admin_client, incident):
    incident.area = [{"points": [[-33.9, 151.2]]}]
    incident.save()
    write_mbtiles(maps_folder() / "valley.mbtiles", ROWS)
    page = save(admin_client, file="valley.mbtiles", incident=incident.pk)
    assert "The incident is outside valley.mbtiles." in page


def test_there_is_one_background_for_all(admin_client):
    save(admin_client, kind="grid")
    assert "already a background for every incident" in save(admin_client, kind="grid")


def test_someone_who_may_only_look_sees_no_key_and_stores_no_file(
    client, django_user_model, by_address, tmp_path
):
    user = django_user_model.objects.create(username="looker", is_staff=True)
    user.user_permissions.add(Permission.objects.get(codename="view_background"))
    client.force_login(user)
    page = client.get(f"/admin/maps/background/{by_address.pk}/change/").text
    assert "127.0.0.1, zoom 0 to 10" in page
    assert KEY not in page
    upload = SimpleUploadedFile("a.mbtiles", write_mbtiles(tmp_path / "a", ROWS).read_bytes())
    assert client.post(ADD, {"upload": upload}).status_code == 403
    assert list(maps_folder().iterdir()) == []


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "needs {z}, {x} and {y}"),
        ("URL/{z}/{x}.png", "needs {z}, {x} and {y}"),
        ("tiles/{z}/{x}/{y}", "must begin with https://"),
        ("URL/{z}/{x}/{y}?key={key}", "Put any key in as it is"),
        ("http://{x}.invalid/{z}/{y}", "must come after the server"),
        ("http://me:word@HOST/{z}/{x}/{y}", "cannot hold a user name"),
    ],
)
def test_a_bad_address_is_refused_with_the_cause(admin_client, upstream, typed, cause):
    typed = typed.replace("URL", upstream.url).replace("HOST", upstream.url.split("/")[-1])
    assert cause in save(admin_client, kind="address", new_address=typed)
    assert not Background.objects.exists()


def test_an_address_is_tried_when_saved_and_its_key_never_shown_or_logged(
    admin_client, upstream, tablet, caplog
):
    caplog.set_level(logging.DEBUG)
    upstream.answer = lambda path: (403, {}, path.encode())
    shown = [save(admin_client, kind="address", new_address=upstream.address)]
    assert "answered 403. Its key may be wrong." in shown[0]
    change = f"/admin/maps/background/{Background.objects.get().pk}/change/"
    shown += [admin_client.get(change).text, save(admin_client, change, kind="address")]
    shown += [get(tablet, path).serialize().decode() for path in ("", "/1/0/0")]
    assert upstream.asked[-1] == f"/1/0/0.png?key={KEY}"
    assert KEY not in "".join([*shown, caplog.text])


def test_a_tile_is_fetched_once_and_outlasts_the_internet(
    tablet, by_address, upstream, monkeypatch
):
    assert [get(tablet, "/3/1/2?a=b").content for _ in range(2)] == [picture(3, 1, 2)] * 2
    assert upstream.asked == [f"/3/1/2.png?key={KEY}"]
    assert "Authorization" not in upstream.headers[0]
    monkeypatch.setattr(address, "FRESH_SECONDS", 0)
    upstream.answer = lambda path: (200, {}, picture(0, 0, 0))
    assert get(tablet, "/3/1/2").content == picture(0, 0, 0)
    upstream.answer = lambda path: (503, {}, b"")
    stale, closer, unseen = (get(tablet, path) for path in ("/3/1/2", "/4/2/4", "/4/9/9"))
    assert (stale.content, trouble_in(stale)) == (picture(0, 0, 0), "")
    assert (closer["Tile-Zoom"], closer["Cache-Control"]) == ("3", "no-store")
    assert (unseen.status_code, trouble_in(unseen)) == (204, "The tile server answered 503.")


def test_an_address_is_not_asked_past_its_last_level_and_may_count_from_the_south(tablet, upstream):
    Background.objects.create(kind="address", address=upstream.url + "/{z}/{x}/{-y}", max_zoom=3)
    assert get(tablet, "/5/7/11")["Tile-Zoom"] == "3"
    assert upstream.asked == ["/3/1/5"]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((200, {"Content-Type": "image/png"}, b"<html>Sign in"), "not a raster image"),
        ((200, {"Content-Type": "image/svg+xml"}, b"<svg/>"), "not a raster image"),
        ((200, {}, picture(0, 0, 0) + bytes(TILE_BYTES)), "past the limit of 2 MB"),
        ((200, {"Content-Length": "99999"}, picture(0, 0, 0)), "does not answer"),
        ((302, {"Location": "/again"}, b""), "redirects"),
    ],
    ids=["portal", "svg", "large", "cut short", "loop"],
)
def test_a_bad_answer_is_named_and_not_kept(tablet, by_address, upstream, answer, cause):
    upstream.answer = lambda path: answer
    for _ in range(2):
        response = get(tablet, "/1/0/0")
        assert response.status_code == 204
        assert cause in trouble_in(response)


def test_a_redirect_is_followed_only_on_the_same_server(tablet, by_address, upstream):
    elsewhere, usual = TileServer(), upstream.answer
    moves = {"/1/0/0": "/2/2/2.png", "/1/1/1": f"{elsewhere.url}/1/1/1.png"}
    upstream.answer = lambda path: (
        (302, {"Location": moves[path[:6]]}, b"") if path[:6] in moves else usual(path)
    )
    near, far = get(tablet, "/1/0/0"), get(tablet, "/1/1/1")
    elsewhere.stop()
    assert near.content == picture(2, 2, 2)
    assert "redirects elsewhere" in trouble_in(far)
    assert elsewhere.asked == []


def test_a_silent_server_is_given_up_and_left_alone(tablet, by_address, upstream, monkeypatch):
    monkeypatch.setattr(address, "PATIENCE_SECONDS", 0.1)
    upstream.answer = lambda path: None
    for path in ("/1/0/0", "/1/0/1"):
        assert trouble_in(get(tablet, path)) == "The tile server does not answer."
    assert not any(path.startswith("/1/0/1") for path in upstream.asked)


def test_the_cache_drops_what_was_unused_for_longest(monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 300_000)
    monkeypatch.setattr(cache, "_USED_EVERY_SECONDS", -1)
    for x in range(20):
        cache.keep("source", Tile(9, x, 0), bytes(50_000))
        assert cache.nearest("source", Tile(9, 0, 0))
    assert [x for x in range(20) if cache.nearest("source", Tile(9, x, 0))] == [0, 16, 17, 18, 19]
    assert cache.cache_file().stat().st_size < 400_000
    assert cache.nearest("another", Tile(9, 0, 0)) is None


def test_a_damaged_cache_starts_again(tablet, by_address, upstream):
    cache.cache_file().write_bytes(b"not a database" * 100)
    assert [get(tablet, "/1/0/0").content for _ in range(2)] == [picture(1, 0, 0)] * 2
    assert len(upstream.asked) == 1
