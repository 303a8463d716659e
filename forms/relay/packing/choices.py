"""Flags, picks and numbers whose chances start from a prior and follow the message."""

from collections.abc import Sequence

from forms.relay.packing.coder import CERTAIN, Coder

# A prior counts as this many observations.
_STRENGTH = 3
_LONGEST_NUMBER = 24


class Choices:
    def __init__(self, coder: Coder) -> None:
        self.coder = coder
        self._seen: dict[str, tuple[int, int]] = {}

    def flag(self, key: str, per_mille: int, flag: bool) -> bool:
        ones, total = self._seen.get(key, (0, 0))
        chance = CERTAIN * (_STRENGTH * per_mille + 1000 * ones) // (1000 * (_STRENGTH + total))
        flag = self.coder.bit(chance, flag)
        self._seen[key] = (ones + flag, total + 1)
        return flag

    def pick(self, key: str, weights: Sequence[int], index: int) -> int:
        left = sum(weights)
        for each, weight in enumerate(weights[:-1]):
            if self.flag(f"{key} {each}", 1000 * weight // left, index == each):
                return each
            left -= weight
        return len(weights) - 1

    def number(self, key: str, per_mille: int, number: int) -> int:
        """Elias's gamma code. The prior is the chance of each further binary digit."""
        length = 0
        while length < _LONGEST_NUMBER and self.flag(
            f"{key} {length}", per_mille, number + 1 >= 2 << length
        ):
            length += 1
        return (1 << length) + self.coder.bits(length, number + 1) - 1

    def signed(self, key: str, per_mille: int, number: int) -> int:
        size = self.number(key, per_mille, abs(number))
        return -size if size and self.flag(f"{key} minus", 400, number < 0) else size
