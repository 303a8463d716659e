"""Reasons to ask an operator before filing. frontend/src/desk/doubts.ts asks them offline."""

from forms.des import Reading
from forms.values import squeeze
from icsweb.incidents.models import Incident
from icsweb.radio.schemas import Doubt

_MODES = {"actual": "an actual incident", "exercise": "an exercise", "test": "a test"}


def doubts_about(reading: Reading, incident: Incident) -> dict[Doubt, str]:
    copy = reading.copy
    assert copy
    doubts: dict[Doubt, str] = {}
    if reading.is_altered:
        doubts["altered"] = "The string was altered in transit."
    if copy.mode and copy.mode != incident.mode:
        doubts["other_mode"] = (
            f"The string is from {_MODES[copy.mode]}, and this is {_MODES[incident.mode]}."
        )
    named = copy.values.get("incident_name")
    if named and squeeze(named).lower() != squeeze(incident.name).lower():
        doubts["other_incident"] = f"The string names another incident: {named[:200]}."
    return doubts
