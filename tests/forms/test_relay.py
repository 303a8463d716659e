import random
import re
import textwrap
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.des import Reading
from forms.relay import Part, RelayError, Signal, channel_named, join, pieces_of, split
from forms.relay.packing import pack
from forms.relay.packing.sampling import clearly_exceeds
from forms.relay.signals import Numbers, request_parts
from tests.forms.strategies import channels, strings, traffic
from tests.vectors import EXAMPLES

# From GSM 03.38, written out apart from the product's own table.
GSM_ASCII = set(map(chr, range(32, 127))) - set("`^{}\\[~]|")
LONG = (
    "214{27~["
    + "|".join(f"[3~{n:04}|28~Pump {n * 7919 % 1000} checked!]" for n in range(30))
    + "]}"
)
SMS, APRS, LETTERS = map(channel_named, ("sms", "aprs", "letters"))


def joined(text):
    return join(piece.item for piece in pieces_of(text) if isinstance(piece.item, Part))


def faults(text):
    return [item.fault for _, item in pieces_of(text) if isinstance(item, Reading) and item.fault]


@settings(max_examples=150)
@given(strings, channels, st.booleans(), st.integers(0, 2), st.randoms())
def test_parts_fit_their_channel_and_join_in_any_order_among_chatter(
    string, channel, readable, spare, chance
):
    parts = split(string, channel, readable=readable and channel.takes_readable, spare=spare)
    assert all(channel.fits(part) for part in parts)
    heard = chance.sample(parts, len(parts) - spare)
    heard += chance.choices(heard, k=2)
    [message] = joined("".join(f"de N0CALL: {part} k\n" for part in heard))
    assert message.string == string


@pytest.mark.parametrize("string", [LONG, "213{26~Огонь 🔥}"])
def test_each_channel_gets_only_its_own_characters(string):
    for part in split(string, SMS):
        assert (len(part) <= 160, set(part) - GSM_ASCII) == (True, set())
    assert all(len(part) <= 67 and not set(part) & set("{|~") for part in split(string, APRS))
    for part in split(string, LETTERS):
        assert re.fullmatch(r"([A-Z0-9]{5} )*[A-Z0-9]{1,5}", part)
        assert not set(part) & set("OILSZBGU")


def test_a_readable_sms_counts_extension_characters_twice_and_ucs2_as_70():
    for part in split(LONG, SMS, readable=True):
        assert len(part) + sum(part.count(mark) for mark in "^{}\\[~]|") <= 160
    parts = split("213{26~" + "🔥Я" * 80 + "}", SMS, readable=True)
    assert max(len(part.encode("utf-16-le")) // 2 for part in parts) in (69, 70)
    assert all(
        len(part.encode()) <= 200
        for part in split("213{26~" + "火" * 200 + "}", channel_named("meshtastic"), readable=True)
    )


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["form"])
def test_each_example_of_the_specification_is_one_sms(example):
    assert len(split(example["string"], SMS)) == 1


def test_letters_survive_any_case_spacing_and_look_alikes():
    text = (
        "".join(split(LONG, LETTERS))
        .replace(" ", "")
        .lower()
        .translate(str.maketrans("015", "ols"))
    )
    assert joined("\n".join(textwrap.wrap(text, 17)))[0].string == LONG


@pytest.mark.parametrize("readable", [False, True])
def test_parts_survive_being_wrapped_and_quoted_in_mail(readable):
    lines = (
        line for part in split(LONG, SMS, readable=readable) for line in re.findall(".{1,60}", part)
    )
    assert joined("".join(f"> {line}\r\n" for line in lines))[0].string == LONG


@pytest.mark.parametrize("readable", [False, True])
def test_with_two_spares_any_two_parts_may_be_lost_but_not_three(readable):
    parts = split(LONG[:500] if readable else LONG, SMS, readable=readable, spare=2)
    for kept in combinations(parts, len(parts) - 2):
        assert joined("\n".join(kept))[0].string == (LONG[:500] if readable else LONG)
    assert joined("\n".join(parts[3:] or parts[:1]))[0].missing == [1]


def test_more_than_255_parts_recover_too_and_more_than_999_are_refused():
    string = "213{26~" + random.Random(1).randbytes(4000).hex() + "}"
    parts = split(string, channel_named("30"), spare=5)
    assert len(parts) > 255
    assert joined("\n".join(parts[5:]))[0].string == string
    with pytest.raises(RelayError, match="999 parts"):
        split(string * 3, channel_named("30"), readable=True)


def test_a_text_far_past_999_packed_parts_is_refused_from_a_sample(monkeypatch):
    monkeypatch.setattr("forms.relay.splitting.pack", lambda *_, **__: pytest.fail("Packed whole."))
    with pytest.raises(RelayError, match="999 parts"):
        split(f"213{{26~{random.Random(1).randbytes(400_000).hex()}}}", SMS)


def test_a_long_table_that_only_just_fits_is_not_refused_from_its_sample():
    rows = "|".join(f"[3~{n // 60 % 24:02}{n % 60:02}|28~ok]" for n in range(1400))
    string = f"214{{27~[{rows}]}}"
    size = len(pack(string))
    assert [clearly_exceeds(string, room) for room in (size, size // 2)] == [False, True]


def test_messages_mixed_together_come_apart_and_what_is_missing_is_named():
    one, other = split(LONG, APRS), split(LONG, SMS, readable=True)
    first, second = joined("\n".join([one[0], *other, *one[3:]]))
    assert (second.string, first.string, first.missing) == (LONG, None, [2, 3])
    assert pieces_of(first.request.lower())[0].item == Signal("again", first.name, (2, 3))


def test_a_request_fits_aprs_and_says_runs_briefly():
    assert request_parts("7K3MQ", Numbers([range(1, 5), range(9, 10)])) == "QXR 7K3MQ 1 TO 4 9"
    assert len(request_parts("7K3MQ", Numbers(range(n, n + 1) for n in range(1, 999, 2)))) <= 67


@pytest.mark.parametrize(("channel", "readable"), [(APRS, False), (LETTERS, False), (SMS, True)])
def test_no_single_damage_to_a_part_gives_another_string(channel, readable):
    string = EXAMPLES[13]["string"]
    first, *rest = split(string, channel, readable=readable)
    for at in range(len(first)):
        for put in ("", "4", "x7"):
            text = "\n".join([first[:at] + put + first[at + 1 :], *rest])
            assert {message.string for message in joined(text)} <= {None, string}
            assert not [
                item for _, item in pieces_of(text) if isinstance(item, Reading) and not item.fault
            ]
    damaged = first[:-9] + ("4" if first[-9] != "4" else "3") + first[-8:]
    [fault] = faults(f"Hello\n{damaged}")
    assert (fault.line, "damaged" in fault.cause, "part 1 of" in fault.cause) == (2, True, True)


def test_text_that_looks_like_a_part_or_a_receipt_stays_in_its_string():
    string = f"213{{26~Got QXA 7K3M9QX and {split('213{26~Hi}', SMS)[0]}}}"
    [(_, reading)] = pieces_of(string)
    assert "QXA 7K3M9QX and !+" in reading.copy.values["message"]


@given(traffic())
def test_any_traffic_is_shared_out_whole_and_each_part_reads_the_same_alone(text):
    pieces = pieces_of(text)
    assert "".join(piece.text for piece in pieces) == text
    for own, item in pieces:
        if isinstance(item, Part):
            assert [each.item for each in pieces_of(own)] == [item]


def test_a_readable_part_reads_when_its_spaces_became_unbreakable():
    text = "\n".join(split(LONG, SMS, readable=True)).replace(" ", "\xa0")
    assert [message.string for message in joined(text)] == [LONG]


@pytest.mark.parametrize(("channel", "readable"), [(SMS, True), (SMS, False), (LETTERS, False)])
def test_sound_parts_are_still_read_after_hundreds_of_damaged_ones(channel, readable):
    text = "!ABCDE 1/2 ABCD:garbled!\n" * 300 + "\n".join(split(LONG, channel, readable=readable))
    assert len(faults(text)) == 300
    assert [message.string for message in joined(text)] == [LONG]


@pytest.mark.parametrize("joint", [" ", "\n"])
def test_headings_never_become_a_forms_text_when_the_first_is_lost(joint):
    parts = split("213{26~" + "Do not cross. " * 6 + "}", channel_named("50"), readable=True)
    items = [item for _, item in pieces_of(joint.join(parts)[1:])]
    assert [item for item in items if isinstance(item, Reading) and not item.fault] == []
    assert sum(isinstance(item, Part) for item in items) == len(parts) - 1
