"""A form as flat cells, the unit that revisions change and merge.

A cell's path is a field's key, or `table/row id/column`. Each row also has the cells `order`
and `removed`. frontend/src/store/cells.ts is the same for a device.
"""

import re
from collections.abc import Iterator
from typing import Any

from forms import limits
from forms.reference import ROW_ID
from forms.values import Values, is_blank, is_rows

Cells = dict[str, Any]

ORDER = "order"
REMOVED = "removed"

_KEY = r"[a-z][a-z0-9_]{0,63}"
_TABLE = rf"(?!(?:id|{ORDER}|{REMOVED})/){_KEY}"
PATH = re.compile(rf"(?:{_TABLE}/{ROW_ID.pattern}/){{0,{limits.NESTING}}}(?!id\Z){_KEY}")


def is_order(path: str) -> bool:
    return path.endswith(f"/{ORDER}")


def is_removal(path: str) -> bool:
    return path.endswith(f"/{REMOVED}")


def rows_of(path: str) -> Iterator[str]:
    """The paths of the rows that a cell lies in, outermost first."""
    parts = path.split("/")
    return ("/".join(parts[:length]) for length in range(2, len(parts), 2))


def to_cells(values: Values, *, tag: str = "", within: str = "") -> Cells:
    """A row without an id is numbered under `tag`."""
    cells: Cells = {}
    for key, value in values.items():
        if is_rows(value):
            for place, row in enumerate(value, 1):
                row_path = f"{within}{key}/{row.get('id', f'{tag}-{place}')}/"
                cells[row_path + ORDER] = place
                cells |= to_cells(row, tag=tag, within=row_path)
        elif key != "id":
            cells[within + key] = value
    return cells


def to_values(cells: Cells) -> Values:
    values: Values = {}
    tables: dict[str, dict[str, Cells]] = {}
    for path, value in cells.items():
        if "/" in path:
            key, row_id, rest = path.split("/", 2)
            tables.setdefault(key, {}).setdefault(row_id, {})[rest] = value
        elif not is_blank(value) and path != REMOVED:
            values[path] = value
    for key, table in tables.items():
        rows = [
            {"id": row_id, **to_values(row)}
            for row_id, row in table.items()
            if not row.get(REMOVED)
        ]
        if rows:
            if key in values:
                values[f"{key}_as_text"] = values[key]
            values[key] = sorted(rows, key=lambda row: (row.get(ORDER, 0), row["id"]))
    return values
