"""The order of an incident's changes, which devices and screens follow."""

from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from django.db import transaction
from django.dispatch import Signal

from icsweb.incidents.models import Incident

# Sent with `incident` inside the transaction, once all of a change is written.
advancing = Signal()
# Sent after commit, with `incident`.
advanced = Signal()


@contextmanager
def changing(incident_id: UUID) -> Iterator[Incident]:
    """The transaction in which anything of an incident changes. Follows a merged incident."""
    with transaction.atomic():
        # Holding the incident's row makes cursor order equal commit order.
        # no_key: rows that only point at it, such as the board's, must not wait and deadlock.
        held = Incident.objects.select_for_update(no_key=True)
        incident = held.get(pk=incident_id)
        while incident.merged_into_id:
            incident = held.get(pk=incident.merged_into_id)
        before = incident.cursor
        yield incident
        if incident.cursor != before:
            incident.save(update_fields=["cursor"])
            advancing.send(Incident, incident=incident)
            transaction.on_commit(lambda: advanced.send_robust(Incident, incident=incident))


def next_cursor(incident: Incident) -> int:
    """For an incident given by `changing`."""
    incident.cursor += 1
    return incident.cursor
