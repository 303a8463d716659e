"""The format of a form's TOML file. docs/forms.md describes it."""

import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import pydantic
from pydantic import BaseModel, ConfigDict, StringConstraints, field_validator, model_validator

from forms import limits
from forms.catalogue.paper import Paper
from forms.values import ROW_KEYS, unknown_code

FOLDER = Path(__file__).parent
COMMON = tomllib.loads((FOLDER / "common.toml").read_text(encoding="utf-8"))

Key = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]{0,63}$")]
# 899 is for what is kept from a file, and the rest for agencies.
Code = Annotated[int, pydantic.Field(ge=1, le=898)]
FieldType = Literal[
    "text",
    "paragraph",
    "position",
    "date",
    "time",
    "datetime",
    "period",
    "integer",
    "decimal",
    "boolean",
    "tick",
    "coordinates",
    "choice",
    "choices",
    "rows",
    "signature",
    "sketch",
    "photo",
]
Fill = Literal[
    "incident_name", "incident_number", "period", "my_name", "my_position", "now", "other_day"
]

# ICS-DES does not carry these, so they have no code.
PICTURES = ("signature", "sketch", "photo")

# These belong to the string itself (forms/des/envelope.py), so no field may take them.
ENVELOPE_CODES = (51, 52, 53, 54, 55, 59)


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Option(_Part):
    value: str | int
    label: str
    code: Annotated[str, StringConstraints(pattern=r"^[A-Z0-9]+$")]
    # Of the paper card that this choice stands for.
    colour: Annotated[str, StringConstraints(pattern=r"^(#[0-9a-f]{6})?$")] = ""


class Total(_Part):
    """A figure worked out for display. A term is a key, or `table.column` for a column's sum."""

    add: tuple[str, ...]
    subtract: tuple[str, ...] = ()
    at_least: int | None = None


class ChartPlace(_Part):
    """Where a field stands in an organization chart. Boxes go by a position's code or title."""

    box: str
    under: str = ""
    part: Literal["name", "agency", "deputy"] = "name"
    is_staff: bool = False


class Field(_Part):
    key: Key
    label: str
    type: FieldType
    code: Code | None = None
    number: str = ""
    required: bool = False
    fill: Fill | None = None
    suggest: Literal["resource", "person", "place"] | None = None
    options: tuple[Option, ...] = ()
    total: Total | None = None
    chart: ChartPlace | None = None
    # Of a column: typing it in the last row also sets the form's own field of the same key.
    is_present: bool = False
    columns: tuple["Field", ...] = ()
    standard: tuple[Code, ...] = ()
    row_name: str = ""

    @model_validator(mode="before")
    @classmethod
    def _default_to_text(cls, field: dict[str, Any]) -> dict[str, Any]:
        # Here, not as the attribute's default, so that the JSON always names the type.
        return {"type": "text", **field}

    @field_validator("options", mode="before")
    @classmethod
    def _look_up_options(cls, options: Any) -> Any:
        if not isinstance(options, str):
            return options
        if options not in COMMON["options"]:
            raise ValueError(f"common.toml has no options named {options}")
        return COMMON["options"][options]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.key in ROW_KEYS or unknown_code(self.key) is not None:
            raise ValueError(f"the key {self.key} is reserved")
        if [bool(self.code), bool(self.total), self.type in PICTURES].count(True) != 1:
            raise ValueError(f"{self.key} needs either a code or a total, unless it is a picture")
        if bool(self.options) != (self.type in ("choice", "choices")):
            raise ValueError(f"{self.key}: options go with the types choice and choices")
        if bool(self.columns and self.row_name) != (self.type == "rows"):
            raise ValueError(f"{self.key}: columns and row_name go with the type rows")
        if self.depth > limits.NESTING:
            raise ValueError(f"{self.key} nests rows more than {limits.NESTING} deep")
        _check_fields(self.columns)
        if missing := set(self.standard) - {column.code for column in self.columns}:
            raise ValueError(f"{self.key} has no column for standard code {min(missing)}")
        return self

    @property
    def depth(self) -> int:
        return max((column.depth + 1 for column in self.columns), default=0)


class GridLine(_Part):
    key: Key
    label: str


class GridColumn(GridLine):
    type: FieldType = "integer"


class Grid(_Part):
    """A fixed table. Each cell is an ordinary field, keyed `<key>_<row>_<column>`."""

    key: Key
    first_code: Code
    rows: tuple[GridLine, ...]
    columns: tuple[GridColumn, ...]
    # The label of a last row, keyed `total`, that adds up each column of whole numbers.
    total: str = ""

    def cells(self) -> Iterator[Field]:
        pairs = ((row, column) for row in self.rows for column in self.columns)
        for code, (row, column) in enumerate(pairs, self.first_code):
            key = f"{self.key}_{row.key}_{column.key}"
            label, carried = f"{row.label}, {column.label}", column.type not in PICTURES
            yield Field(key=key, label=label, type=column.type, code=code if carried else None)
        for column in self.columns:
            if self.total and column.type == "integer":
                terms = tuple(f"{self.key}_{row.key}_{column.key}" for row in self.rows)
                key, label = f"{self.key}_total_{column.key}", f"{self.total}, {column.label}"
                yield Field(key=key, label=label, type="integer", total=Total(add=terms))


class Condition(_Part):
    key: Key
    values: tuple[str, ...]


class Block(_Part):
    number: str
    title: str
    help: str = ""
    # A heading over this block and those after it.
    section: str = ""
    # Drawn in its own way, from fields with agreed keys: see docs/forms.md.
    layout: Literal["chart", "worksheet"] | None = None
    # Filled by the recipient, and not covered by the sender's signature.
    is_reply: bool = False
    # Offered only while that choice or tick has one of these values. What it holds is always shown.
    shown_for: Condition | None = None
    grid: Grid | None = None
    fields: tuple[Field, ...]
    # Code 24 or 25, which carries one of this block's two fields: a name and a position.
    address: Code | None = None

    @model_validator(mode="before")
    @classmethod
    def _expand(cls, block: dict[str, Any]) -> dict[str, Any]:
        fields = [{"label": block.get("title"), **field} for field in block.get("fields", ())]
        cells = Grid.model_validate(block["grid"]).cells() if "grid" in block else ()
        return {**block, "fields": [*cells, *fields]}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.address and [field.type for field in self.fields] != ["text", "position"]:
            raise ValueError(f"{self.title}: an address is a text field and then a position")
        return self

    @property
    def heading(self) -> str:
        return f"{self.number}. {self.title}" if self.number else self.title

    def name_of(self, field: Field) -> str:
        return self.heading if field.label == self.title else f"{self.heading}: {field.label}"


class Definition(_Part):
    form: Annotated[str, StringConstraints(pattern=r"^[0-9]{3}[A-Z]{0,2}$")]
    title: str
    purpose: str
    # The standard profile's codes, in the order in which they are written.
    standard: tuple[Code, ...] = ()
    # What a list shows of the form: the first of these terms that has a value.
    headline: tuple[str, ...]
    blocks: tuple[Block, ...]
    # Made anew for each operational period, usually from the last one's.
    is_plan: bool = False
    # Who reads it besides its author: every member, the command post with its radio operators,
    # or command alone.
    readers: Literal["everyone", "command_post", "command"] = "command_post"
    # The key of the table that grows entry by entry.
    log: str = ""
    paper: Paper = Paper()

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_fields(self.fields, [block.address for block in self.blocks if block.address])
        conditions = (block.shown_for.key for block in self.blocks if block.shown_for)
        _check_terms((*self.headline, *conditions, *filter(None, [self.log])), self.fields)
        return self

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return (*(field for block in (*self.blocks, CLOSING) for field in block.fields), VOID)

    @cached_property
    def names(self) -> dict[str, str]:
        """Each field as a message names it, by key."""
        blocks = (*self.blocks, CLOSING)
        named = {field.key: block.name_of(field) for block in blocks for field in block.fields}
        return {**named, VOID.key: VOID.label}


def by_key(fields: Iterable[Field]) -> dict[str, Field]:
    return {field.key: field for field in fields}


def _check_fields(fields: Sequence[Field], other_codes: Sequence[int] = ()) -> None:
    codes = [*(field.code for field in fields if field.code), *other_codes, *ENVELOPE_CODES]
    for name, count in Counter([*codes, *(field.key for field in fields)]).items():
        if count > 1:
            raise ValueError(f"{name} is used twice, or is reserved")
    for field in fields:
        if field.total:
            _check_terms((*field.total.add, *field.total.subtract), fields)


def _check_terms(terms: Sequence[str], fields: Sequence[Field]) -> None:
    for term in terms:
        level = fields
        for key in term.split("."):
            field = next((field for field in level if field.key == key), None)
            if field is None:
                raise ValueError(f"{term} names no field")
            level = field.columns


# Every form ends with this block, which is not on the paper ones.
CLOSING = Block.model_validate(COMMON["closing"])

# Every form has this field, outside its blocks. A form that has a value in it is void.
VOID = Field(key="void", label="Reason for voiding", type="text", code=56)
