"""How much script the first form needs, and what a keystroke costs in the largest forms.

Run by `make bench`. It exits with 1 if a target is missed.
"""

import gzip
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from forms.catalogue import catalogue
from forms.des import Copy, encode
from tests.browser.device import Device
from tests.browser.filling import Filler
from tests.server_process import Server

MOST_SCRIPT = 120_000
MOST_RATIO = 2
THROTTLE = 4
ROUNDS = 5
TYPED = "Water is over the road at km 4"


def first_script(playwright, folder, server):
    """Every script that the page fetches from a first visit until a 213 takes a keystroke."""
    tablet, scripts = Device(playwright, folder / "first", server.url), []
    tablet.page.on("response", lambda got: got.url.endswith(".js") and scripts.append(got))
    tablet.join(server.code)
    tablet.write_message("Go")
    size = sum(len(gzip.compress(script.body(), 6)) for script in scripts)
    tablet.context.close()
    return size


def open_forms(tablet):
    """Gives each form's address, and the cell to type in."""
    tablet.new_form("213")
    forms = {"empty 213": (tablet.page.url, "message")}

    row = {"agency": "County", "kind": "Engine", "type": "3", "time": "08:00", "leader": "Leader"}
    row |= {"personnel": 4, "contact": "TAC 2", "home_unit": "Station 5", "assignment": "Staging"}
    rows = [{"resource": f"Engine {number}", **row} for number in range(500)]
    tablet.paste(encode(Copy("211", {"check_ins": rows}, "7K3M9QXD", mode="exercise")).string)
    tablet.button("File").click()
    tablet.open("dashboard/timeline")
    tablet.lines("Engine 0").click()
    tablet.link("Edit").click()
    tablet.sign("prepared_signature")
    forms["211 of 500 rows"] = (tablet.page.url, "check_ins/250/qualifications")

    Filler(tablet).form(catalogue()["209"])
    forms["full 209"] = (tablet.page.url, "significant_events")
    return forms


def keystroke(tablet, address, path):
    """Milliseconds of the page's main thread for each key: script, saving, layout and paint."""
    page = tablet.page
    page.goto(address)
    page.reload()
    if "/" in path:
        tablet.cell(path.rpartition("/")[0]).click()
    tablet.cell(path).fill("")
    devtools = tablet.context.new_cdp_session(page)
    devtools.send("Performance.enable")

    def busy():
        metrics = devtools.send("Performance.getMetrics")["metrics"]
        return next(each["value"] for each in metrics if each["name"] == "TaskDuration")

    page.wait_for_timeout(1500)
    devtools.send("Emulation.setCPUThrottlingRate", {"rate": THROTTLE})
    before = busy()
    page.keyboard.type(TYPED, delay=150)
    # Long enough for whatever waits for a pause in the typing.
    page.wait_for_timeout(800)
    spent = busy() - before
    devtools.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    expect(tablet.cell(path)).to_have_value(TYPED)
    return 1000 * spent / len(TYPED)


def main():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        server = Server(folder / "data").start()
        try:
            size = first_script(playwright, folder, server)
            tablet = Device(playwright, folder / "typing", server.url).join(server.code)
            forms = open_forms(tablet)
            # In turns, so that a slow moment of the machine falls on all three.
            rounds = [
                {name: keystroke(tablet, *place) for name, place in forms.items()}
                for _ in range(ROUNDS)
            ]
            tablet.context.close()
        finally:
            server.stop()
    print(f"First script: {size / 1000:.1f} kB gzipped (at most {MOST_SCRIPT // 1000})")
    times = {name: statistics.median(each[name] for each in rounds) for name in forms}
    ratios = [time / times["empty 213"] for time in times.values()]
    for (name, time), ratio in zip(times.items(), ratios, strict=True):
        print(f"Keystroke, {name}: {time:.1f} ms, {ratio:.2f} times the 213 (at most {MOST_RATIO})")
    return int(size > MOST_SCRIPT or max(ratios) > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
