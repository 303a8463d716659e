"""An incident as other systems know one, whether it came from an alert, a form or a core."""

from dataclasses import dataclass
from datetime import datetime

from forms.area import Shape
from forms.values import Mode


@dataclass(frozen=True)
class Particulars:
    """Named as the fields of the server's incident are."""

    name: str
    mode: Mode = "actual"
    number: str = ""
    kind: str = ""
    description: str = ""
    started_at: datetime | None = None
    address: str = ""
    area: tuple[Shape, ...] = ()
    lead_organization: str = ""
    reason: str = ""
    disposition: str = ""
