"""Imitation messages for fitting: what a message repeats, and how its author uses capitals."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from random import Random

from forms.relay.packing.message import LINE
from forms.relay.packing.spelling import PARAGRAPH
from forms.relay.packing.training.corpus import Passage

_LONGEST_TEXT = 600
_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_CYRILLIC = "".join(map(chr, range(0x430, 0x44A)))
_FIRST_CLAUSE = re.compile(r"[^.,\\]{0,40}(?![^ .,])")


def messages_of(passages: Sequence[Passage], random: Random) -> Iterator[list[Passage]]:
    """A few passages of one incident, as the fields of a form."""
    for _, group in groupby(sorted(passages, key=_incident), _incident):
        left = [each for each in group if len(each.text) <= _LONGEST_TEXT]
        left.sort(key=lambda each: each.topic == PARAGRAPH)
        while left:
            size = random.choice((1, 1, 2, 4, 8))
            message, left = left[:size], left[size:]
            if size > 2 and random.random() < 0.5:
                message.append(random.choice(message))
            yield [each._replace(code=code) for code, each in enumerate(message)]


def tables_of(passages: Sequence[Passage], count: int, random: Random) -> Iterator[list[Passage]]:
    """Rows whose columns draw on a few short values each."""
    lines = [each for each in passages if each.topic != PARAGRAPH]
    for passage in passages:
        if passage.topic == PARAGRAPH and (clause := _FIRST_CLAUSE.match(passage.text)):
            lines.append(passage._replace(text=clause[0], topic=random.choice((LINE, PARAGRAPH))))
    for _ in range(count):
        columns = [random.sample(lines, random.choice((1, 3, 20))) for _ in range(3)]
        yield [
            random.choice(column)._replace(code=code)
            for _ in range(random.randint(2, 8))
            for code, column in enumerate(columns)
        ]


def in_another_language(message: list[Passage], random: Random) -> list[Passage]:
    """A cipher stands for text that the n-grams know nothing of."""
    letters = random.choice((_CYRILLIC, "".join(random.sample(_LETTERS, len(_LETTERS)))))
    cipher = str.maketrans(_LETTERS, letters)
    return [each._replace(text=each.text.lower().translate(cipher)) for each in message]


def as_someone_types(message: list[Passage], random: Random) -> list[Passage]:
    """Some write all in capitals or with none, and some change from field to field."""
    habits = (str, str.upper, str.lower, str.capitalize)
    weights = (76, 12, 4, 8)
    [habit] = random.choices(habits, weights)
    typed = []
    for passage in message:
        if random.random() < 0.15:
            [habit] = random.choices(habits, weights)
        typed.append(passage._replace(text=habit(passage.text).replace("\\N", "\\n")))
    return typed


def _incident(passage: Passage) -> str:
    return passage.incident
