"""Recovery parts: a Reed-Solomon erasure code over GF(2^16).

Part i's 16-bit words are the values at i of polynomials whose degree is below the number of
parts. Any that many parts, recovery parts included, therefore give all the others.
"""

import struct
from collections.abc import Iterable, Mapping
from functools import cache

_POLYNOMIAL = 0x1100B
_ORDER = 0xFFFF


@cache
def _tables() -> tuple[list[int], list[int]]:
    powers, logs, value = [], [0] * (_ORDER + 1), 1
    for exponent in range(_ORDER):
        powers.append(value)
        logs[value] = exponent
        value = value << 1 ^ (_POLYNOMIAL if value & 0x8000 else 0)
    return powers * 2, logs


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
    divisors = {one: sum(logs[one ^ other] for other in known if other != one) for one in known}
    shards = []
    for place in wanted:
        product = sum(logs[place ^ other] for other in known)
        sums = [0] * len(next(iter(words.values())))
        for other, row in words.items():
            weight = (product - logs[place ^ other] - divisors[other]) % _ORDER
            sums = [
                total ^ powers[weight + logs[word]] if word else total
                for total, word in zip(sums, row, strict=True)
            ]
        shards.append(struct.pack(layout, *sums))
    return shards
