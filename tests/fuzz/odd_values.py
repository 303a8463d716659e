"""Values that no editor makes, and forms with one in every cell."""

UNSTORABLE = "a\0b\ud83dc\udc00"
ODD_VALUES = [
    UNSTORABLE,
    "x" * 3000,
    "0001-01-01",
    "9999-12-31T24:00",
    "24:00",
    True,
    -1,
    10**400,
    1e308,
    [UNSTORABLE, 1, [None]],
    {UNSTORABLE: UNSTORABLE},
    {"from": "0001-01-01T00:00", "to": "9999-12-31T24:00"},
    {"from": 1, "to": [], "lat": "1", "lon": 10**400, "path": 1, "strokes": [1], "photo": {"": 1}},
]


def cells_of(fields, value_for, within=""):
    cells = {}
    for field in fields:
        if field.type == "rows":
            row = f"{within}{field.key}/1/"
            cells |= {f"{row}order": 1, **cells_of(field.columns, value_for, row)}
        elif field.key != "void" and not field.total:
            cells[within + field.key] = value_for(field)
    return cells
