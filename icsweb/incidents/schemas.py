import re
from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from django.db.models import Q, QuerySet
from ninja import Schema
from pydantic import BaseModel, BeforeValidator, Field

from forms.area import Shape
from forms.values import Mode
from icsweb.incidents.models import Adaptation, Incident

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def storable(value: Any) -> Any:
    """Replace NUL and half surrogate pairs, which a browser can send and no database takes."""
    if isinstance(value, str):
        return _UNSTORABLE.sub("\ufffd", value)
    if isinstance(value, list):
        return [storable(item) for item in value]
    if isinstance(value, dict):
        return {storable(key): storable(item) for key, item in value.items()}
    return value


def _cut_to(length: int) -> BeforeValidator:
    # For labels that must never be the reason why a form is refused.
    return BeforeValidator(lambda text: storable(text)[:length] if isinstance(text, str) else text)


Text = Annotated[str, BeforeValidator(storable)]
Name = Annotated[str, _cut_to(200)]


class Person(BaseModel):
    name: Name = Field(min_length=1)
    position: Name = ""


class Joining(Person):
    code: Text = Field(max_length=100)


class SigningIn(BaseModel):
    username: Name
    password: Text = Field(max_length=1000)


class NewIncident(BaseModel):
    name: Name = Field(min_length=1)
    number: Annotated[str, _cut_to(100)] = ""
    mode: Mode
    time_zone: Name
    reported_by: Person


class AddedFieldState(Schema):
    code: int = Field(description="Its value is text, under the key `code_<code>`.")
    label: str
    type: Literal["text", "paragraph", "date", "time", "datetime", "yes_no", "choice"]
    choices: list[str] = Field(validation_alias="choice_list")
    after_block: str
    help: str
    is_required: bool
    is_retired: bool


class AdaptationState(Schema):
    form: str
    agency: str
    fields: list[AddedFieldState] = Field(validation_alias="added_fields")


class IncidentState(Schema):
    id: UUID
    name: str
    number: str
    mode: Mode
    time_zone: str
    standing: Literal["reported", "confirmed", "merged"]
    kind: str
    address: str
    area: list[Shape]
    quiet_minutes: int
    closed_at: datetime | None
    periods: list[dict[Literal["from", "to"], str]]
    adaptations: list[AdaptationState]

    @staticmethod
    def resolve_adaptations(incident: Incident) -> QuerySet[Adaptation]:
        applying = Adaptation.objects.filter(Q(incidents=None) | Q(incidents=incident))
        return applying.prefetch_related("added_fields")

    @staticmethod
    def resolve_periods(incident: Incident) -> list[dict[str, str]]:
        return [
            {
                "from": f"{period.from_date}T{period.from_time:%H:%M}",
                "to": f"{period.to_date}T{period.to_time:%H:%M}",
            }
            for period in incident.periods.all()
        ]


class Admission(Schema):
    token: str = Field(description="Send as `Authorization: Bearer <token>`.")
    incidents: list[IncidentState] = Field(description="Those that this opened to the device.")
