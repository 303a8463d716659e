"""Transmissions follow their incident when it is merged into another."""

from typing import Any
from uuid import uuid4

from icsweb.incidents.cursor import next_cursor
from icsweb.incidents.models import Incident
from icsweb.radio.matching import pair_up
from icsweb.radio.strings import release_changes


def move_transmissions(source: Incident, target: Incident, **_: Any) -> None:
    fingerprints = set()
    for transmission in source.transmissions.order_by("pk"):
        if target.transmissions.filter(uuid=transmission.uuid).exists():
            transmission.uuid = uuid4()
        transmission.incident, transmission.cursor = target, next_cursor(target)
        transmission.save(update_fields=["uuid", "incident", "cursor"])
        fingerprints.add(transmission.fingerprint)
    # The first commander's string may have been filed in the target long before.
    for fingerprint in sorted(fingerprints - {""}):
        pair_up(target, fingerprint)
    for reference in set(target.transmissions.exclude(awaits="").values_list("awaits", flat=True)):
        release_changes(reference, target)
