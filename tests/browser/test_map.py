import io

from PIL import Image
from playwright.sync_api import expect

from icsweb.maps.tiles import Tile
from tests.browser.device import LAPTOP, eventually
from tests.server_process import INCIDENT_ID
from tests.tile_sources import write_mbtiles

MARKUP = "<img src=x> Jetty"
# On both sides of the 180th meridian; three on one spot; one with its signs mistyped.
PLACES = [
    ("Wild", 16.8, -17.99),
    ("First call", -16.83, -179.96),
    ("Second call", -16.83, -179.96),
    ("Third call", -16.83, -179.96),
    (MARKUP, -16.78, 179.95),
]
SET_UP = f"""
from datetime import timedelta
from uuid import uuid4
from django.utils import timezone
from icsweb.incidents.models import Incident
from icsweb.maps.models import Background
from icsweb.sync.push import push
from icsweb.sync.schemas import Push

Incident.objects.update(area=[dict(points=[[-16.8, 180]], radius_km=8)])
Background.objects.create(file="strait.mbtiles")
now = timezone.now()
for index, (subject, lat, lon) in enumerate({PLACES}):
    changes = dict(subject=subject, coordinates=dict(lat=lat, lon=lon))
    revision = dict(id=uuid4(), form_id=uuid4(), form="213", tag="", number=1, seen=dict())
    revision.update(changes=changes, device_time=now - timedelta(minutes=9 - index))
    push(Push(device_time=now, revisions=[revision]), Incident.objects.get().members.first())
"""


def strait(path):
    """Red west of the meridian and blue east of it, around the incident's latitude alone."""
    rows = {}
    for lon, channel in ((179.9, (255, 0, 0)), (-179.9, (0, 0, 255))):
        Image.new("RGB", (256, 256), channel).save(content := io.BytesIO(), "PNG")
        tile = Tile.at(-16.8, lon, 8)
        rows[8, tile.x, tile.row_from_south] = content.getvalue()
    # A finer level elsewhere, so that the coarse tiles must stand in for it here.
    rows[10, 0, 0] = content.getvalue()
    return write_mbtiles(path, rows, bounds="179,-18,-179,-16", attribution="<b>Strait survey</b>")


def swipe(device, *steps):
    """Each step has the place of every finger."""
    session = device.context.new_cdp_session(device.page)
    for index, fingers in enumerate([*steps, []]):
        kind = "touchEnd" if not fingers else "touchMove" if index else "touchStart"
        points = [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(fingers)]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def test_the_map_shows_positions_across_the_180th_meridian_and_outlives_its_background(
    server, device
):
    (server.folder / "maps" / "strait.mbtiles").unlink(missing_ok=True)
    file = strait(server.folder / "maps" / "strait.mbtiles")
    post = device(viewport=LAPTOP, has_touch=True).join(server.code)
    page, asked = post.page, []
    page.on("request", lambda request: asked.append(request.url))
    post.open("dashboard/map")
    post.shows("Nothing has a position yet.")
    server.shell(SET_UP)
    page.reload()
    area = page.get_by_role("group", name="Map of Cedar Creek Flood")
    west = area.get_by_role("link", name=f"213 {MARKUP}")
    east = area.get_by_role("button", name="213 Third call +2 more here")

    def apart():
        # In one step, since the map may be gliding.
        script = "pins => pins.map(pin => pin.getBoundingClientRect().x)"
        across = east.or_(west).evaluate_all(script)
        return round(max(across, default=0) - min(across, default=0))

    def colour_under(pin):
        box = pin.bounding_box()
        clip = {"x": box["x"], "y": box["y"] + 70, "width": 8, "height": 8}
        shot = Image.open(io.BytesIO(page.screenshot(clip=clip))).convert("RGB")
        red, _, blue = shot.resize((1, 1)).getpixel((0, 0))
        return "red" if red > blue + 100 else "blue" if blue > red + 100 else None

    post.shows("1 position out of view")
    post.shows("Strait survey")
    expect(area.get_by_text("179.95° W")).to_be_visible()
    eventually(lambda: (colour_under(west), colour_under(east)) == ("red", "blue"))
    tiles = [url for url in asked if f"{INCIDENT_ID}/map/" in url]
    assert {url.split("/map/")[1].split("/")[0] for url in tiles} == {"10"}
    assert all(url.removeprefix("blob:").startswith(server.url) for url in asked)
    assert post.faults() == []

    fitted = apart()
    assert fitted > 200
    assert west.bounding_box()["x"] < east.bounding_box()["x"]
    post.button("Zoom out").click()
    eventually(lambda: abs(apart() - fitted / 2) <= 1)
    page.set_viewport_size({"width": 1200, "height": LAPTOP["height"]})
    box = west.bounding_box()
    page.mouse.move(box["x"] + 30, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] - 50, box["y"] + 20, steps=4)
    page.mouse.up()
    assert abs(apart() - fitted / 2) <= 1
    expect(page.get_by_role("dialog")).to_have_count(0)
    post.button("Fit the incident").click()
    eventually(lambda: abs(apart() - fitted) <= 1)

    # On a page that scrolls, the wheel and one finger scroll it.
    page.set_viewport_size({"width": 800, "height": 480})
    eventually(lambda: 0 < apart() < fitted)
    area.hover()
    small, top = apart(), page.evaluate("scrollY")
    page.mouse.wheel(0, -20)
    post.shows("Hold Ctrl and scroll")
    eventually(lambda: page.evaluate("scrollY") < top)
    top = page.evaluate("scrollY")
    swipe(post, [(150, 330)], [(150, 300)], [(150, 270)])
    post.shows("Move the map with two fingers.")
    eventually(lambda: page.evaluate("scrollY") > top)
    assert apart() == small
    area.hover()
    swipe(post, *([(400 - reach, 250), (400 + reach, 250)] for reach in (150, 170, 190, 210)))
    eventually(lambda: apart() > small * 1.1)

    page.set_viewport_size(LAPTOP)
    post.button("Fit the incident").click()
    east.press("Enter")
    stack = page.get_by_role("region", name="3 positions here")
    expect(stack.get_by_role("link").first).to_be_focused()
    assert post.faults() == []
    page.keyboard.press("Escape")
    expect(east).to_be_focused()
    for key in ("Enter", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("dialog")).to_contain_text("Second call")

    file.write_bytes(b"Not a map")
    post.open("dashboard/wall")
    post.shows("No background. strait.mbtiles is not an MBTiles file.")
    expect(west).to_be_visible()
    expect(post.button("Zoom in")).to_have_count(0)
