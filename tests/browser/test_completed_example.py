"""FEMA's completed example of a 201, read from its PDF and entered through the screen."""

import json
import re
from pathlib import Path

import pdfplumber
import pytest

from tests.browser.device import eventually
from tests.browser.filling import comparable

EXAMPLE = Path(__file__).parents[3] / "shared/data/paper/fema-201-completed-example.pdf"
pytestmark = pytest.mark.skipif(not EXAMPLE.exists(), reason=f"{EXAMPLE} is absent")

# Where the chart lies on page 3, in points.
CHART_TOP, CHART_BOTTOM = 130, 330


def clock(digits):
    return f"{digits[:2]}:{digits[2:]}" if digits else None


def one_line(text):
    return " ".join((text or "").split())


def boxes_of(page):
    """Each box's title and name, from the top down and from the left."""
    frames = {
        (round(each["top"]), round(each["x0"]), round(each["x1"]), round(each["bottom"]))
        for each in page.rects
        if each["stroke"] and CHART_TOP < each["top"] < CHART_BOTTOM and each["height"] > 25
    }
    for top, left, right, bottom in sorted(frames):
        *title, name = page.crop((left, top, right, bottom)).extract_text().splitlines()
        yield " ".join(title), name


def read_example(picture):
    with pdfplumber.open(EXAMPLE) as pdf:
        first, second, _, fourth = (page.extract_tables()[0] for page in pdf.pages)
        [image] = pdf.pages[0].images
        pdf.pages[0].crop([image[side] for side in ("x0", "top", "x1", "bottom")]).to_image(
            200
        ).save(picture)
        boxes = [*boxes_of(pdf.pages[2])]
    name, position = re.search(r"Name: (.*) Position/Title: (\S+)", first[3][0]).groups()
    return boxes, {
        "incident_name": first[0][0].splitlines()[1],
        "time": clock(first[0][2][-4:]),
        "situation": "\n".join(first[2][0].splitlines()[3:]),
        "prepared_by": name,
        "prepared_by_position": position,
        "objectives": second[1][0].partition("\n")[2],
        "actions": [
            {"time": clock(time), "action": one_line(action)}
            for time, action, *_ in second
            if re.fullmatch(r"\d{4}", time)
        ],
        "resources": [
            {
                "kind": kind,
                "resource": one_line(resource),
                "eta": clock(eta),
                "is_on_scene": bool(arrived) or None,
                "assignment": notes or None,
            }
            for kind, resource, _, eta, arrived, notes, _ in fourth[3:-2]
        ],
    }


def test_it_can_be_entered_whole(tablet, server, tmp_path):
    boxes, values = read_example(tmp_path / "map.png")
    assert (len(boxes), len(values["actions"]), len(values["resources"])) == (7, 11, 23)
    tablet.new_form("201")
    tablet.fill(**{key: text for key, text in values.items() if isinstance(text, str)})
    tablet.attach("sketch", tmp_path / "map.png")
    for table in ("actions", "resources"):
        for row in values[table]:
            path = tablet.add_row(
                table, **{k: text for k, text in row.items() if isinstance(text, str)}
            )
            if row.get("is_on_scene"):
                tablet.cell(f"{path}/is_on_scene").check()
    standard = {
        "incident_commander": "Incident Commander",
        "safety_officer": "Safety Officer",
        "operations_chief": "Operations Section",
    }
    for (key, title), (_, name) in zip(standard.items(), boxes, strict=False):
        tablet.page.locator(".chart").get_by_role("button", name=title).click()
        tablet.fill(**{key: name})
        tablet.button("Done").click()
        values[key] = name
    values["organization"] = [
        {"position": title, "name": name, "reports_to": "OSC"} for title, name in boxes[3:]
    ]
    for box in values["organization"]:
        tablet.page.get_by_role("button", name="Operations Section").click()
        tablet.button("Other box").click()
        sheet = tablet.page.get_by_role("dialog")
        sheet.get_by_label("Position").fill(box["position"])
        sheet.get_by_label("Name").fill(box["name"])
        tablet.button("Done").click()
    # The example gives its year as 20XX, which is no date, and goes as typed.
    values |= {"date": "8-4-20XX", "prepared_at": "8-4-20XX 1000"}
    tablet.fill(date=values["date"], prepared_at=values["prepared_at"], incident_number="")
    tablet.sign("prepared_signature")
    tablet.copy_string()

    stored = json.loads(eventually(server.forms)[0][1])
    assert stored["sketch"]["photo"]
    assert stored["prepared_signature"]["path"]
    assert comparable(stored, ("sketch", "prepared_signature")) == comparable(values)
    eventually(lambda: server.query("SELECT id FROM records_photo"))
