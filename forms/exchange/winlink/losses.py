"""What a sender should know before a form goes as Winlink's."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from forms.catalogue import catalogue
from forms.des import Copy
from forms.exchange.texts import text_of
from forms.exchange.winlink.boxes import OURS, Box, Level
from forms.exchange.winlink.templates import Template
from forms.exchange.winlink.variables import level_of, meaning, unboxed
from forms.exchange.wording import listed, stand_in
from forms.exchange.xml import writable
from forms.values import KEPT, Values, content_of, is_blank

_LEFT_OUT = "Left out"
_CHANGED = "Written in a way that reads back differently"
_UNSHOWN = "In the file for icsweb to read, but not shown by Winlink, which has no box for it"
_LONG = "Sent whole, but longer than Winlink's box, which may hide the end"
_MARKUP = 'Sent as typed, but Winlink may take its ", < or {var for part of the page, and hide text'
_PIPES = "Sent as typed, but Winlink shows each | as a tab"
_CONTROLS = "Holds control characters, which XML cannot, and each goes as \ufffd"
_UNMARKED = "The form does not say whether it is an exercise, so the file does not either."

_IN_A_LINE = re.compile(r'"|<[A-Za-z/!]|\{var\s', re.I)
_IN_A_PARAGRAPH = re.compile(r"</textarea|<br>|\{var\s", re.I)
_MOST_ROWS_NAMED = 12


class _Loss(NamedTuple):
    kind: str
    key: str


def named(copy: Copy, written: Values, back: Values, template: Template, count: int) -> list[str]:
    """`back` is what the files read as, so nothing can be lost without being named."""
    names, values = catalogue()[copy.form].names, content_of(copy.values)
    found: dict[str, list[str]] = {}
    tables = {table.key for table in template.tables}
    own = {key: value for key, value in values.items() if key not in tables}
    for kind, key in _losses(own, back, template.boxes, level_of(template)):
        if (kind, key) != (_UNSHOWN, KEPT) or written[KEPT]:
            found.setdefault(kind, []).append(names.get(key) or stand_in(key).label)
    for table in template.tables:
        level, came = level_of(template, table), iter(back.get(table.key, []))
        rows: dict[_Loss, list[str]] = {}
        for number, row in enumerate(written[table.key], 1):
            like: Values = next(came, {}) if level.fields.keys() & row.keys() else {}
            for loss in _losses(row, like, table.boxes, level):
                rows.setdefault(loss, []).append(str(number))
        for (kind, key), numbers in rows.items():
            label = (level.fields.get(key) or stand_in(key)).label
            where = f"row{'s' * (len(numbers) > 1)} {listed(numbers, _MOST_ROWS_NAMED)}"
            found.setdefault(kind, []).append(f"{names[table.key]}: {label} ({where})")
    several = (
        f"The rows go on past Winlink's last, so this is {count} files."
        " Send each in a message of its own, without changing its name."
    )
    warnings = [
        f"{kind}: {'; '.join(found[kind])}." for kind in sorted(found, key=_LEFT_OUT.__ne__)
    ]
    return warnings + [several] * (count > 1) + [_UNMARKED] * (copy.mode is None)


def _losses(values: Values, back: Values, boxes: Sequence[Box], level: Level) -> Iterator[_Loss]:
    hidden = {field.key for field in unboxed(boxes, level, values)} - {"void"}
    for key, value in values.items():
        field = level.fields.get(key)
        if is_blank(back.get(key)):
            yield _Loss(_LEFT_OUT, key)
        elif key in hidden:
            yield _Loss(_UNSHOWN, key)
        if isinstance(value, str) and writable(value) != value:
            yield _Loss(_CONTROLS, key)
        elif key in back and key != KEPT and meaning(value, field) != meaning(back[key], field):
            yield _Loss(_CHANGED, key)
    for box in boxes:
        texts = [text for name, text in box.write(values, level).items() if OURS not in name]
        key = next((each for each in box.keys.split() if each in values), "")
        if box.width and max(map(len, texts)) > box.width:
            yield _Loss(_LONG, key)
        if any(map((_IN_A_PARAGRAPH if box.width is None else _IN_A_LINE).search, texts)):
            yield _Loss(_MARKUP, key)
        if box.names == "message" and "|" in text_of(values.get(key)):
            yield _Loss(_PIPES, key)
