"""A form's values to a template's variables, and back."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import tzinfo

from forms import scalars
from forms.catalogue import Field, catalogue
from forms.catalogue.definition import PICTURES, by_key
from forms.exchange.texts import text_of
from forms.exchange.winlink.boxes import OURS, Box, Level, Texts, text_for, value_in
from forms.exchange.winlink.templates import Table, Template
from forms.exchange.wording import stand_in
from forms.values import Values, filled, unknown_code

_NUMBERED = re.compile(r"(.*?[a-z_])([1-9][0-9]{0,3})")


def level_of(template: Template, table: Table | None = None, zone: tzinfo | None = None) -> Level:
    fields = by_key(catalogue()[template.form].fields)
    return Level(by_key(fields[table.key].columns) if table else fields, zone)


def unboxed(boxes: Sequence[Box], level: Level, keys: Iterable[str] = ()) -> Iterator[Field]:
    """The fields that go in variables of our own. Of `keys`, those that an agency added."""
    boxed = {key for box in boxes for key in box.keys.split()}
    for key, field in level.fields.items():
        if key not in boxed and field.type not in ("rows", *PICTURES):
            yield field
    for key in keys:
        if unknown_code(key) is not None:
            yield stand_in(key)


def write_level(values: Values, boxes: Sequence[Box], level: Level, row: str = "") -> Texts:
    texts = {}
    for box in boxes:
        for name, text in box.write(values, level).items():
            # A browser drops the line breaks in a box of one line, running the words together.
            texts[name + row] = text if box.width is None else text.replace("\n", " \n")
    for field in unboxed(boxes, level, () if row else values):
        texts[OURS + field.key + row] = text_for(values.get(field.key), field)
    return {name: text for name, text in texts.items() if text or not name.startswith(OURS)}


def take_level(texts: Texts, boxes: Sequence[Box], level: Level, row: str = "") -> Values:
    """Takes out of `texts` what it reads."""
    values: Values = {}
    for box in boxes:
        own = {name: texts.pop(name + row, "") for name in box.variables}
        if box.width is not None:
            own = {name: text.replace(" \n", "\n") for name, text in own.items()}
        values |= box.read(own, level)
    added = [] if row else [name.removeprefix(OURS) for name in texts if name.startswith(OURS)]
    for field in unboxed(boxes, level, added):
        if text := texts.pop(OURS + field.key + row, ""):
            values[field.key] = value_in(text, field)
    return filled(values)


def take_values(texts: Texts, template: Template, zone: tzinfo | None) -> Values:
    """Rows past the template's last are read too. Takes out of `texts` what it reads."""
    values = take_level(texts, template.boxes, level_of(template, zone=zone))
    numbered = [found.groups() for name in texts if (found := _NUMBERED.fullmatch(name))]
    for table in template.tables:
        names = {name for box in table.boxes for name in box.variables}
        numbers = sorted({int(number) for name, number in numbered if name in names})
        level = level_of(template, table, zone)
        rows = (take_level(texts, table.boxes, level, str(number)) for number in numbers)
        values[table.key] = [row for row in rows if row]
    return filled(values)


def meaning(value: object, field: Field | None) -> str:
    """The same for two spellings of one value."""
    spelling = scalars.write(field, value) if field else None
    return text_of(spelling or value)
