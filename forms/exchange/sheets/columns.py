"""Which column of a table a header names. frontend/src/sheets/columns.ts is the same."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from forms.catalogue import Definition, Field
from forms.catalogue.definition import CLOSING, PICTURES
from forms.exchange.sheets.grid import NAMES, Row, filled_in

Words = frozenset[str]

# Narrow or wide band, which a form writes after the frequency.
WIDTHS = {"rx_width": "RX narrow or wide", "tx_width": "TX narrow or wide"}
# Which row of the outer table a line belongs to, where a table holds another.
OUTER = "#"
# Below this, a header only shares words with a name.
SURE = 2
_LONGEST_HEADER = 120
# A header is known by this many of its cells.
_JUDGED = 64


class Target(NamedTuple):
    """What a column of a sheet can go into. Within an inner table, the key is `table.column`."""

    key: str
    label: str
    field: Field | None = None


class Match(NamedTuple):
    key: str = ""
    rank: float = 0


def tables_of(definition: Definition) -> list[Field]:
    """The one that the form is for comes first."""
    tables = (each for each in definition.fields if each.columns and each not in CLOSING.fields)
    return sorted(tables, key=lambda table: not table.required)


def is_cell(field: Field) -> bool:
    return not (field.total or field.columns or field.type in PICTURES)


@cache
def targets_of(table: Field) -> tuple[Target, ...]:
    found = [Target(each.key, each.label, each) for each in table.columns if is_cell(each)]
    for inner in (each for each in table.columns if each.columns):
        found.insert(0, Target(OUTER, f"Place in list of {table.label.lower()}"))
        found += (
            Target(f"{inner.key}.{each.key}", f"{inner.label}: {each.label}", each)
            for each in filter(is_cell, inner.columns)
        )
    if any(each.key == "rx_frequency" for each in found):
        found += (Target(*each) for each in WIDTHS.items())
    return tuple(found)


def words_of(text: str) -> Words:
    """Without order, case, accents, plurals, abbreviations or a block's number."""
    return _words(text[: 2 * _LONGEST_HEADER])


@lru_cache(maxsize=4096)
def _words(text: str) -> Words:
    text = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).lower()
    text = re.sub(r"^\s*[0-9]+[a-z]?[.)]\s|['\u2019]s\b|\(s\)", "", text).replace("#", " number ")
    spelt = " ".join(NAMES["words"].get(word, word) for word in re.findall(r"[a-z0-9]+", text))
    return frozenset(re.sub(r"(?<=...)s$", "", re.sub("ies$", "y", word)) for word in spelt.split())


_PAIRED = [words_of(each) for each in NAMES["pairs"]]


def _bare(text: str) -> Words:
    return words_of(re.sub(r"\([^()]*\)", " ", text) if "(" in text else text)


@cache
def _names(table: Field) -> list[tuple[str, Words, int]]:
    names = []
    for key, label, field in targets_of(table):
        if field is None:
            names.append((key, words_of(label), 6))
            continue
        known = NAMES["columns"]
        others = [*known.get(f"{table.key}.{key}", ()), *known.get(field.key, ())]
        names += [(key, words_of(label), 6), (key, words_of(field.label), 5)]
        names += [(key, words_of(field.key), 4), *((key, words_of(each), 3) for each in others)]
        names.append((key, _bare(field.label), SURE))
    return names


def _candidates(header: str, table: Field) -> list[Match]:
    words, bare, names = words_of(header), _bare(header), _names(table)
    if not words:
        return []
    if words in map(words_of, NAMES["widths"]) and any(key in WIDTHS for key, _, _ in names):
        sides = [key for key in WIDTHS if key[:2] in words] or WIDTHS
        return [Match(key, 3) for key in sides]
    found = [Match(key, rank) for key, name, rank in names if name == words]
    found += (Match(key, SURE) for key, name, _ in names if name == bare)
    if found:
        return found
    held = [(key, len(name)) for key, name, _ in names if len(name) > 1 and name < words]
    longest = max((length for _, length in held), default=0)
    near = {key for key, length in held if length == longest}
    near = near or {key for key, name, rank in names if rank == 5 and words < name}
    return [Match(near.pop(), 1)] if len(near) == 1 else []


def match(header: Sequence[str], table: Field) -> list[Match]:
    """Each column goes into one target. Only halves, such as a date and time, share one."""
    header = [cell if len(cell) <= _LONGEST_HEADER else "" for cell in header]
    pairs = [(at, each) for at, cell in enumerate(header) for each in _candidates(cell, table)]
    found = [Match()] * len(header)
    for at, each in sorted(pairs, key=lambda pair: -pair[1].rank):
        if not found[at].key and all(each.key != other.key for other in found):
            found[at] = each
    firsts = {words_of(cell): each for cell, each in zip(header, found, strict=True) if each.key}
    for at, words in enumerate(map(words_of, header)):
        for second, first in NAMES["halves"].items():
            half = firsts.get(words - {second} | {first}) if second in words else None
            if half and found[at].rank < SURE:
                found[at] = half
        if not found[at].key and words in _PAIRED and words not in firsts:
            found[at] = next((firsts[each] for each in _PAIRED if each in firsts), Match())
    return found


def score(header: Row, table: Field) -> float:
    """How well a row serves as the table's header. 0 if it does not."""
    header = header[:_JUDGED]
    cells = filled_in(header)
    # Most rows are no header, and this is quick.
    short = [cell for cell in cells if len(cell) <= _LONGEST_HEADER]
    if {name for _, name, _ in _names(table)}.isdisjoint(
        [*map(words_of, short), *map(_bare, short)]
    ):
        return 0
    ranks = [each.rank for each in match(header, table) if each.key]
    sure = sum(rank >= SURE for rank in ranks)
    if sure < min(2, len(cells)) and not (sure and 2 * sure >= len(cells)):
        return 0
    return len(ranks) + sum(ranks) / 100
