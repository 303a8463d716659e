"""Letter case, coded word by word once the spelling is known."""

import re

from forms.relay.packing.choices import Choices
from forms.relay.packing.model import Model
from forms.relay.packing.spelling import PARAGRAPH

_WORD = re.compile("[a-zà-ü]+")
_SENTENCE_END = re.compile("[.!?:B]")
_DIGIT = re.compile("[0-9]")
# Lower, title, upper and mixed.
_SHAPES = "ltum"
_SHOUTING = 3


class Capitals:
    def __init__(self, model: Model, choices: Choices) -> None:
        self._model = model
        self._choices = choices
        self._shape_of: dict[str, str] = {}
        self._last_two = "--"
        self._last_opening = "-"
        self._upper_run = 0
        self._lower_run = 0

    def code(self, symbols: str, capitals: list[bool], topic: int) -> list[bool]:
        coded = [False] * len(symbols)
        end = 0
        for index, match in enumerate(_WORD.finditer(symbols)):
            word, gap, end = match[0], symbols[end : match.start()], match.end()
            opens = "f" if index == 0 else "s" if _SENTENCE_END.search(gap) else "w"
            after = symbols[end : end + 2]
            features = self._features(word, opens, gap, after, topic, min(index, 3))
            wanted = capitals[match.start() : end] or [False] * len(word)
            shape, coded[match.start() : end] = self._word(word, features, wanted)
            self._remember(word, opens, shape)
        return coded

    def _features(
        self, word: str, opens: str, gap: str, after: str, topic: int, index: int
    ) -> list[str]:
        place = opens + ("p" if topic == PARAGRAPH else "n")
        last, size = self._last_two[1], min(len(word), 6)
        gap, after = _DIGIT.sub("0", gap[-2:]), _WORD.sub("a", _DIGIT.sub("0", after))
        seen = self._shape_of.get(word, "-")
        features = [
            f"A{place}{self._upper_run}{index}{min(size, 2)}",
            f"B{place}{seen}{last}",
        ]
        if self._upper_run >= _SHOUTING:
            return features
        is_known = f"0K{word}" in self._model.tables["case_weights"]
        return [
            *features,
            f"C{place}{self._last_two}",
            f"D{place}{self._last_opening}{self._lower_run.bit_length()}",
            f"E{opens}{topic}{last}",
            f"F{opens}{size}{is_known:d}",
            f"G{last}{gap}",
            f"H{min(size, 3)}{after}",
            f"I{word[-3:]}",
            f"J{opens}{last}{word}",
            f"K{word}",
        ]

    def _word(self, word: str, features: list[str], wanted: list[bool]) -> tuple[str, list[bool]]:
        rest = len(word) - 1
        patterns = [[False] * len(word), [True] + [False] * rest, [True] * len(word)]
        for step, pattern in enumerate(patterns):
            keys = [f"{step}{feature}" for feature in features]
            if (step and not rest) or not self._decide(keys, wanted != pattern):
                return _SHAPES[step], pattern
        return _SHAPES[3], [
            self._choices.flag(f"capital {min(at, 2)} {at == rest:d}", 500, is_capital)
            for at, is_capital in enumerate(wanted)
        ]

    def _decide(self, keys: list[str], bit: bool) -> bool:
        weights = self._model.tables["case_weights"]
        odds = 32 * sum(weights.get(key, 0) for key in keys)
        return self._choices.coder.bit(self._model.chance(odds), bit)

    def _remember(self, word: str, opens: str, shape: str) -> None:
        self._shape_of[word] = shape + opens
        self._last_two = self._last_two[1] + shape
        self._lower_run = min(self._lower_run + 1, 31) if shape == "l" else 0
        if opens != "w":
            self._last_opening = shape
        if len(word) > 1:
            self._upper_run = min(self._upper_run + 1, 8) if shape == "u" else 0
