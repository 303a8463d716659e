"""The messages of a UICDS 1.2 or XchangeCore 2.0 core. docs/uicds.md describes them."""

from forms.exchange.particulars import Particulars
from forms.exchange.uicds import requests
from forms.exchange.uicds.payload import payload_of
from forms.values import Values


def create_request(particulars: Particulars, report: Values | None = None) -> bytes:
    """The CreateIncidentRequest envelope. `report` is a 209's values."""
    return requests.envelope(requests.create(payload_of(particulars, report)))
