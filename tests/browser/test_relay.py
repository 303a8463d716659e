"""Parts, changes, receipts, QR codes, the voice script and the 309."""

import json
import random
import re
from urllib.parse import unquote

import pytest
from PIL import Image
from playwright.sync_api import expect

from forms.catalogue import catalogue
from forms.catalogue.definition import PICTURES
from forms.des import Copy, encode
from tests.browser.device import LAPTOP, PHONE, eventually
from tests.browser.filling import Filler, comparable


@pytest.fixture
def pair(device, server):
    """A tablet with no network, and a desk with one."""
    tablet, desk = (
        device().join(server.code, "Division A"),
        device(viewport=LAPTOP).join(server.code, "Operator"),
    )
    tablet.wait_until_kept_offline()
    tablet.context.set_offline(True)
    return tablet, desk


@pytest.mark.restarts
def test_a_full_209_goes_over_aprs_with_parts_shuffled_doubled_damaged_and_lost(
    pair, device, server
):
    tablet, desk = pair
    board = device(viewport=LAPTOP).join(server.code, "Commander")
    board.open("dashboard/timeline")
    filler = Filler(tablet)
    entered = filler.form(catalogue()["209"])
    parts = tablet.parts("aprs")
    assert all(len(part) <= 67 and not set(part) & set("{|~") for part in parts)
    tablet.button("Copy part 1").click()
    tablet.shows(f"1 of {len(parts)} sent")

    damaged = parts[6][:30] + ("A" if parts[6][30] != "A" else "B") + parts[6][31:]
    heard = [*parts[:3], *parts[4:6], damaged, *parts[7:], parts[0]]
    random.Random(209).shuffle(heard)
    desk.paste(
        "\n".join(f"N0CALL>APRS::EOC      :{part}{{{number}" for number, part in enumerate(heard))
    )
    desk.shows("This part is damaged, and was not used. It says that it is part 7")
    desk.shows("Missing: part 4, 7.")
    request = desk.page.get_by_test_id("incomplete").locator(".string").inner_text()
    desk.button("Hold for the rest").click()
    desk.button("Keep in the inbox").click()
    expect(desk.page.get_by_label("Text heard")).to_have_value("")
    desk.restart()

    tablet.page.get_by_label("Their answer").fill(request)
    again = tablet.page.locator(".copyable", has=tablet.page.get_by_role("button", name="again"))
    expect(again.locator(".string")).to_have_text([parts[3], parts[6]])
    desk.paste(f"{parts[6]}\n{parts[3]}")
    desk.page.get_by_role("button", name="File in Cedar Creek Flood").click()
    tablet.page.get_by_label("Their answer").fill(desk.answer())
    expect(tablet.page.locator(".form-heading")).to_contain_text("Acknowledged")

    board.lines("Incident Status Summary").click()
    expect(board.page.locator(".record")).to_contain_text("By radio")
    shown = "".join(board.page.locator(".record .values").text_content().split())
    assert [text for text in filler.texts if "".join(text.split()) not in shown] == []
    [(_, values, _)] = server.forms()
    assert comparable(json.loads(values), PICTURES) == comparable(entered)
    expect(desk.page.get_by_test_id("incomplete")).to_have_count(0)


def long_log(tablet):
    """A 214 of 50 lines on the tablet, taken in at its own desk."""
    chance = random.Random(214)

    def serial():
        return chance.randbytes(4).hex()

    rows = [
        {"time": f"{8 + n // 6:02}:{n % 6}0", "activity": f"Checked pump {n}, serial {serial()}"}
        for n in range(50)
    ]
    string = encode(
        Copy("214", {"name": "Division A", "activities": rows}, "7K3M9QXD", mode="exercise")
    ).string
    tablet.paste(string)
    tablet.button("File").click()
    tablet.open()
    tablet.page.get_by_label("Whole incident").check()
    tablet.lines("Heard by radio").click()


def test_one_new_line_of_an_acknowledged_50_line_214_is_one_sms(pair, device, server):
    tablet, desk = pair
    long_log(tablet)
    whole = tablet.parts("sms")
    tablet.page.get_by_label("To number").fill("+1 555-555-0100")
    link = tablet.link("Text part 1").get_attribute("href")
    assert (len(whole) > 3, unquote(link)) == (True, f"sms:+15555550100?&body={whole[0]}")
    tablet.page.get_by_label("Part 1 sent").click()
    desk.paste("\n".join(whole))
    desk.button("File").click()
    tablet.page.get_by_label("Their answer").fill(desk.answer())
    tablet.shows("Acknowledged")
    tablet.button("Close").click()

    tablet.link("New entry").click()
    tablet.page.locator("textarea:focus").fill(
        "Water is over the road at the bridge. Crew 7 is pulling back to the arena."
    )
    [change] = tablet.parts("sms")
    tablet.button("Copy part 1").click()

    # A desk that never had the log holds the change, and its request makes the next one whole.
    stranger = device()
    stranger.open("start")
    stranger.page.get_by_label("Incident name").fill("Other post")
    stranger.page.get_by_label("Your name").fill("Other operator")
    stranger.button("Start an exercise").click()
    stranger.is_("Not joined")
    stranger.paste(change)
    stranger.button("Hold it and ask").click()
    assert stranger.answer() == "QXW 7K3M9QXD"
    tablet.page.get_by_label("Their answer").fill(stranger.answer())
    eventually(lambda: tablet.page.get_by_test_id("part").count() > 3)

    desk.paste(change)
    desk.shows("Changes only")
    desk.button("File").click()
    eventually(lambda: "pulling back" in server.forms()[0][1])
    rows = json.loads(server.forms()[0][1])["activities"]
    assert (len(rows), rows[-1]["activity"][:5]) == (51, "Water")
    tablet.button("Close").click()
    tablet.context.set_offline(False)
    tablet.open()
    expect(tablet.lines("Division A").filter(has_text="7K3M-9QXD")).to_contain_text("On the server")
    [(_, values, _)] = server.forms()
    assert json.loads(values)["activities"][-1]["activity"] == rows[-1]["activity"]
    assert len(json.loads(values)["activities"]) == 51


def test_the_command_posts_reply_reaches_a_tablet_that_has_no_network(pair, server):
    tablet, desk = pair
    tablet.write_message("May we cross?")
    desk.paste(tablet.copy_string())
    desk.button("File").click()
    tablet.paste(desk.answer())
    tablet.button("Mark it acknowledged").click()
    desk.open("dashboard/timeline")
    desk.lines("May we cross?").click()
    desk.link("Reply").click()
    desk.fill(reply="Not yet")
    tablet.paste("\n".join(desk.parts("letters")).lower())
    tablet.button("File").click()
    tablet.open()
    tablet.lines("Answered").filter(has_text="Acknowledged").click()
    expect(tablet.page.locator(".values")).to_contain_text("Not yet")


def test_an_animated_qr_code_hands_a_form_to_a_desk_with_no_network(pair, device, server, tmp_path):
    tablet, _ = pair
    message = random.Random(1).randbytes(250).hex()
    tablet.write_message(message)
    tablet.button("Radio string").click()
    tablet.page.get_by_label("Send it as").select_option("qr")
    code, frames = tablet.page.get_by_role("img", name="QR code"), {}
    total = int(re.search(r"of (\d+)", tablet.page.get_by_text("Hold it there").inner_text())[1])
    while len(frames) < total:
        drawn = code.locator("path").get_attribute("d")
        code.screenshot(path=tmp_path / "frame.png")
        if drawn == code.locator("path").get_attribute("d"):
            frames[drawn] = (
                Image.open(tmp_path / "frame.png").convert("L").resize((600, 600)).tobytes()
            )
    video = tmp_path / "camera.y4m"
    film = b"".join((b"FRAME\n" + frame + b"\x80" * 180_000) * 5 for frame in frames.values())
    video.write_bytes(b"YUV4MPEG2 W600 H600 F10:1 Ip A1:1 C420jpeg\n" + film)
    desk = device(
        args=["--use-fake-device-for-media-stream", f"--use-file-for-fake-video-capture={video}"]
    ).join(server.code)
    desk.wait_until_kept_offline()
    desk.context.set_offline(True)
    desk.open("desk")
    desk.button("Scan QR").click()
    expect(desk.page.get_by_test_id("heard")).to_contain_text(message)
    assert total > 1


def test_the_voice_script_and_every_way_of_sending_suit_a_phone(device, server):
    phone = device(viewport=PHONE).join(server.code)
    phone.write_message("Send 12 crew to E3")
    phone.fill(time="1430", from_name="Li")
    phone.button("Radio string").click()
    for way, words in (
        ("sms", "Packed: 1 message"),
        ("aprs", "Readable: not possible"),
        ("own", "Length, 30 to 900"),
        ("qr", "Scan QR"),
        ("voice", "Over."),
    ):
        phone.page.get_by_label("Send it as").select_option(way)
        phone.shows(words)
        assert phone.faults() == []
    script = phone.page.get_by_test_id("script")
    for words in (
        "This is an exercise.",
        "Block 7, Message",
        "Send figures one two crew to mixed group Echo three",
        "time one four three zero",
        "Li, I spell: Lima India",
    ):
        expect(script).to_contain_text(words)


def test_the_309_writes_itself_from_what_came_in_and_went_out(tablet):
    tablet.paste("213{104~Pump failed} 213{26~cut")
    tablet.page.get_by_label("Heard from").fill("N0CALL")
    tablet.button("File").click()
    answer = tablet.answer()
    tablet.button(f"Copy {answer}").click()
    tablet.button("Keep in the inbox").click()
    tablet.write_message("Going out")
    tablet.copy_string()
    tablet.open("desk")
    printed = tablet.printed("Print the 309")
    expected = [
        "CommunicationsLog",
        "N0CALL",
        "ICS213:Pumpfailed",
        f"Receipt{answer[4:]}",
        "(notfiled)",
        "ICS213:Goingout",
    ]
    assert [words for words in expected if words not in printed] == []
