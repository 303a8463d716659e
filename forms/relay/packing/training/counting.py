"""Counts n-grams, keeps those worth their place, and writes them as a trie.

A kept n-gram hands only a discount of its count down to its suffix, and a dropped one all of
it, so the short contexts describe just what the long ones miss (Kneser-Ney, revised for pruning).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from forms.relay.packing.ngrams import ESCAPE
from forms.relay.packing.spelling import END
from forms.relay.packing.text import symbol_of, tokens_of
from forms.relay.packing.training.corpus import Passage

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]

COUNTS = [round(2 * 1.6**level) for level in range(32)]

LONGEST = 12
ENTRIES = 270_000
DISCOUNT, GROWTH = 1.0, 0.45
CONCENTRATION = 0.5
# Text that an incident repeats for this many symbols counts once.
REPEAT = 24


@dataclass
class _Order:
    """The n-grams of one length. Prefixes and suffixes index the order below."""

    prefix: Integers
    suffix: Integers
    symbol: Integers
    weight: Reals
    # The weight of one occurrence.
    unit: Reals
    kept: NDArray[np.bool_]


def trie_of(passages: Sequence[Passage], alphabet: str, topics: int) -> list[bytes]:
    """The three columns of the trie."""
    orders = _count(passages, alphabet, topics)
    price = 0.3
    while (kept := sum(int(order.kept.sum()) for order in orders)) > ENTRIES:
        _prune(orders, price, len(alphabet))
        price *= 1.01 + 0.3 * min(kept / ENTRIES - 1, 1.5)
    return _write(orders, len(alphabet), topics)


def _count(passages: Sequence[Passage], alphabet: str, topics: int) -> list[_Order]:
    size = len(alphabet)
    tokens = [tokens_of(passage.text) for passage in passages]
    index = {token: alphabet.index(symbol_of(token, alphabet)) for token in set().union(*tokens)}
    lengths = [len(each) + 2 for each in tokens]
    symbols = np.concatenate(
        [
            [size + passage.topic, *map(index.__getitem__, each), alphabet.index(END)]
            for passage, each in zip(passages, tokens, strict=True)
        ]
    )
    incidents = np.unique([passage.incident for passage in passages], return_inverse=True)[1]
    shares = _shares(symbols, np.repeat(incidents, lengths))
    weights = shares * np.repeat([passage.weight for passage in passages], lengths)

    orders: list[_Order] = []
    ends = np.arange(len(symbols))
    prefixes = suffixes = np.zeros(len(symbols), np.int64)
    for length in range(1, LONGEST + 1):
        keys = prefixes * (size + topics) + symbols[ends]
        grams, first, gram_at = np.unique(keys, return_index=True, return_inverse=True)
        times, weight = (_sums(gram_at, each[ends], len(grams)) for each in (shares, weights))
        prefix, symbol = np.divmod(grams, size + topics)
        # What occurs only once is never kept: the model holds counts, not anyone's sentences.
        kept = (times > 1.5) | (length == 1)
        orders.append(_Order(prefix, suffixes[first], symbol, weight, weight / times, kept))
        gram_ending = np.zeros(len(symbols), np.int64)
        gram_ending[ends] = gram_at
        goes_on = kept[gram_at] & (symbols[ends] != alphabet.index(END))
        ends, prefixes = ends[goes_on] + 1, gram_at[goes_on]
        suffixes = gram_ending[ends]
    orders[0].weight[orders[0].symbol >= size] = 0
    return orders


def _shares(symbols: Integers, incidents: Integers) -> Reals:
    """Each place's share of one occurrence."""
    hashes = np.zeros(len(symbols), np.int64)
    for back in range(REPEAT):
        hashes = hashes * 1_000_003 + np.roll(symbols, back - 4)
    shares = np.ones(len(symbols))
    for keys, power in ((hashes * 1_000_003 + incidents, 0.7), (hashes, 0.3)):
        _, key_at, times = np.unique(keys, return_inverse=True, return_counts=True)
        shares /= times[key_at] ** power
    return shares


def _sums(index: Integers, values: Reals, size: int) -> Reals:
    return np.bincount(index, values, size).astype(np.float64)


def _estimate(orders: list[_Order]) -> list[tuple[Reals, Reals, Reals]]:
    """For each n-gram: its own count, and its context's escape and total."""
    estimates = []
    taken = np.zeros(len(orders[-1].weight))
    for length in reversed(range(len(orders))):
        order, size = orders[length], len(orders[length - 1].weight) if length else 1
        count = np.maximum(order.weight - taken, 1e-9)
        discount = DISCOUNT * order.unit * (count / order.unit) ** GROWTH
        handed_down = np.where(order.kept, np.minimum(discount, 0.95 * count), count)
        escape = (_sums(order.prefix, handed_down, size) + CONCENTRATION)[order.prefix]
        total = (_sums(order.prefix, count, size) + CONCENTRATION)[order.prefix]
        estimates.append((count - handed_down, escape, total))
        taken = _sums(order.suffix, order.weight - handed_down, size)
    return estimates[::-1]


def _prune(orders: list[_Order], price: float, symbols: int) -> None:
    """Drop each branch that saves less than the price, in nats, for each of its n-grams."""
    profits = []
    chances = np.array([1 / symbols])
    for order, (own, escape, total) in zip(orders, _estimate(orders), strict=True):
        shorter = chances[order.suffix]
        chances = np.clip((own + escape * shorter) / total, 1e-12, 1 - 1e-9)
        without = np.clip((own + escape) * shorter / total, 1e-12, 1 - 1e-9)
        saving = chances * np.log(chances / without)
        saving += (1 - chances) * np.log((1 - chances) / (1 - without))
        profits.append(total * saving - price)
    for length in reversed(range(1, len(orders))):
        order = orders[length]
        order.kept &= profits[length] > 0
        size = len(profits[length - 1])
        profits[length - 1] += _sums(order.prefix, profits[length] * order.kept, size)
    for length in range(1, len(orders)):
        orders[length].kept &= orders[length - 1].kept[orders[length].prefix]


def _write(orders: list[_Order], size: int, topics: int) -> list[bytes]:
    is_symbol = orders[0].symbol < size
    symbols, levels, children = [[0]], [[0]], [[int(is_symbol.sum())]]
    # The topics' nodes come first, though no node has them as children.
    nodes = np.concatenate([np.flatnonzero(~is_symbol), np.flatnonzero(is_symbol)])
    assert len(nodes) - children[0][0] == topics, "Every topic needs some text."
    for length, (own, escape, _) in enumerate(_estimate(orders)):
        order = orders[length]
        scaled = np.maximum(ESCAPE * own[nodes] / escape[nodes], 1e-9)
        symbols.append(order.symbol[nodes].tolist())
        levels.append(np.abs(np.log(scaled[:, None] / COUNTS)).argmin(axis=1).tolist())
        if length + 1 == len(orders):
            children.append([0] * len(nodes))
            break
        rank = np.zeros(len(order.kept), np.int64)
        rank[nodes] = np.arange(len(nodes))
        longer = np.flatnonzero(orders[length + 1].kept)
        parents = rank[orders[length + 1].prefix[longer]]
        children.append(np.bincount(parents, minlength=len(nodes)).tolist())
        nodes = longer[np.argsort(parents, kind="stable")]
    return [b"".join(map(bytes, column)) for column in (symbols, levels, children)]
