"""Lower-case text, symbol by symbol, from the n-grams mixed with the message's own text."""

from operator import itemgetter

from forms import limits
from forms.relay.packing.coder import Coder, PackingError
from forms.relay.packing.model import Model

# Symbols that are no characters. Capitals are free to stand for them.
END, BREAK, OTHER, START = "E", "B", "O", "S"
PARAGRAPH = 0
TOO_LONG = "The packed message holds more than the limit of 1 MB."

# The mixer's rows, by where each group of them starts. The histories' come first.
_LONGEST, _SPLIT, _DEPTH, _SURPRISE, _ODDS, _ENDING = 576, 1152, 1408, 1424, 1440, 1472
MIXER_ROWS = 1504

_MOST_REMEMBERED = 1 << 15


class Speller:
    def __init__(self, model: Model, coder: Coder) -> None:
        self._model = model
        self._coder = coder
        # For each recent context, the last decisions at each split, behind a leading 1.
        self._memory: list[dict[str, dict[int, int]]] = [{} for _ in range(9)]
        self._count = 0
        self._surprise = 0

    def code(self, symbols: str, topic: int, code: int) -> str:
        model = self._model
        context = model.ngrams.start(topic)
        recent, word = chr(0x100 + code % 1000) + START, ""
        coded: list[str] = []
        while True:
            wanted = model.symbols[symbols[len(coded) : len(coded) + 1] or END]
            histories = self._histories(recent, word)
            symbol = self._symbol(wanted, context, histories, topic, len(coded))
            character = model.tables["alphabet"][symbol]
            if character == END:
                return "".join(coded)
            coded.append(character)
            if len(coded) > limits.PASTED_BYTES:
                raise PackingError(TOO_LONG)
            context = model.ngrams.advance(context, symbol)
            recent = recent[-15:] + character
            word = word[-15:] + character if _is_letter(character) else ""

    def _histories(self, recent: str, word: str) -> list[dict[int, int]]:
        if self._count % _MOST_REMEMBERED == 0:
            for memory in self._memory:
                memory.clear()
        self._count += 1
        keys = ("", recent[-1:], recent[-2:], word, *[recent[-n:] for n in (3, 4, 6, 10, 16)])
        return [memory.setdefault(key, {}) for memory, key in zip(self._memory, keys, strict=True)]

    def _symbol(
        self, wanted: int, context: list[int], histories: list[dict[int, int]], topic: int, at: int
    ) -> int:
        log, splits = self._model.log, self._model.tables["splits"]
        deep, shallow = self._model.ngrams.predict(context)
        is_line = topic != PARAGRAPH
        depth, surprise = _DEPTH + len(context), _SURPRISE + min(self._surprise >> 10, 15)
        split, low, high = 0, 0, len(deep) - 1
        while high - low > 1:
            middle, next_split = splits[split]
            odds = log(deep[high] - deep[middle]) - log(deep[middle] - deep[low])
            plain = log(shallow[high] - shallow[middle]) - log(shallow[middle] - shallow[low])
            states = [history.get(split, 1) for history in histories]
            rows = [64 * n + state for n, state in enumerate(states) if state > 1]
            rows += (
                _LONGEST + (rows[-1] if rows else 0),
                _SPLIT + 2 * split + is_line,
                depth,
                surprise,
                _ODDS + min(max((odds >> 8) + 16, 0), 31),
            )
            if middle == 1:
                rows.append(_ENDING + 2 * min(at.bit_length(), 15) + is_line)
            bit = self._decide(rows, odds, plain, wanted >= middle)
            for history, state in zip(histories, states, strict=True):
                history[split] = 2 * state + bit if state < 32 else 32 | 2 * state & 31 | bit
            split, low, high = (next_split, middle, high) if bit else (split + 1, low, middle)
        cost = log(deep[-1]) - log(deep[high] - deep[low])
        self._surprise += cost - (self._surprise >> 3)
        return low

    def _decide(self, rows: list[int], odds: int, plain: int, bit: bool) -> bool:
        deep, shallow, bias = map(sum, map(itemgetter(*rows), self._model.mixer))
        mixed = ((deep * odds + shallow * plain) >> 8) + 4 * bias
        return self._coder.bit(self._model.chance(mixed), bit)


def _is_letter(symbol: str) -> bool:
    return "a" <= symbol <= "z" or "à" <= symbol <= "ü"
