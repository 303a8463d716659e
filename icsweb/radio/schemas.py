from datetime import datetime
from typing import Literal
from uuid import UUID

from ninja import Schema
from pydantic import BaseModel, Field

from icsweb.incidents.schemas import Name
from icsweb.radio.models import Transmission
from icsweb.records.schemas import DeviceTime

Doubt = Literal["altered", "other_mode", "other_incident"]


class NewTransmission(BaseModel):
    id: UUID
    text: str
    revision_id: UUID | None = Field(
        None, description="Set when the device sent this text: the revision that it carries."
    )
    is_outgoing: bool = Field(False, description="Sent, and no form: a receipt or a request.")
    part_ids: list[UUID] = Field(
        [], max_length=5000, description="The parts that this string was joined from."
    )
    station: Name = Field("", description="The call sign or number at the other end.")
    channel: Name = Field("", description="For text sent: how it went.")
    action: Literal["file", "file_as_new", "keep", "note"] = Field(
        "file", description="For text heard. `keep` puts it in the inbox; `note` only logs it."
    )
    accepted: list[Doubt] = Field([], description="The doubts that the operator saw and accepted.")
    operator: Name = ""
    device_time: DeviceTime


class Hearing(BaseModel):
    """A transmission as the log had it, for a server that a restore has left without it."""

    text: str
    station: Name = ""
    operator: Name = ""
    at: DeviceTime


class Decision(BaseModel):
    """An operator's word on a transmission that waits in the inbox or was taken for a repeat."""

    id: UUID
    transmission_id: UUID
    action: Literal["file", "file_as_new", "dismiss"]
    accepted: list[Doubt] = []
    heard: Hearing | None = None


class TransmissionState(Schema):
    id: UUID = Field(validation_alias="uuid")
    text: str
    state: Literal[
        "sent", "waiting", "filed", "repeat", "part", "joined", "noted", "dismissed", "split"
    ]
    cause: str
    route: str
    operator: str
    station: str
    channel: str
    message: str = Field(description="For a part or a joined string: its message, as `7K3MQ/4`.")
    form_id: UUID | None = Field(description="That form may since have a `merged_into`.")
    occurred_at: datetime
    cursor: int

    @staticmethod
    def resolve_form_id(transmission: Transmission) -> UUID | None:
        return transmission.revision.form.uuid if transmission.revision else None
