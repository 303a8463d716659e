from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from ninja import Schema
from pydantic import Base64Bytes, BaseModel, Field, PlainValidator

from forms.limits import REQUEST_BYTES
from icsweb.incidents.schemas import IncidentState
from icsweb.radio.schemas import Decision, NewTransmission, TransmissionState
from icsweb.records.schemas import DeviceTime, FormState, NewRevision, Receipt


def _described_as(shape: Any) -> PlainValidator:
    # Each entry is validated on its own later, so that a bad one does not refuse the request.
    return PlainValidator(lambda entry: entry, json_schema_input_type=shape)


class Slice(BaseModel):
    """Where some bytes belong in a whole."""

    check: int = Field(ge=0, lt=2**32, description="The CRC-32 of the whole.")
    length: int = Field(ge=1, le=REQUEST_BYTES, description="Of the whole, in bytes.")
    start: int = Field(ge=0, le=REQUEST_BYTES)


class PushSlice(Slice):
    """Part of the JSON of a push's three lists, as UTF-8."""

    content: Base64Bytes


class Push(BaseModel):
    device_time: DeviceTime = Field(description="The device's clock as it sends this.")
    revisions: list[Annotated[Any, _described_as(NewRevision)]] = Field(
        [], description="Each form's in the order in which the device wrote them."
    )
    transmissions: list[Annotated[Any, _described_as(NewTransmission)]] = []
    decisions: list[Annotated[Any, _described_as(Decision)]] = []
    epoch: UUID | None = Field(
        None,
        description="That of the device's receipts. If the answer has another, nothing was taken: "
        "push again, in order, all that was ever pushed.",
    )
    slice: PushSlice | None = Field(None, description="In place of the lists, on a poor link.")


class Receipts(Schema):
    receipts: list[Receipt]
    epoch: UUID
    held: int | None = Field(
        default=None, description="Until a slice makes the whole: the next `start`."
    )


class PhotoProgress(Schema):
    receipt: Receipt | None = Field(description="Once the photo is whole, checked and committed.")
    held: int | None = Field(description="Until then: the next `start`.")


class PageSlice(Schema):
    """Part of the JSON of a page's three lists."""

    check: str
    start: int = Field(description="0 again if the page has changed since the last slice.")
    end: int
    is_last: bool
    text: str


class Changes(Schema):
    incident: IncidentState = Field(
        description="If its id is not the one asked for, that incident was merged into this one."
    )
    epoch: UUID
    cursor: int = Field(description="Ask from here next time.")
    is_from_start: bool = Field(
        description="The cursor asked for belongs to another epoch. Drop what was pulled before, "
        "and push again all that was ever pushed."
    )
    role: Literal["responder", "radio", "command", "admin"]
    reads_ratings: bool
    view: str = Field(description="Names what this member may read. Send it back next time.")
    is_new_view: bool = Field(
        description="The member's role, name or position has changed, and this page is the first "
        "of what they may now read. Drop what was pulled before."
    )
    has_more: bool
    forms: list[FormState]
    transmissions: list[TransmissionState]
    server_time: datetime
    slice: PageSlice | None = Field(
        None,
        description="In place of the lists, if they exceed `size`. Until the last, ask from the "
        "same cursor, with its `check`, and its `end` as `start`.",
    )
