"""Some of a message's parts, by number."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain


class Numbers:
    """A bit each, since `1 TO 999` is a few characters and a text may say it 50,000 times."""

    __slots__ = ("_bits",)

    def __init__(self, runs: Iterable[range] = ()) -> None:
        self._bits = 0
        for run in runs:
            self._bits |= (1 << len(run)) - 1 << run.start

    @property
    def runs(self) -> list[range]:
        return [range(*ones.span()) for ones in re.finditer("1+", f"{self._bits:b}"[::-1])]

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.runs)

    def __len__(self) -> int:
        return self._bits.bit_count()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Numbers | list | tuple) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"Numbers({self.runs})"
