"""One of our forms as flmsg saves it."""

from collections.abc import Mapping
from datetime import tzinfo

from forms.catalogue import Field
from forms.catalogue.definition import by_key
from forms.exchange.documents import Document, Options, Written, file_name
from forms.exchange.flmsg import fields, habits, losses, markup, moments, pages, reading, texts
from forms.exchange.flmsg.layouts import (
    LAYOUTS,
    MODE_TAG,
    ORIGIN,
    Box,
    Layout,
    Part,
    Place,
    Table,
    When,
    tag_of,
)
from forms.values import KEPT, Mode, Values, content_of


def write(document: Document, options: Options) -> list[Written]:
    copy, layout = document.copy, LAYOUTS[document.copy.form]
    values = content_of(copy.values)
    sheets = pages.paged(
        layout, habits.instructions_as_row(values) if copy.form == "205" else values
    )
    files = []
    for number, sheet in enumerate(sheets, 1):
        page = f"-{number}of{len(sheets)}" if len(sheets) > 1 else ""
        name = file_name(copy, page + (layout.suffix or f".{copy.form}"))
        boxes = _Writer(layout, document.zone).boxes(sheet | {ORIGIN: copy.reference}, copy.mode)
        files.append(Written(name, fields.spell(layout.marker, boxes)))
    whole = b"".join(file.content for file in files)
    warnings = files[0].warnings
    if len(files) > 1:
        warnings.append(
            f"It has more rows than flmsg holds, so it is {len(files)} files. Send all."
        )
    if copy.mode is None:
        warnings.append("The form does not say whether it is an exercise, so it goes unmarked.")
    warnings += losses.between(layout, values, reading.read(whole, Options()))
    if markup.GUARD.encode() in whole:
        warnings.append(
            "Text that flmsg would take for its own markup has a zero-width space in it."
        )
    if values.get("procedures"):
        warnings.append("flmsg prints the emergency procedures only with its word wrap turned off.")
    return files


class _Writer:
    def __init__(self, layout: Layout, zone: tzinfo | None) -> None:
        self._layout, self._zone = layout, zone
        self._boxes: dict[str, str | bool] = {}

    def boxes(self, values: Values, mode: Mode | None) -> dict[str, str | bool]:
        layout, boxes = self._layout, self._boxes
        self._level(layout.parts, layout.fields, values, None, ())
        self._spare(texts.text_of(None, values.get(KEPT), None))
        if layout.form == "205":
            boxes |= habits.place_written(layout, values)
        if mode == "actual":
            boxes[MODE_TAG] = mode
        elif mode:
            for tag in (layout.name_tag, *layout.marked):
                boxes[tag] = " ".join(filter(None, [f"** {mode.upper()} **", str(boxes[tag])]))
        # Without a name, flmsg takes a 206 for an old file and reads nothing of it.
        boxes[layout.name_tag] = boxes[layout.name_tag] or " " * (layout.form == "206")
        return boxes

    def _spare(self, kept: str) -> None:
        """What came from a box that we have no field for goes back to it."""
        tags = {label: tag for tag, label in self._layout.spare.items()}
        for line in kept.split("\n"):
            label, _, text = line.partition(": ")
            if label in tags:
                self._boxes[tags[label]] = markup.guarded(text, self._layout.tags, ())

    def _level(
        self,
        parts: tuple[Part, ...],
        known: Mapping[str, Field],
        values: Values,
        table: Table | None,
        place: Place,
    ) -> None:
        for part in parts:
            if isinstance(part, Table):
                columns = by_key(known[part.key].columns)
                for index, row in enumerate(pages.rows_for(part, values)):
                    row = habits.branch_written(row, index) if part.key == "branches" else row
                    self._level(part.parts, columns, row, part, (*place, index))
                continue
            tags = (tag_of(name, table, place) for name in part.tags)
            if isinstance(part, Box):
                self._boxes[next(tags)] = self._box(part, known, values)
            else:
                said = self._when(part, known, values)
                guarded = (markup.guarded(each, self._layout.tags, ()) for each in said)
                self._boxes.update(zip(tags, guarded, strict=True))

    def _box(self, box: Box, known: Mapping[str, Field], values: Values) -> str | bool:
        if known[box.key].type == "boolean":
            return values.get(box.key) is True

        def text(key: str) -> str:
            plain = texts.text_of(known.get(key), values.get(key), self._zone)
            return markup.guarded(plain, self._layout.tags, box.asides.values())

        asides = {label: text(key) for key, label in box.asides.items()}
        return texts.with_asides(text(box.key), asides)

    def _when(self, when: When, known: Mapping[str, Field], values: Values) -> tuple[str, ...]:
        value = values.get(when.keys[0])
        if len(when.keys) == 2:
            day, clock = (texts.text_of(None, values.get(key), None) for key in when.keys)
        elif value and texts.fits(known[when.keys[0]], value):
            day, _, clock = (value.get(when.end, "") if when.end else value).partition("T")
        else:
            day, clock = "" if when.end == "to" else texts.text_of(None, value, None), ""
        said = moments.spell(day, clock, self._zone)
        return said if len(when.tags) == 2 else (", ".join(filter(None, said)),)
