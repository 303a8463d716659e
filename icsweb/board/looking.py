"""What a room of sockets needs from the database each time that something may have changed."""

from time import monotonic
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q
from django.utils import timezone

from icsweb.board.picture import Painter, Sections
from icsweb.incidents.access import is_admitted
from icsweb.incidents.models import Incident, Member, Role
from icsweb.records.readers import Reader, reader_of

# Seconds for which it trusts what it knows. Less than a room's tick, so every tick starts afresh.
_TRUST = 10


class Seat(NamedTuple):
    member_id: int
    wants_picture: bool


class Look(NamedTuple):
    cursor: int
    # Who may still listen, and whether to ratings.
    admitted: dict[Seat, bool]
    # By whether they hold ratings.
    pictures: dict[bool, Sections]


class Lookout:
    def __init__(self, incident_id: UUID) -> None:
        self.incident_id = incident_id
        self._painters = {kind: Painter(reads_ratings=kind) for kind in (False, True)}
        self._readers: dict[tuple[object, ...], Reader | None] = {}
        self._since = 0.0

    def look(self, seats: set[Seat]) -> Look:
        if monotonic() - self._since > _TRUST:
            self._since = monotonic()
            for painter in self._painters.values():
                painter.forget()
        incident = Incident.objects.filter(pk=self.incident_id).first()
        if incident is None:
            # A database from before the incident was put back under this process.
            return Look(0, {}, {})
        readers = self._readers_of({seat.member_id for seat in seats})
        admitted = {
            seat: reader.reads_ratings
            for seat in (() if incident.merged_into_id else seats)
            if (reader := readers.get(seat.member_id))
            and not (seat.wants_picture and reader.role == Role.RESPONDER)
        }
        kinds = {kind for seat, kind in admitted.items() if seat.wants_picture}
        pictures = {kind: self._painters[kind].paint(incident) for kind in kinds}
        return Look(incident.cursor, admitted, pictures)

    def _readers_of(self, member_ids: set[int]) -> dict[int, Reader | None]:
        """Loading a thousand members at each change would take longer than all the rest."""
        members = Member.objects.filter(incident=self.incident_id)
        marked = members.annotate(has_lapsed=Q(join_code__expires_at__lte=timezone.now()))
        rows = marked.values_list("pk", "role", "is_revoked", "has_lapsed", "device__admin")
        standings = {row[0]: row for row in rows if row[0] in member_ids}
        known = {row: self._readers[row] for row in standings.values() if row in self._readers}
        # An admin's rights are kept elsewhere, so they are looked up every time.
        unknown = [pk for pk, row in standings.items() if row not in known or row[-1]]
        for member in members.filter(pk__in=unknown).select_related("device__admin", "join_code"):
            known[standings[member.pk]] = reader_of(member) if is_admitted(member) else None
        self._readers = dict(known.items())
        return {row[0]: reader for row, reader in known.items()}
