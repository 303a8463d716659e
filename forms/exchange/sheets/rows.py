"""One line of a sheet as a row of a form. frontend/src/sheets/rows.ts is the same."""

import re
from collections.abc import Sequence
from typing import Any

from forms import scalars, validation
from forms.catalogue import Field
from forms.exchange.sheets.cells import Conventions, has_seconds, mode_of, readings_of, time_in
from forms.exchange.sheets.columns import OUTER, WIDTHS, targets_of
from forms.exchange.sheets.grid import Row
from forms.values import KEPT, Values, is_blank, unknown_key

_MOST_MISFITS = 20


def keep(values: Values, key: str, text: str, between: str = "; ") -> None:
    values[key] = f"{values[key]}{between}{text}" if values.get(key) else text


def own_key(name: str, columns: Sequence[Field] = ()) -> str:
    """Of what an export had no label for: an agency's field, or what was kept from a file."""
    inner, _, last = name.rpartition(": ")
    tables = {"": ""} | {each.label: f"{each.key}." for each in columns if each.columns}
    code = re.fullmatch(r"Code (0|[1-9][0-9]{0,5})", last)
    if code and inner in tables:
        return tables[inner] + unknown_key(int(code[1]))
    return ""


class Entry:
    """A line's text, by the target that it goes into."""

    def __init__(
        self, place: str, cells: Row, columns: Row, names: Row, heading: str, is_exact: bool
    ) -> None:
        self.place, self.cells, self.heading, self.is_exact = place, cells, heading, is_exact
        self.texts: dict[str, str] = {}
        self.others: list[tuple[str, str]] = []
        for key, name, cell in zip(columns, names, cells, strict=False):
            text = cell if is_exact else cell.strip()
            if is_blank(text):
                continue
            if not key:
                self.others.append((name, text))
            elif key in self.texts and time_in(self.texts[key]):
                self.texts[key] = f"{text} {self.texts[key]}"
            else:
                keep(self.texts, key, text, " ")
        # One such column speaks for both frequencies.
        self.widths = [key for key in WIDTHS if key in columns]


class Filler:
    def __init__(self, conventions: Conventions, warnings: list[str]) -> None:
        self.conventions, self.warnings = conventions, warnings
        self.misfits: list[str] = []
        self.has_seconds = False

    def value_of(self, field: Field, text: str, name: str, is_exact: bool) -> Any:
        """What cannot be read stays as it is written."""
        if field.columns or (is_exact and field.type in ("text", "paragraph")):
            return text
        if is_exact and (value := _as_exported(field, text)) is not None:
            return value
        readings = readings_of(field, text)
        if not readings:
            self.misfits.append(validation.misfit(name, field, text))
        elif field.type in ("time", "date", "datetime"):
            self.has_seconds |= has_seconds(text)
        value = self.conventions.value_of(readings, text, name)
        return text if value is None else value

    def row_of(self, entry: Entry, table: Field) -> Values:
        """Flat: an inner table's cells are under `table.column`."""
        targets = {each.key: each for each in targets_of(table)}
        texts, others, row = dict(entry.texts), list(entry.others), Values()
        if not entry.is_exact and (mode := mode_of(texts.get("mode", ""))):
            named, texts["mode"] = texts["mode"], mode
            if "mode_detail" in targets and "mode_detail" not in texts:
                texts["mode_detail"] = named
            else:
                others.insert(0, ("Mode", named))
        heading, day = entry.heading, targets["date"].field if "date" in targets else None
        if day and "date" not in texts and readings_of(day, heading):
            texts["date"], heading = heading, ""
        for key, text in texts.items():
            _, label, field = targets[key]
            name = f"{entry.place}, {label}"
            row[key] = self.value_of(field, text, name, entry.is_exact) if field else text
        others += _join_widths(row, entry.widths)
        for key in [key for key in row if key in texts]:
            field = targets[key].field
            if field and field.type in ("date", "time") and scalars.write(field, row[key]) is None:
                self._part_moment(row, field, texts[key], key, entry.place, "date" in targets)
        if heading and "group" in targets and "group" not in row:
            row["group"] = heading
        elif heading:
            others.append(("Section", heading))
        for name, text in others:
            if entry.is_exact and (own := own_key(name, table.columns)):
                keep(row, own, text)
            else:
                keep(row, "remarks" if "remarks" in targets else KEPT, f"{name}: {text}")
        return row

    def _part_moment(
        self, row: Values, field: Field, text: str, key: str, place: str, has_date: bool
    ) -> None:
        """A date and time in one cell, where the form has a column for each."""
        found = re.fullmatch(r"([0-9]{4}-[0-9]{2}-[0-9]{2})(?:T([0-9:]{5}))?", row[key])
        if not found or not readings_of(field, row[key]):
            return
        day, clock = found.groups()
        parts = {"date": day, "time": clock} if clock else {"date": day}
        if field.type == "date" and clock == "00:00" and key != "time":
            row[key] = day
            return
        if has_date and key in parts | {"time": ""}:
            del row[key]
            if all(row.get(each, value) == value for each, value in parts.items()):
                row |= parts
                return
        row[key] = text
        self.misfits.append(validation.misfit(f"{place}, {field.label}", field, text))

    @staticmethod
    def nested(flat: list[Values]) -> list[Values]:
        """Lines belong to one outer row while its cells are the same, or are left empty."""
        rows: list[Values] = []
        last: Values | None = None
        for line in flat:
            outer = {key: value for key, value in line.items() if "." not in key}
            inner = {key: value for key, value in line.items() if "." in key}
            # What has no column was on the line, so it stays with the line's own row.
            kept = outer.pop(KEPT) if inner and OUTER not in outer and KEPT in outer else None
            if not inner or last is None or outer not in ({}, last):
                rows.append({key: value for key, value in outer.items() if key != OUTER})
                last = outer
            if inner:
                table = next(iter(inner)).partition(".")[0]
                row = {key.partition(".")[2]: value for key, value in inner.items()}
                rows[-1].setdefault(table, []).append(row | ({KEPT: kept} if kept else {}))
        return rows

    def finish(self) -> None:
        more = len(self.misfits) - _MOST_MISFITS
        self.warnings += self.misfits[:_MOST_MISFITS]
        self.warnings += [f"{more} more cells do not fit, and are kept as typed."] * (more > 0)
        self.warnings += [
            "Times are taken to the minute, without their seconds."
        ] * self.has_seconds


def _as_exported(field: Field, text: str) -> Any:
    """icsweb writes a point for decimals, and any year."""
    value: Any = re.sub(r"(?<=[0-9]) (?=[0-9]{2}:)", "T", text)
    if field.type == "period":
        ends = re.fullmatch(r"(?:From (\S+)|Until (\S+)|(\S+) to (\S+))", value)
        pairs = zip(("from", "to") * 2, ends.groups(), strict=True) if ends else ()
        value = {end: each for end, each in pairs if each}
    elif field.type == "decimal" and not scalars.is_spaced_number(field, text):
        value = read.value if (read := scalars.read(field, text)) else None
    elif field.type not in ("date", "datetime"):
        return None
    return value if scalars.write(field, value) is not None else None


def _join_widths(row: Values, widths: list[str]) -> list[tuple[str, str]]:
    """Gives back those that have no place after a frequency."""
    left = []
    for key in widths:
        text = row.pop(key, "")
        letter = {"N": "N", "NARROW": "N", "W": "W", "WIDE": "W"}.get(text.upper())
        sides = [f"{each[:2]}_frequency" for each in (WIDTHS if len(widths) == 1 else [key])]
        sides = [side for side in sides if re.search(r"[0-9]$", row.get(side, ""))]
        for side in sides if letter else ():
            row[side] += f" {letter}"
        if text and not (letter and sides):
            left.append((WIDTHS[key], text))
    return left
