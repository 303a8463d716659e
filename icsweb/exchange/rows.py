"""A message's rows have no ids. These give them the same ones from message to message."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence

from forms.values import Values, is_rows
from icsweb.records.cells import REMOVED, Cells, rows_of, to_cells

# The columns that tell a row from the others: the first group of them that is filled.
_NAMING = {
    "resources": (("resource",), ("kind",)),
    "organization": (("position", "is_deputy"), ("name",)),
    "actions": (("time",), ("action",)),
    "arrivals": (("resource",),),
    "photos": (("photo",), ("caption",)),
    "maps": (("digest",), ("uri",), ("description",)),
}


def _names(table: str, rows: list[Values]) -> Iterator[str]:
    counts: Counter[str] = Counter()
    for row in rows:
        groups = ([row.get(key) for key in group] for group in _NAMING.get(table, ()))
        whole = sorted((key, str(each)) for key, each in row.items() if key not in ("id", "order"))
        name = str(next(filter(any, groups), whole))
        counts[name] += 1
        yield f"{name} {counts[name]}"


def with_ids(values: Values, earlier: Sequence[Values] = ()) -> Values:
    """A row takes the id that its like has in the earlier values, the last of them first."""
    found = dict(values)
    for table, rows in values.items():
        if is_rows(rows):
            known = {
                name: row["id"]
                for each in earlier
                if is_rows(old := each.get(table))
                for name, row in zip(_names(table, old), old, strict=True)
            }
            ids: dict[str, Values] = {}
            for name, row in zip(_names(table, rows), rows, strict=True):
                row_id = known.get(name) or _made(name)
                while row_id in ids:
                    row_id = _made(row_id)
                ids[row_id] = row
            found[table] = [row | {"id": row_id} for row_id, row in ids.items()]
    return found


def _made(name: str) -> str:
    return "m" + hashlib.sha256(name.encode()).hexdigest()[:7]


def changes(old: Values, new: Values) -> Cells:
    """The cells that a revision must write to make one into the other."""
    before, after = _cells(old), _cells(new)
    had, has = ({row for path in cells for row in rows_of(path)} for cells in (before, after))
    changed = {
        path: after.get(path)
        for path in before.keys() | after.keys()
        if before.get(path) != after.get(path) and has.issuperset(rows_of(path))
    }
    changed |= {f"{row}/{REMOVED}": True for row in had - has}
    # A row that comes back has the id under which it was removed.
    return changed | {f"{row}/{REMOVED}": None for row in has - had if old}


def _cells(values: Values) -> Cells:
    return {path: each for path, each in to_cells(values).items() if each is not None}
