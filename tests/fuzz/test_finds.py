"""Inputs that once broke a reader or cost it too much, and the fuzzers' own starting points."""

import random
import tracemalloc
from contextlib import contextmanager

import pytest

from forms.area import read_shape
from forms.relay import Part, channel_named, join, pieces_of, recovery
from forms.relay.packing import NoRoomError, pack
from forms.relay.parts import write_packed
from forms.relay.pieces import PAST_LIMIT
from tests.compatibility.promises import openapi
from tests.forms.node import bridge
from tests.fuzz.readers import READERS, seeds


@pytest.mark.parametrize("name", READERS)
def test_each_harness_holds_on_its_seeds(name):
    for seed in seeds(name)[:6]:
        READERS[name](seed)


def test_the_description_of_an_export_allows_for_one_in_json():
    route = openapi()["paths"]["/api/v1/incidents/{incident_id}/forms/{form_id}/exports/{name}"]
    assert route["get"]["responses"]["200"]["content"]["application/json"] == {"schema": {}}


def peak_of(work):
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_request_for_999_parts_takes_no_room_for_each_number():
    pieces, peak = peak_of(lambda: pieces_of("QXR 7K3MQ 1 TO 999\n" * 500))
    assert (list(pieces[-1].item.numbers), peak < 500 * 2000) == ([*range(1, 1000)], True)


def test_nor_does_a_message_that_lacks_998():
    messages, peak = peak_of(lambda: join(Part(name, 1, 999, b"a") for name in range(500)))
    assert (messages[-1].missing, peak < 500 * 2000) == ([1, *range(3, 1000)], True)


def test_the_app_too_refuses_a_part_that_claims_more_than_999():
    with contextmanager(bridge)("bridge.ts") as call:
        for place, total, is_past in [(998, 999, False), (0, 1000, True), (999, 5, True)]:
            text = write_packed(Part(1, place, total, b"a"), 2, channel_named("sms"))
            [[_, found]] = call("pieces", text)
            assert found == ([PAST_LIMIT, 1, 1, ""] if is_past else [1, place, total, [97]])
            assert isinstance(pieces_of(text)[0].item, Part) != is_past


def test_recovery_by_blocks_gives_back_any_parts_lost():
    chance = random.Random(1)
    for total in (1, 2, 7, 64, 100, 990):
        shards = {place: chance.randbytes(4) for place in range(total)}
        spares = dict(enumerate(recovery.interpolate(shards, range(total, total + 9)), total))
        lost = chance.sample(range(total), min(total, 5))
        heard = {place: shard for place, shard in shards.items() if place not in lost}
        heard |= chance.sample(sorted(spares.items()), len(lost))
        assert recovery.interpolate(heard, lost) == [shards[place] for place in lost]


def test_packing_gives_up_only_when_out_of_room():
    text = "Water is over the road at km 4. " * 3
    assert pack(text, room=len(pack(text))) == pack(text)
    with pytest.raises(NoRoomError):
        pack(text, room=3)


@pytest.mark.parametrize("filler", [" ", "1"])
def test_an_area_of_a_million_spaces_or_digits_is_refused_and_does_not_hang(filler):
    with pytest.raises(ValueError, match="not a latitude"):
        read_shape(f"1{filler * 1_000_000}x")
