"""Saved forms as ours."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, tzinfo

from forms import validation
from forms.catalogue import Field, catalogue
from forms.des import Copy
from forms.exchange.documents import UNPLACED, Contents, Document, Options
from forms.exchange.errors import ExchangeError
from forms.exchange.flmsg import finding, habits, moments, pages, texts
from forms.exchange.flmsg.fields import TICKED, Saved
from forms.exchange.flmsg.layouts import (
    LAYOUTS,
    MODE_TAG,
    PAGE,
    STATION_TAGS,
    Box,
    Layout,
    Part,
    Place,
    Table,
    When,
    by_key,
    tag_of,
)
from forms.exchange.flmsg.markup import unguarded
from forms.exchange.ics201.texts import content_of, filled
from forms.values import Mode, Values, is_blank

_BY_MARKER = {layout.marker: layout for layout in LAYOUTS.values()}
_MODE_MARK = re.compile(r"\*\* (EXERCISE|TEST) \*\*(?: |\Z)")
_PAGE = re.compile(r"([1-9][0-9]{0,3}) of ([1-9][0-9]{0,3}), set (\w+)")


@dataclass
class _Page:
    layout: Layout
    values: Values
    mode: Mode | None
    zone: tzinfo | None
    warnings: list[str]

    @property
    def numbers(self) -> tuple[int, int, str]:
        """Which page it is, of how many, in which set."""
        found = _PAGE.fullmatch(self.values.get(PAGE, ""))
        return (int(found[1]), int(found[2]), found[3]) if found else (1, 1, "")


def read(content: bytes, options: Options) -> Contents:
    found = finding.find(content)
    contents = Contents(faults=found.faults, warnings=found.warnings)
    sheets = []
    for saved in found.forms:
        try:
            sheets.append(_Reader(saved, options).page())
        except ExchangeError as error:
            contents.faults.append(str(error))
        contents.warnings += _stations(saved)
    for run in _gathered(sheets):
        document = _document(run)
        if cause := validation.over_limit(document.copy.values):
            contents.faults.append(cause)
        else:
            contents.documents.append(document)
    contents.warnings = list(dict.fromkeys(contents.warnings))
    return contents


def _stations(saved: Saved) -> list[str]:
    """Not on the form: each relay adds to them, and it is still the same form."""
    return [
        f"{verb} in flmsg by {call_sign} at {moment:%Y-%m-%d %H:%M} UTC."
        for tag, verb in STATION_TAGS.items()
        for call_sign, moment in moments.stations(saved.boxes.get(tag, ""))[:10]
    ]


def _gathered(sheets: list[_Page]) -> list[list[_Page]]:
    """The pages of one form together, in any order, if all are there. Otherwise each alone."""
    runs: list[dict[int, _Page]] = []
    gathering: dict[str, dict[int, _Page]] = {}
    for sheet in sheets:
        (number, *which), layout = sheet.numbers, sheet.layout
        likeness = repr([layout.form, sheet.mode, which, pages.shared(layout, sheet.values)])
        run = gathering.get(likeness)
        if run is None or number in run:
            runs.append(run := {})
            gathering[likeness] = run
        run[number] = sheet
    gathered = []
    for run in runs:
        ordered = [run[number] for number in sorted(run)]
        is_whole = sorted(run) == list(range(1, ordered[0].numbers[1] + 1))
        gathered += [ordered] if is_whole else [[sheet] for sheet in ordered]
    return gathered


def _document(run: list[_Page]) -> Document:
    first = run[0]
    form, values = first.layout.form, pages.joined(first.layout, [each.values for each in run])
    warnings = [warning for each in run for warning in each.warnings]
    if form == "205":
        habits.instructions_from_row(values)
    if len(run) == 1 and (page := first.values.get(PAGE)):
        warnings.append(f"This is page {page[:30]}. The other rows are in other files.")
        values[UNPLACED] = "\n".join(filter(None, [values.get(UNPLACED), f"Page: {page}"]))
    values = content_of(values)
    problems = validation.problems(catalogue()[form], values)
    warnings += (each.message for each in problems if each.kind == "misfit")
    copy = Copy(form, values, mode=first.mode)
    return Document(copy, warnings=list(dict.fromkeys(warnings)), zone=first.zone)


class _Reader:
    """Takes each box out as it is placed, so what is left over is what has no place."""

    def __init__(self, saved: Saved, options: Options) -> None:
        if saved.marker not in _BY_MARKER:
            kind = f"is flmsg's {saved.marker} form" if saved.marker else "does not name its form"
            raise ExchangeError(f"It {kind}. Those that are read are {', '.join(LAYOUTS)}.")
        self._layout, self._strays = _BY_MARKER[saved.marker], saved.strays
        self._boxes = {tag: text for tag, text in saved.boxes.items() if not is_blank(text)}
        editors = moments.stations(self._boxes.get("hdr_ed", ""))
        dated = (
            text
            for tag, text in self._boxes.items()
            if (part := self._layout.placed.get(tag))
            and (isinstance(part, When) or part.key == "period")
        )
        edited = editors[-1][1].date() if editors else None
        self._calendar = moments.Calendar(options.zone, dated, edited, options.conventions)

    def page(self) -> _Page:
        layout, calendar, mode = self._layout, self._calendar, self._mode()
        values = self._level(layout.parts, layout.fields, None, ())
        if layout.form == "205":
            values |= habits.place_read(layout, self._boxes, calendar)
        left = [
            f"{layout.spare.get(tag, tag)}: {unguarded(text)}"
            for tag, text in sorted(self._boxes.items())
            if tag not in STATION_TAGS
        ]
        if unplaced := [*left, *self._strays]:
            values[UNPLACED] = "\n".join(unplaced)
            named = ", ".join(map(validation.quote, unplaced[:5])) + " and more" * bool(
                unplaced[5:]
            )
            calendar.warn(f"The form has no field for {named}. It is kept under Unplaced.")
        zone = UTC if calendar.in_utc == {True} and calendar.zone is None else None
        return _Page(layout, values, mode, zone, calendar.warnings)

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
