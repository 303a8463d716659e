"""What an export lacks, found by reading it back, so that no loss can go unnamed."""

from collections.abc import Iterator, Mapping
from itertools import islice

from forms import scalars, validation
from forms.catalogue import Field, catalogue
from forms.catalogue.definition import by_key
from forms.exchange.documents import Contents
from forms.exchange.errors import ExchangeError
from forms.exchange.flmsg import pages
from forms.exchange.flmsg.layouts import Layout
from forms.exchange.pages import joined
from forms.exchange.texts import with_line_feeds
from forms.exchange.wording import stand_in
from forms.values import KEPT, Values, content_of, is_rows

_MOST_NAMED = 30


def between(layout: Layout, values: Values, contents: Contents) -> list[str]:
    if contents.faults:
        raise ExchangeError(f"It cannot be written for flmsg. {contents.faults[0]}")
    back, notes = joined(contents.documents)[0].copy.values, []
    if layout.form == "206" and _bases(values) != _bases(back):
        notes.append("flmsg lists the ambulances that are based at the incident apart.")
        values, back = _by_base(values), _by_base(back)
    for key in ("branches", "divisions"):
        if is_rows(values.get(key)) and len(back.get(key, [])) > len(values[key]):
            notes.append(f"One of its {key} is longer than a file, so it reads back as several.")
            values, back = (
                content_of(pages.rejoined(layout, each, if_marked=False)) for each in (values, back)
            )
    found = _differences(layout.fields, catalogue()[layout.form].names, "", values, back)
    notes += islice(found, _MOST_NAMED)
    more = sum(1 for _ in found)
    return notes + [f"{more} more values are left out or changed."] * bool(more)


def _bases(values: Values) -> list[bool]:
    rows = values.get("ambulances")
    return [row.get("is_at_incident") is True for row in rows] if is_rows(rows) else []


def _by_base(values: Values) -> Values:
    if not is_rows(rows := values.get("ambulances")):
        return values
    return values | {"ambulances": sorted(rows, key=lambda row: row.get("is_at_incident") is True)}


def _differences(
    fields: Mapping[str, Field], names: Mapping[str, str], within: str, ours: Values, back: Values
) -> Iterator[str]:
    for key in ours | back:
        field, value, kept = fields.get(key), ours.get(key), back.get(key)
        name = names.get(key) or within + stand_in(key).label
        if field and is_rows(value) and is_rows(kept) and len(value) == len(kept):
            for number, (row, kept_row) in enumerate(zip(value, kept, strict=True), 1):
                prefix = validation.row_prefix(name, number)
                columns = validation.column_names(field, prefix)
                yield from _differences(by_key(field.columns), columns, prefix, row, kept_row)
        elif _meaning(field, value) == _meaning(field, kept):
            continue
        elif kept is None:
            yield f"Left out: {name}"
        elif key == KEPT:
            yield f"Left out: part of {name}"
        elif value is None and kept is False:
            yield f"{name} is unanswered, which flmsg holds as No."
        else:
            yield f"Changed: {name} reads back as {validation.quote(kept)}."


def _meaning(field: Field | None, value: object) -> object:
    if field and (field.total or (field.type == "tick" and value is False)):
        return None
    if field and field.type == "position":
        value = scalars.write(field, value) or value
    return with_line_feeds(value) if isinstance(value, str) else value
