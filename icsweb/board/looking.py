"""What a room of sockets needs from the database each time that something may have changed."""

from typing import Any, NamedTuple
from uuid import UUID

from django.utils import timezone

from icsweb.board.picture import Painter, Sections
from icsweb.board.roll import Roll, Standing
from icsweb.incidents.access import is_admitted
from icsweb.incidents.models import Incident, Member, Role
from icsweb.records.readers import Reader, reader_of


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
        self._roll = Roll(incident_id)
        self._readers: dict[tuple[Any, ...], Reader | None] = {}

    def look(self, seats: set[Seat], *, afresh: bool) -> Look:
        if afresh:
            for painter in self._painters.values():
                painter.forget()
        incident = Incident.objects.filter(pk=self.incident_id).first()
        if incident is None:
            # A database from before the incident was put back under this process.
            return Look(0, {}, {})
        roll, seated = self._roll.call(), {seat.member_id for seat in seats}
        readers = self._readers_of([each for each in roll if each.member_id in seated])
        admitted = {
            seat: reader.reads_ratings
            for seat in (() if incident.merged_into_id else seats)
            if (reader := readers.get(seat.member_id))
            and not (seat.wants_picture and reader.role == Role.RESPONDER)
        }
        kinds = {kind for seat, kind in admitted.items() if seat.wants_picture}
        pictures = {kind: self._painters[kind].paint(incident, roll) for kind in kinds}
        return Look(incident.cursor, admitted, pictures)

    def _readers_of(self, seated: list[Standing]) -> dict[int, Reader | None]:
        """Loading a thousand members at each change would take longer than all the rest."""
        now, known, self._readers = timezone.now(), self._readers, {}
        unknown = {}
        for each in seated:
            # An admin's rights are kept elsewhere, and a join code lapses with no change.
            if each.footing in known and not each.admin_id and not each.has_lapsed(now):
                self._readers[each.footing] = known[each.footing]
            else:
                unknown[each.member_id] = each.footing
        if unknown:
            members = Member.objects.filter(pk__in=unknown)
            for member in members.select_related("device__admin", "join_code"):
                reader = reader_of(member) if is_admitted(member) else None
                self._readers[unknown[member.pk]] = reader
        return {each.member_id: self._readers.get(each.footing) for each in seated}
