"""Recovery parts: a Reed-Solomon erasure code over GF(2^16).

Part i's 16-bit words are the values at i of polynomials whose degree is below the number of
parts. Any that many parts, recovery parts included, therefore give all the others.
"""

import struct
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import accumulate

_POLYNOMIAL = 0x1100B
_ORDER = 0xFFFF
# A place is 12 bits on the air.
_PLACES = 1 << 12


@cache
def _tables() -> tuple[list[int], list[int]]:
    powers, logs, value = [], [0] * (_ORDER + 1), 1
    for exponent in range(_ORDER):
        powers.append(value)
        logs[value] = exponent
        value = value << 1 ^ (_POLYNOMIAL if value & 0x8000 else 0)
    return powers * 2, logs


@cache
def _sums_of_logs() -> list[int]:
    return [0, *accumulate(_tables()[1][:_PLACES])]


def _blocks(places: Iterable[int]) -> list[tuple[int, int]]:
    """As runs, by start and size, each a power of two long that starts at a multiple of it."""
    blocks: list[tuple[int, int]] = []
    for start in sorted(places):
        size = 1
        while start & size and blocks[-1:] == [(start - size, size)]:
            start, size = blocks.pop()[0], 2 * size
        blocks.append((start, size))
    return blocks


def padded_size(longest: int) -> int:
    return longest + 2 - longest % 2


def pad(chunk: bytes, size: int) -> bytes:
    return (chunk + b"\x80").ljust(size, b"\0")


def unpad(shard: bytes) -> bytes:
    return shard.rstrip(b"\0")[:-1]


def interpolate(known: Mapping[int, bytes], wanted: Iterable[int]) -> list[bytes]:
    """The shards at the places wanted, from known ones of one even size, by Lagrange's formula."""
    powers, logs = _tables()
    layout = f">{len(next(iter(known.values()))) // 2}H"
    words = {place: struct.unpack(layout, shard) for place, shard in known.items()}
    blocks, sums_below = _blocks(known), _sums_of_logs()

    def distances(one: int) -> int:
        """The sum of logs[one ^ other] over the known places. XOR takes a block to a block."""
        moved = (((one ^ start) & -size, size) for start, size in blocks)
        return sum(sums_below[start + size] - sums_below[start] for start, size in moved)

    divisors = {one: distances(one) for one in known}
    shards = []
    for place in wanted:
        product = distances(place)
        sums = [0] * len(next(iter(words.values())))
        for other, row in words.items():
            weight = (product - logs[place ^ other] - divisors[other]) % _ORDER
            sums = [
                total ^ powers[weight + logs[word]] if word else total
                for total, word in zip(sums, row, strict=True)
            ]
        shards.append(struct.pack(layout, *sums))
    return shards
