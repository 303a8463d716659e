"""What the training text says comes next: a pruned trie of interpolated n-gram counts."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

# Counts are scaled so that every context leaves this much to the shorter ones.
ESCAPE = 64

_WHOLE = 1 << 24
_SHALLOW = 3


class Ngrams:
    """A context is the nodes that match the end of the text so far, shortest first."""

    def __init__(self, trie: bytes, counts: Sequence[int], topics: int, symbols: int) -> None:
        size = len(trie) // 3
        self._symbols, self._levels = trie[:size], trie[size : 2 * size]
        self._first_child = list(accumulate(trie[2 * size :], initial=1 + topics))
        self._counts = counts
        self._even = [_WHOLE // symbols] * symbols
        self._shallow = lru_cache(maxsize=4096)(self._blend_shallow)

    def start(self, topic: int) -> list[int]:
        return [0, 1 + topic]

    def advance(self, context: list[int], symbol: int) -> list[int]:
        first, find = self._first_child, self._symbols.find
        children = [find(symbol, first[node], first[node + 1]) for node in context]
        return [0, *[node for node in children if node > 0 and first[node] < first[node + 1]]]

    def predict(self, context: list[int]) -> tuple[list[int], list[int]]:
        """Running totals of the symbols' masses: by the whole context, and by its start."""
        masses, shallow = self._shallow(*context[:_SHALLOW])
        return list(accumulate(self._blend(context[_SHALLOW:], masses), initial=0)), shallow

    def _blend_shallow(self, *nodes: int) -> tuple[list[int], list[int]]:
        masses = self._blend(nodes, self._even)
        return masses, list(accumulate(masses, initial=0))

    def _blend(self, nodes: Sequence[int], base: list[int]) -> list[int]:
        left, shares = _WHOLE, []
        for node in reversed(nodes):
            first, end = self._first_child[node : node + 2]
            counts = [self._counts[level] for level in self._levels[first:end]]
            total = sum(counts) + ESCAPE
            shares.append((self._symbols[first:end], counts, left, total))
            left = left * ESCAPE // total
        masses = [(mass * left >> 24) + 1 for mass in base]
        for symbols, counts, share, total in shares:
            for symbol, count in zip(symbols, counts, strict=True):
                masses[symbol] += share * count // total
        return masses
