"""Any text: its spelling, then its capitals, then what the alphabet lacks."""

import re

from forms.relay.packing.capitals import Capitals
from forms.relay.packing.choices import Choices
from forms.relay.packing.coder import DAMAGED, PackingError
from forms.relay.packing.model import Model
from forms.relay.packing.spelling import BREAK, OTHER, Speller

# A line break, in the full profile and in the standard one.
_BREAKS = ("\\n", "\\/ ")
_TOKEN = re.compile(r"\\n|\\/ |.", re.DOTALL)
_LAST_CODE_POINT = 0x10FFFF
_SURROGATES = range(0xD800, 0xE000)


def tokens_of(text: str) -> list[str]:
    return _TOKEN.findall(text)


def symbol_of(token: str, alphabet: str) -> str:
    if token in _BREAKS:
        return BREAK
    lower = chr(ord(token) + 32) if "A" <= token <= "Z" or "À" <= token <= "Ü" else token
    return lower if lower in alphabet else OTHER


class Text:
    def __init__(self, model: Model, choices: Choices) -> None:
        self.speller = Speller(model, choices.coder)
        self.capitals = Capitals(model, choices)
        self._alphabet = model.tables["alphabet"]
        self._choices = choices
        self._block = 0x40

    def code(self, text: str, topic: int, code: int) -> str:
        tokens = tokens_of(text)
        wanted = [symbol_of(token, self._alphabet) for token in tokens]
        symbols = self.speller.code("".join(wanted), topic, code)
        changed = [token != symbol for token, symbol in zip(tokens, wanted, strict=True)]
        capitals = self.capitals.code(symbols, changed, topic)
        return "".join(map(self._token, symbols, capitals, tokens or " " * len(symbols)))

    def _token(self, symbol: str, is_capital: bool, token: str) -> str:
        if symbol == BREAK:
            return _BREAKS[self._choices.flag("break", 400, token == _BREAKS[1])]
        if symbol == OTHER:
            return self._other(ord(token))
        return chr(ord(symbol) - 32) if is_capital else symbol

    def _other(self, point: int) -> str:
        choices = self._choices
        if choices.flag("new block", 500, point >> 7 != self._block):
            self._block = choices.number("block", 850, point >> 7)
        node = 1
        for place in reversed(range(7)):
            key = f"point {self._block} {node}"
            node = 2 * node + choices.flag(key, 500, bool(point >> place & 1))
        point = 128 * self._block + node - 128
        if point > _LAST_CODE_POINT or point in _SURROGATES:
            raise PackingError(DAMAGED)
        return chr(point)
