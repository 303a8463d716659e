"""What is wrong with a form's values. A problem is something to show, never a reason to drop."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from forms import limits, scalars
from forms.catalogue import CODE_NAMES, Definition, Field
from forms.values import ROW_KEYS, Values, all_rows, is_blank, is_rows, unknown_code, utf8

QUOTED_LENGTH = 40


class Problem(NamedTuple):
    kind: Literal["missing", "misfit", "unknown_code", "unknown_key"]
    path: str
    message: str


def problems(definition: Definition, values: Values) -> list[Problem]:
    # An address needs a name or a position, not both.
    addressed = {
        field.key
        for block in definition.blocks
        if block.address and any(not is_blank(values.get(each.key)) for each in block.fields)
        for field in block.fields
    }
    return [
        problem
        for problem in _problems(definition.fields, values, definition.names, "", "")
        if not (problem.kind == "missing" and problem.path in addressed)
    ]


def over_limit(values: Values) -> str | None:
    rows = list(islice(all_rows(values), limits.FORM_ROWS + 1))
    if len(rows) > limits.FORM_ROWS:
        return "The form has more than the limit of 5,000 rows."
    texts = (
        value
        for level in (values, *rows)
        for key, value in level.items()
        if isinstance(value, str) and key not in ROW_KEYS
    )
    if sum(len(utf8(text)) for text in texts) > limits.FORM_BYTES:
        return "The form holds more than the limit of 1 MB of text."
    return None


def quote(value: object) -> str:
    if not isinstance(value, str):
        value = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return f'"{value[:QUOTED_LENGTH]}..."' if len(value) > QUOTED_LENGTH else f'"{value}"'


def code_name(code: int) -> str:
    return f"Code {code} ({CODE_NAMES[code]})" if code in CODE_NAMES else f"Code {code}"


def misfit(name: str, field: Field, value: object) -> str:
    return f"{name}: {quote(value)} is not {scalars.noun(field)}. It is kept as typed."


def unknown(within: str, code: int) -> str:
    return f"{within}{code_name(code)} has no field on this form. It is kept."


def row_prefix(name: str, index: int) -> str:
    return f"{name}, row {index}: "


def column_names(table: Field, within: str) -> dict[str, str]:
    return {column.key: within + column.label for column in table.columns}


def _problems(
    fields: Sequence[Field], values: Values, names: Mapping[str, str], path: str, within: str
) -> Iterator[Problem]:
    for field in fields:
        value, name, here = values.get(field.key), names[field.key], path + field.key
        if is_blank(value):
            if field.required:
                yield Problem("missing", here, f"{name} is empty.")
        elif field.type == "rows" and is_rows(value):
            for index, row in enumerate(value, 1):
                inner, row_path = row_prefix(name, index), f"{here}/{row.get('id', index)}/"
                yield from _problems(
                    field.columns, row, column_names(field, inner), row_path, inner
                )
        elif scalars.write(field, value) is None:
            yield Problem("misfit", here, misfit(name, field, value))
    for key in sorted(values.keys() - names.keys() - (ROW_KEYS if path else set())):
        if is_blank(values[key]):
            continue
        code = unknown_code(key)
        if code is None:
            message = f"{within}{quote(key)} is not a field of this form."
            yield Problem("unknown_key", path + key, message)
        else:
            yield Problem("unknown_code", path + key, unknown(within, code))
