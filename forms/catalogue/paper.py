"""How a form lies on paper: the `[paper]` table of its TOML file. docs/paper.md describes it."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, NonNegativeFloat, PositiveFloat, PositiveInt

# A block goes by its number, or by the key of one of its fields. A page is a list of rows, a row
# is a block or a list of cells, and a cell is a block or a list of rows again.
Column = tuple[str | tuple[str, ...], ...]
Row = str | tuple[str | Column, ...]


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Box(_Part):
    # Its share of its row. The first box of a column gives the column's.
    width: PositiveFloat | None = None
    # Its share of the page's spare height.
    height: NonNegativeFloat | None = None
    style: Literal["list", "matrix"] | None = None
    # Fields to a line.
    across: PositiveInt | None = None
    # Columns of its table that share a cell.
    stacked: tuple[tuple[str, ...], ...] = ()


class Paper(_Part):
    orientation: Literal["portrait", "landscape"] = "portrait"
    pages: tuple[tuple[Row, ...], ...] = ()
    # On every page.
    head: tuple[Row, ...] = ()
    foot: tuple[Row, ...] = ()
    # The key of the choice that gives a card its kind and colour.
    card: str = ""
    boxes: dict[str, Box] = {}
