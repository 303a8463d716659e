"""Figures that are worked out from other fields. They are shown, and never stored or sent."""

import math
from collections.abc import Sequence
from typing import Any

from forms.catalogue.definition import Field, Total
from forms.values import Values, is_blank, is_rows


def shown_value(field: Field, neighbours: Sequence[Field], values: Values) -> Any:
    """A question mark where a term is not a number: a total that skipped it would mislead."""
    if not field.total:
        return values.get(field.key)
    figure = _sum(field.total, neighbours, values)
    if figure is None:
        return None
    if not math.isfinite(figure):
        return "?"
    return int(figure) if figure.is_integer() else figure


def _values_at(term: str, fields: Sequence[Field], values: Values) -> list[Any]:
    """The values that a term names: a key, or `table.column`."""
    key, _, rest = term.partition(".")
    field = next(each for each in fields if each.key == key)
    value = _sum(field.total, fields, values) if field.total else values.get(key)
    if not rest:
        return [] if is_blank(value) else [value]
    rows = value if is_rows(value) else []
    return [each for row in rows for each in _values_at(rest, field.columns, row)]


def _sum(total: Total, fields: Sequence[Field], values: Values) -> float | None:
    added, taken = (
        [_number(value) for term in terms for value in _values_at(term, fields, values)]
        for terms in (total.add, total.subtract)
    )
    if not added:
        return None
    figure = round(sum(added) - sum(taken), 6)
    return (
        float(total.at_least) if total.at_least is not None and figure < total.at_least else figure
    )


def _number(value: Any) -> float:
    return float(value) if type(value) in (int, float) and abs(value) < 1e300 else math.nan
