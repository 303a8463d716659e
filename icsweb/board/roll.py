"""An incident's members, kept up to date cheaply enough to do it at each change."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from django.db import connection
from django.db.models import TextField
from django.db.models.functions import Cast

from icsweb.incidents.models import Member, Role

_COLUMNS = ("pk", "role", "is_revoked", "device__admin", "name", "position")
_TIMES = ("join_code__expires_at", "last_seen_at")


@dataclass(eq=False)
class Standing:
    """The same object for as long as nothing about the member changes."""

    # All of it but when they were seen, which changes every minute.
    footing: tuple[Any, ...]
    member_id: int
    role: str
    is_revoked: bool
    admin_id: int | None
    name: str
    position: str
    lapses_at: datetime | None
    seen_at: datetime | None

    def has_lapsed(self, now: datetime) -> bool:
        return self.lapses_at is not None and self.lapses_at <= now

    def is_present(self, now: datetime) -> bool:
        return not (self.is_revoked or self.role == Role.ADMIN or self.has_lapsed(now))


def _standing(row: tuple[Any, ...]) -> Standing:
    # Both databases give UTC, and SQLite does not say so.
    times = (each and datetime.fromisoformat(each).replace(tzinfo=UTC) for each in row[-2:])
    return Standing(row[:-1], *row[:-2], *times)


class Roll:
    def __init__(self, incident_id: UUID) -> None:
        times = (Cast(name, TextField()) for name in _TIMES)
        members = Member.objects.filter(incident=incident_id).order_by()
        self._query = members.values_list(*_COLUMNS, *times).query.sql_with_params()
        self._known: dict[tuple[Any, ...], Standing] = {}

    def call(self) -> list[Standing]:
        """Past the ORM, which takes longer over a thousand rows than the database does."""
        with connection.cursor() as cursor:
            cursor.execute(*self._query)
            self._known = {row: self._known.get(row) or _standing(row) for row in cursor.fetchall()}
        return list(self._known.values())
