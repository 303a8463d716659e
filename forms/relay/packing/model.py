"""The model file: all that packing knows, frozen when it was trained."""

import gzip
import json
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypedDict

from forms.relay.packing.ngrams import Ngrams

MODEL_FILE = Path(__file__).with_name("model-1.bin")


class Slot(NamedTuple):
    """A field that a form or a row may have."""

    code: int
    group: str
    kind: str
    topic: int
    # Of options for a choice, of a layout for rows.
    link: int


class Tables(TypedDict):
    credit: str
    alphabet: str
    splits: list[list[int]]
    topics: int
    counts: list[int]
    logs: list[int]
    chances: list[int]
    mixer: list[list[int]]
    case_weights: dict[str, int]
    forms: list[str]
    form_weights: list[int]
    layouts: list[list[Slot]]
    options: list[list[str]]
    presence: dict[str, list[int]]


class Model:
    def __init__(self, tables: Tables, trie: bytes) -> None:
        self.tables = tables
        self.layouts = [[Slot(*slot) for slot in layout] for layout in tables["layouts"]]
        self.mixer = [[row[column] for row in tables["mixer"]] for column in range(3)]
        self._logs, self._chances = tables["logs"], tables["chances"]
        self.symbols = {character: symbol for symbol, character in enumerate(tables["alphabet"])}
        self.ngrams = Ngrams(trie, tables["counts"], tables["topics"], len(self.symbols))

    def log(self, mass: int) -> int:
        """In 256ths of a bit."""
        length = mass.bit_length()
        return 256 * length + self._logs[(mass << 9 >> length) - 256]

    def chance(self, odds: int) -> int:
        """From log odds in 256ths of a bit."""
        return self._chances[(min(max(odds, -3072), 3071) + 3072) >> 3]


@cache
def released_model() -> Model:
    tables, _, trie = gzip.decompress(MODEL_FILE.read_bytes()).partition(b"\n")
    return Model(json.loads(tables), trie)
