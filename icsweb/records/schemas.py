import json
from datetime import UTC, datetime
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from ninja import Schema
from pydantic import AfterValidator, AwareDatetime, BaseModel, Field, model_validator

from forms import limits
from forms.reference import HIGHEST_NUMBER, TAG
from forms.values import is_rows
from icsweb.incidents.schemas import Name
from icsweb.records import cells
from icsweb.records.models import Form

Tag = Annotated[str, Field(pattern=f"^({TAG.pattern})?$")]
Number = Annotated[int, Field(ge=1, le=HIGHEST_NUMBER)]

_EARLIEST, _LATEST = datetime(1900, 1, 1, tzinfo=UTC), datetime(2800, 1, 1, tzinfo=UTC)
# However wrong a clock is, what it stamped is taken, within what date arithmetic can hold:
# an entry may be stamped at one end, and its push at the other.
DeviceTime = Annotated[AwareDatetime, AfterValidator(lambda at: min(max(at, _EARLIEST), _LATEST))]


class NewRevision(BaseModel):
    id: UUID
    form_id: UUID
    form: str = Field(pattern=r"^[0-9A-Z]{1,8}$", examples=["213"])
    tag: Tag = Field(description="The device's, or empty on the device that began the form.")
    number: Number = Field(description="Higher than any number of this form that it has seen.")
    seen: dict[Tag, Number] = Field(
        description="Its parent: the form's `seen` in the state that the author started from."
    )
    is_second_hand: bool = Field(
        False,
        description="The author knew part of `seen` only from a string, which shows no picture and "
        "one value of a conflict. So this revision replaces neither.",
    )
    changes: dict[str, Any] = Field(
        description="Values by cell: `message`, `activities/3/time`, `activities/3/order`, "
        "`activities/3/removed`. Null erases.",
    )
    author: Name = ""
    device_time: DeviceTime

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(number >= self.number for number in self.seen.values()):
            raise ValueError("its number is not higher than those it has seen")
        for path, value in self.changes.items():
            if not cells.PATH.fullmatch(path) or path == cells.REMOVED or is_rows(value):
                raise ValueError(f"{path[:100]} is not a cell")
            if cells.is_order(path) and type(value) not in (int, float):
                raise ValueError(f"{path} is not a number")
            if not _is_plain(value):
                raise ValueError(f"{path} is nested too deeply")
        # A form a little past its limits is filed and flagged. This leaves room for the paths.
        text = json.dumps(self.changes, ensure_ascii=False, allow_nan=False)
        if len(text) > 8 * limits.FORM_BYTES:
            raise ValueError("it is far past the limit of 1 MB of text in a form")
        return self


def _is_plain(value: object, depth: int = 3) -> bool:
    if isinstance(value, dict | list):
        items = value.values() if isinstance(value, dict) else value
        return depth > 0 and all(_is_plain(item, depth - 1) for item in items)
    return True


class Receipt(Schema):
    """Given after commit. The same entry sent again gets the same receipt."""

    id: str
    outcome: Literal["stored", "set_aside"]
    flags: list[str] = Field(description="What the server found wrong. It kept the entry.")


class Choice(Schema):
    value: Any
    author: str
    route: str
    flags: list[str] = Field(description="Doubts about the copy that it came in.")


class Conflict(Schema):
    path: str
    choices: list[Choice] = Field(description="The first is the one shown in `values`.")


class FormState(Schema):
    id: UUID = Field(validation_alias="uuid")
    form: str = Field(validation_alias="number")
    reference: str
    is_provisional: bool = Field(description="Known by radio alone; its id may yet change.")
    merged_into: UUID | None = Field(description="If set, this proved to be a copy of that form.")
    cursor: int
    values: dict[str, Any]
    conflicts: list[Conflict]
    seen: dict[str, int]
    routes: list[str]
    flags: list[str]
    author: str
    received_at: datetime
    changed_at: datetime

    @staticmethod
    def resolve_merged_into(form: Form) -> UUID | None:
        return form.merged_into.uuid if form.merged_into else None
