"""A sheet as rows of text, whichever file it came from."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from forms.values import is_blank

Row = list[str]

# frontend/src/sheets/ reads the same file.
NAMES: dict[str, Any] = json.loads((Path(__file__).parent / "names.json").read_text("utf-8"))

# Room for a form's 5,000 rows, with headings and empty rows between them.
MOST_ROWS = 20_000
MOST_COLUMNS = 256
TOO_LONG = "The sheet has more than the limit of 5,000 rows."
TOO_WIDE = f"The sheet has more than the limit of {MOST_COLUMNS} columns."


@dataclass
class Sheet:
    name: str
    # Without empty cells at their ends, nor empty rows at the end.
    rows: list[Row]
    is_hidden: bool = False
    # Saved as text, where an apostrophe keeps a cell from running as a formula.
    is_delimited: bool = False


def trimmed(row: Row) -> Row:
    end = len(row)
    while end and is_blank(row[end - 1]):
        end -= 1
    return row[:end]


def cell_at(row: Row, place: int) -> str:
    return row[place] if place < len(row) else ""


def filled_in(row: Row) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def one_line(text: str) -> str:
    return " ".join(text.split())


def letter_of(place: int) -> str:
    return (letter_of(place // 26 - 1) if place > 25 else "") + chr(ord("A") + place % 26)
