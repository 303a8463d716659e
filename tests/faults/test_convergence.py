"""`ICSWEB_SEEDS=300-360 pytest tests/faults/test_convergence.py` plays more shifts."""

import os

import pytest

from tests.faults.shift import Shift

FIRST, LAST = map(int, os.environ.get("ICSWEB_SEEDS", "1-7").split("-"))
# These once failed, in ways that take many steps.
ONCE_FAILED = () if "ICSWEB_SEEDS" in os.environ else (98, 123, 130, 140, 144, 148)
STEPS = 150


@pytest.mark.parametrize("seed", [*range(FIRST, LAST + 1), *ONCE_FAILED])
def test_after_any_shift_nothing_is_lost_or_doubled_and_every_screen_equals_the_server(
    post, seed, caplog
):
    caplog.set_level("ERROR")
    shift = Shift(post, seed)
    try:
        faults = list(shift.play(STEPS).faults())
    finally:
        print(*shift.journal, sep="\n")
    assert not faults, "\n".join(faults)
