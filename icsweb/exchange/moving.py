"""Files and messages follow their incident when it is merged into another."""

from typing import Any

from icsweb.incidents.models import Incident


def move_messages(source: Incident, target: Incident, **_: Any) -> None:
    source.received_files.update(incident=target)
    source.messages.update(incident=target)
