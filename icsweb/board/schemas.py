from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from pydantic import BaseModel, Field

from icsweb.incidents.schemas import Text

Status = Literal["available", "assigned", "out_of_service", "released", "expected", "unknown"]


class Step(BaseModel):
    """What one form said of a resource."""

    at: datetime
    form: str
    form_id: UUID
    status: str
    place: str


class Heard(BaseModel):
    at: datetime
    how: str = Field(description="A form's number, or `radio`, `sms` or `sync`.")


class Resource(BaseModel):
    key: str
    name: str
    spellings: list[str]
    status: Status
    place: str
    since: Step | None
    next: Step | None = Field(description="What is planned for it.")
    first_at: datetime | None = Field(description="When it was first on the incident.")
    is_checked_in: bool
    warnings: list[str]
    kind: str = ""
    type: str = ""
    agency: str = ""
    leader: str = ""
    contact: str = ""
    personnel: int | None = None
    heard: Heard | None = Field(None, description="The resource, or its leader.")


class DeviceState(BaseModel):
    name: str
    position: str
    role: str
    heard: Heard


class OfForm(BaseModel):
    key: str
    form_id: UUID
    form: str
    reference: str
    at: datetime = Field(description="When it happened.")


class Line(OfForm):
    """A form, or one entry of its log."""

    is_entry: bool
    text: str
    who: str
    entered_at: datetime
    routes: list[str]
    marks: list[Literal["void", "answered", "conflict", "flagged", "late"]]


class Waiting(OfForm):
    kind: Literal["message", "request", "conflict"]
    is_urgent: bool
    text: str
    detail: str
    who: str


class Place(OfForm):
    title: str
    label: str
    lat: float
    lon: float
    is_urgent: bool


class Excerpt(OfForm):
    written: datetime
    until: datetime | None
    values: dict[str, Any]


class Held(BaseModel):
    """Text in the radio inbox, or a message that lacks parts."""

    at: datetime
    station: str
    text: str
    cause: str
    is_incomplete: bool
    is_urgent: bool = False


class SetAsideNote(BaseModel):
    sender: str
    cause: str


class Picture(BaseModel):
    """Each section is keyed, so that an event can name what changed. Long ones are cut short."""

    counts: dict[str, int]
    resources: dict[str, Resource]
    devices: dict[str, DeviceState]
    waiting: dict[str, Waiting]
    inbox: dict[str, Held]
    set_aside: dict[str, SetAsideNote]
    reports: dict[str, Excerpt]
    plan: dict[str, Excerpt]
    places: dict[str, Place]
    timeline: dict[str, Line]


class Snapshot(BaseModel):
    picture: Picture
    cursor: int
    server_time: datetime


class Merging(BaseModel):
    resource: Text
    into: Text


class Parting(BaseModel):
    spelling: Text
