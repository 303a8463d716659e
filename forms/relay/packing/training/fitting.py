"""Fits the weights that turn the coder's evidence into chances, by logistic regression."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from forms.relay.packing.capitals import Capitals
from forms.relay.packing.choices import Choices
from forms.relay.packing.coder import Encoder
from forms.relay.packing.model import Model
from forms.relay.packing.spelling import MIXER_ROWS, Speller
from forms.relay.packing.text import symbol_of, tokens_of
from forms.relay.packing.training.corpus import Passage

_BATCH = 4096
_LEAST_SIGHTINGS = 6
_LEAST_CASE_WEIGHT = 3


class _SpellingLog(Speller):
    decisions: list[tuple[list[int], int, int, bool]]

    def _decide(self, rows: list[int], odds: int, plain: int, bit: bool) -> bool:
        self.decisions.append((rows, odds, plain, bit))
        return bit


class _CapitalsLog(Capitals):
    decisions: list[tuple[list[str], bool]]

    def _decide(self, keys: list[str], bit: bool) -> bool:
        self.decisions.append((keys, bit))
        return bit


def fit_mixer(model: Model, messages: Sequence[Sequence[Passage]]) -> list[list[int]]:
    """The prose must be new to the model's n-grams, or the mixer would trust them too far."""
    decisions: list[tuple[list[int], int, int, bool]] = []
    for message in messages:
        speller = _SpellingLog(model, Encoder())
        speller.decisions = decisions
        for passage in message:
            speller.code(_symbols(model, passage), passage.topic, passage.code)
    rows, odds, plain, bits = zip(*decisions, strict=True)
    inputs = np.stack([np.array(odds) / 256, np.array(plain) / 256, np.ones(len(bits))], axis=1)
    weights = _regress(rows, inputs, bits, MIXER_ROWS, rate=0.01, decay=3)
    mixer: list[list[int]] = np.rint(weights * (256, 256, 64)).astype(int).tolist()
    return mixer


def fit_capitals(model: Model, messages: Sequence[Sequence[Passage]]) -> dict[str, int]:
    """Twice over: the first round settles which words are known, and that is itself evidence."""
    known: set[str] | None = None
    for _ in range(2):
        decisions: list[tuple[list[str], bool]] = []
        for message in messages:
            capitals = _CapitalsLog(model, Choices(Encoder()))
            capitals.decisions = decisions
            for passage in message:
                symbols = _symbols(model, passage)
                changed = list(map(str.__ne__, tokens_of(passage.text), symbols))
                capitals.code(symbols, changed, passage.topic)
        sightings = Counter(key for keys, _ in decisions for key in keys)
        kept = [
            key
            for key, times in sorted(sightings.items())
            if times >= _LEAST_SIGHTINGS and (known is None or key in known or _is_general(key))
        ]
        index = {key: row for row, key in enumerate(kept)}
        rows = [[index[key] for key in keys if key in index] for keys, _ in decisions]
        bits = [bit for _, bit in decisions]
        fitted = _regress(rows, np.ones((len(bits), 1)), bits, len(kept), rate=0.1, decay=0.4)
        weights = dict(zip(kept, np.rint(8 * fitted[:, 0]).astype(int).tolist(), strict=True))
        if known is None:
            known = {
                key
                for key, weight in weights.items()
                if abs(weight) >= _LEAST_CASE_WEIGHT and weight**2 * sightings[key] ** 0.5 > 250
            }
        model.tables["case_weights"] = {
            key: weight for key, weight in weights.items() if key in known or _is_general(key)
        }
    return model.tables["case_weights"]


def _is_general(key: str) -> bool:
    """The features A to F have few values, and are all kept."""
    return key[1] <= "F"


def _symbols(model: Model, passage: Passage) -> str:
    return "".join(symbol_of(each, model.tables["alphabet"]) for each in tokens_of(passage.text))


def _regress(
    rows: Sequence[list[int]],
    inputs: NDArray[np.float64],
    bits: Sequence[bool],
    size: int,
    *,
    rate: float,
    decay: float,
) -> NDArray[np.float64]:
    """Log odds, in bits, are the inputs times the summed weights of a decision's rows."""
    width = max(map(len, rows))
    padded = np.array([each + [size] * (width - len(each)) for each in rows], np.int32)
    wanted = np.array(bits)
    weights = np.zeros((inputs.shape[1], size + 1))
    squares = np.full_like(weights, 0.1)
    random = np.random.default_rng(0)
    for pace in (8, 8, 6, 4, 2, 1):
        for batch in np.array_split(random.permutation(len(wanted)), len(wanted) // _BATCH + 1):
            chosen, given = padded[batch], inputs[batch].T
            odds = sum(each[chosen].sum(axis=1) * x for each, x in zip(weights, given, strict=True))
            errors = 1 / (1 + np.exp2(-np.clip(odds, -30, 30))) - wanted[batch]
            slopes = np.array(
                [np.bincount(chosen.ravel(), np.repeat(errors * x, width), size + 1) for x in given]
            )
            slopes += decay * len(batch) / len(wanted) * weights
            squares += slopes**2
            weights -= pace * rate * slopes / np.sqrt(squares)
            weights[:, size] = 0
    return weights[:, :size].T
