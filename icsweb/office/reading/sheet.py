"""A form's filled blocks under their paper numbers, and anything else that it holds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from forms import scalars
from forms.catalogue import Block, Definition, Field
from forms.catalogue.definition import CLOSING
from forms.catalogue.totals import shown_value
from forms.exchange.wording import display
from forms.values import Values, is_blank, is_rows, unknown_code
from icsweb.office.reading.display import extra_columns, extra_fields
from icsweb.office.reading.drawings import Drawing, signature_in, sketch_in
from icsweb.office.reading.signing import digest_for

_WIDE = ("rows", "paragraph", "sketch")
_MOST_COLUMNS = 7


@dataclass
class Shown:
    """One value."""

    label: str = ""
    type: str = ""
    text: str = ""
    note: str = ""
    colour: str = ""
    table: "Table | None" = None
    drawing: Drawing | None = None
    # A photo's address.
    photo: str = ""


class Table(NamedTuple):
    headings: list[str]
    rows: list[list[Shown]]

    @property
    def is_cards(self) -> bool:
        return len(self.headings) > _MOST_COLUMNS


class ShownBlock(NamedTuple):
    number: str
    title: str
    section: str
    is_added: bool
    is_wide: bool
    values: list[Shown]


@dataclass
class Sheet:
    definition: Definition
    values: Values
    # The addresses of the photos that have come, by id.
    photos: Mapping[str, str]

    def blocks(self) -> Iterator[ShownBlock]:
        fields = self.definition.fields
        extras = tuple(extra_fields(fields, [self.values]))
        others = Block.model_construct(number="", title="Also carried", fields=extras)
        section = ""
        for block in (*self.definition.blocks, CLOSING, others):
            section = block.section or (section if block.number else "")
            shown = list(self._values_of(block))
            if shown:
                is_added = block is not others and unknown_code(block.fields[0].key) is not None
                is_wide = len(shown) > 4 or any(each.type in _WIDE for each in shown)
                yield ShownBlock(block.number, block.title, section, is_added, is_wide, shown)
                section = ""

    def show(self, field: Field, value: Any, path: str = "") -> Shown:
        """A signature is judged against the form only if its cell's `path` is given."""
        shown = Shown(_heading(field), field.type)
        if is_blank(value):
            return shown
        if is_rows(value):
            shown.table = self._table(field, value, path)
        elif field.type == "signature" and (signature := signature_in(value)):
            shown.drawing = signature
            if path and value.get("of") != digest_for(self.definition, self.values, path):
                shown.note = "Signed for an earlier revision"
        elif field.type == "sketch" and (sketch := sketch_in(value)):
            shown.drawing = sketch
            self._add_photo(shown, sketch.photo)
        elif field.type == "photo" and isinstance(value, str):
            self._add_photo(shown, value)
        elif field.total:
            shown.text = str(value)
        else:
            shown.text = display(field, value)
            shown.colour = next((each.colour for each in field.options if each.value == value), "")
            shown.note = "As typed" if scalars.write(field, value) is None else ""
        return shown

    def _add_photo(self, shown: Shown, photo_id: str) -> None:
        shown.photo = self.photos.get(photo_id.lower(), "")
        if photo_id and not shown.photo:
            shown.note = "The photo has not reached the server"

    def _values_of(self, block: Block) -> Iterator[Shown]:
        cells = {
            field.key: self.show(field, value, field.key)
            for field in block.fields
            if not is_blank(value := shown_value(field, self.definition.fields, self.values))
        }
        if grid := block.grid:
            lines = [(row.key, row.label) for row in grid.rows] + [("total", grid.total)]
            rows = []
            for key, label in lines:
                found = [cells.pop(f"{grid.key}_{key}_{each.key}", None) for each in grid.columns]
                if any(found):
                    filled = (
                        cell or Shown(column.label, column.type)
                        for cell, column in zip(found, grid.columns, strict=True)
                    )
                    rows.append([Shown(type="heading", text=label), *filled])
            if rows:
                headings = ["", *(column.label for column in grid.columns)]
                yield Shown(type="rows", table=Table(headings, rows))
        for shown in cells.values():
            if shown.label == block.title or block.address:
                shown.label = ""
            yield shown

    def _table(self, table: Field, rows: Sequence[Values], path: str) -> Table:
        known = table.columns
        columns = [
            column
            for column in (*known, *extra_columns(table, rows))
            if any(not is_blank(shown_value(column, known, row)) for row in rows)
        ]
        return Table(
            [_heading(each) for each in columns],
            [
                [
                    self.show(
                        each, shown_value(each, known, row), f"{path}/{row.get('id')}/{each.key}"
                    )
                    for each in columns
                ]
                for row in rows
            ],
        )


def _heading(field: Field) -> str:
    return f"{field.number}. {field.label}" if field.number else field.label
