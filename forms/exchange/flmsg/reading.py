"""Saved forms as ours."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime

from forms import validation
from forms.catalogue import Field, catalogue
from forms.catalogue.definition import by_key
from forms.des import Copy
from forms.exchange.digests import digest_of
from forms.exchange.documents import Contents, Document, Options, Page
from forms.exchange.errors import ExchangeError
from forms.exchange.flmsg import finding, habits, moments, pages, texts
from forms.exchange.flmsg.fields import TICKED, Saved
from forms.exchange.flmsg.layouts import (
    LAYOUTS,
    MODE_TAG,
    ORIGIN,
    PAGE,
    STATION_TAGS,
    Box,
    Part,
    Place,
    Table,
    When,
    tag_of,
)
from forms.exchange.flmsg.markup import unguarded
from forms.exchange.wording import listed
from forms.reference import REFERENCE
from forms.values import KEPT, Mode, Values, content_of, filled, is_blank

_BY_MARKER = {layout.marker: layout for layout in LAYOUTS.values()}
_MODE_MARK = re.compile(r"\*\* (EXERCISE|TEST) \*\*(?: |\Z)")
_PAGE = re.compile(r"([1-9][0-9]{0,3}) of ([1-9][0-9]{0,3}), set (\w+)")


def read(content: bytes, options: Options) -> Contents:
    found = finding.find(content)
    contents = Contents(faults=found.faults, warnings=found.warnings)
    for saved in found.forms:
        try:
            contents.documents.append(_Reader(saved, options).document())
        except ExchangeError as error:
            contents.faults.append(str(error))
        contents.warnings += _relays(saved)
    # Not among a form's own warnings, which would flag it still once the value is put right.
    for each in contents.documents:
        problems = validation.problems(catalogue()[each.copy.form], each.copy.values)
        contents.warnings += (problem.message for problem in problems if problem.kind == "misfit")
    contents.warnings = list(dict.fromkeys(contents.warnings))
    return contents


def _stations(saved: Saved) -> list[tuple[str, str, datetime]]:
    return [
        (verb, *station)
        for tag, verb in STATION_TAGS.items()
        for station in moments.stations(saved.boxes.get(tag, ""))[:10]
    ]


def _relays(saved: Saved) -> list[str]:
    """Not on the form: each relay adds to them, and it is still the same form."""
    stations = _stations(saved)
    return [
        f"{verb} in flmsg by {call_sign} at {moment:%Y-%m-%d %H:%M} UTC."
        for verb, call_sign, moment in stations
        if call_sign != stations[0][1]
    ]


class _Reader:
    """Takes each box out as it is placed, so what is left over is what has no place."""

    def __init__(self, saved: Saved, options: Options) -> None:
        if saved.marker not in _BY_MARKER:
            kind = f"is flmsg's {saved.marker} form" if saved.marker else "does not name its form"
            raise ExchangeError(f"It {kind}. Those that are read are {', '.join(LAYOUTS)}.")
        self._layout, self._strays = _BY_MARKER[saved.marker], saved.strays
        self._boxes = {tag: text for tag, text in saved.boxes.items() if not is_blank(text)}
        self._author = next((call_sign for _, call_sign, _ in _stations(saved)), "")
        editors = moments.stations(self._boxes.get("hdr_ed", ""))
        dated = (
            text
            for tag, text in self._boxes.items()
            if (part := self._layout.placed.get(tag))
            and (isinstance(part, When) or part.key == "period")
        )
        edited = editors[-1][1].date() if editors else None
        self._calendar = moments.Calendar(options.zone, dated, edited, options.conventions)

    def document(self) -> Document:
        layout, calendar, mode = self._layout, self._calendar, self._mode()
        values = self._level(layout.parts, layout.fields, None, ())
        if layout.form == "205":
            values |= habits.place_read(layout, self._boxes, calendar)
            habits.instructions_from_row(values)
        page = self._mark(values, PAGE, _PAGE)
        origin = self._mark(values, ORIGIN, REFERENCE)
        values = content_of(pages.rejoined(layout, values) | {KEPT: self._kept()})
        if cause := validation.over_limit(values):
            raise ExchangeError(cause)
        known_by = [page[2], page[3], pages.shared(layout, values)] if page else values
        return Document(
            Copy(layout.form, values, mode=mode),
            warnings=calendar.warnings,
            zone=UTC if calendar.in_utc == {True} and calendar.zone is None else None,
            author=self._author,
            identity=digest_of([layout.form, known_by]),
            origin=origin[0] if origin else "",
            page=Page(int(page[1]), int(page[2])) if page else None,
        )

    def _mark(self, values: Values, key: str, pattern: re.Pattern[str]) -> re.Match[str] | None:
        text = values.pop(key, "")
        found = pattern.fullmatch(text)
        if text and not found:
            self._boxes[key] = text
        return found

    def _kept(self) -> str:
        left = [
            f"{self._layout.spare.get(tag, tag)}: {unguarded(text)}"
            for tag, text in sorted(self._boxes.items())
            if tag not in STATION_TAGS
        ]
        if left := [*left, *self._strays]:
            named = listed([validation.quote(each) for each in left], 5)
            self._calendar.warn(f"The form has no field for {named}. It is kept.")
        return "\n".join(left)

    def _mode(self) -> Mode | None:
        mode: Mode | None = "actual" if self._boxes.pop(MODE_TAG, "") == "actual" else None
        for tag in (self._layout.name_tag, *self._layout.marked):
            if mark := _MODE_MARK.match(self._boxes.get(tag, "")):
                mode = "exercise" if mark[1] == "EXERCISE" else "test"
                self._boxes[tag] = self._boxes[tag][mark.end() :]
        return mode

    def _level(
        self,
        parts: tuple[Part, ...],
        fields: Mapping[str, Field],
        table: Table | None,
        place: Place,
    ) -> Values:
        values: Values = {}
        for part in parts:
            if isinstance(part, Table):
                values[part.key] = [*values.get(part.key, []), *self._rows(part, fields, place)]
                continue
            said = [self._boxes.pop(tag_of(name, table, place), "") for name in part.tags]
            if not any(said):
                continue
            if isinstance(part, Box):
                values |= self._box(part, said[0], fields)
            elif part.end:
                values["period"] = self._period(values.get("period"), part, said)
            else:
                values |= self._when(part, said)
        return filled(values)

    def _rows(self, table: Table, fields: Mapping[str, Field], place: Place) -> list[Values]:
        columns, rows = by_key(fields[table.key].columns), []
        # flmsg saves no box that is not ticked.
        unticked = {key: False for key, column in columns.items() if column.type == "boolean"}
        for index in range(table.limit + table.unprinted):
            row = self._level(table.parts, columns, table, (*place, index))
            if not row:
                continue
            if table.key == "branches":
                row = filled(habits.branch_read(row, index))
            if table.only and table.only[1]:
                row[table.only[0]] = True
            rows.append(unticked | row)
        return rows

    def _box(self, box: Box, said: str, fields: Mapping[str, Field]) -> Values:
        if fields[box.key].type == "boolean" and said in (TICKED, "F"):
            return {box.key: said == TICKED}
        text, asides = texts.without_asides(said, box.asides)
        return {
            key: texts.value_of(fields.get(key), unguarded(each), self._calendar)
            for key, each in {box.key: text, **asides}.items()
            if not is_blank(each)
        }

    def _when(self, when: When, said: list[str]) -> Values:
        said = [unguarded(each) for each in said]
        typed = ", ".join(filter(None, said))
        moment = self._calendar.moment(typed)
        if len(when.keys) == 1:
            return {when.keys[0]: str(moment) if moment and moment.day else typed}
        if moment:
            return dict(zip(when.keys, moment, strict=True))
        if len(said) == 1:
            return {when.keys[1]: typed}
        # One of the two may be sound. A time in UTC is not, without its date.
        day, clock = said
        first, second = self._calendar.moment(day), self._calendar.moment(clock)
        is_local = not clock.upper().rstrip().endswith(("Z", "UTC", "GMT"))
        return {
            when.keys[0]: first.day if first and not first.clock else day,
            when.keys[1]: second.clock if second and not second.day and is_local else clock,
        }

    def _period(self, period: Values | str | None, when: When, said: list[str]) -> Values | str:
        """With one end that cannot be read, all of it stays as text."""
        [end] = self._when(when, said).values()
        field = self._layout.fields["period"]
        if not isinstance(period, str) and texts.fits(field, {when.end: end}):
            return {**(period or {}), when.end: end}
        return f"{texts.text_of(field, period, None)} to {end}".strip() if when.end == "to" else end
