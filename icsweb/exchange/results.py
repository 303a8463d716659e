from dataclasses import dataclass, field
from typing import NamedTuple

from icsweb.exchange.models import Outcome, ReceivedFile
from icsweb.incidents.models import Incident
from icsweb.records.models import Form


@dataclass
class Result:
    """What came of a file."""

    outcome: Outcome
    # For a refusal, its cause comes first.
    notes: list[str] = field(default_factory=list)
    forms: list[Form] = field(default_factory=list)
    answer: str = ""
    incident: Incident | None = None


class Imported(NamedTuple):
    file: ReceivedFile
    format: str
    result: Result
