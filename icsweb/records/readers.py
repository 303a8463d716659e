"""Who may read which form. Every route that gives out a form, or anything of one, asks here."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from django.db.models import Q

from forms.catalogue import catalogue
from forms.scalars import position_code
from forms.values import is_blank, squeeze
from icsweb.incidents.access import role_of
from icsweb.incidents.models import Member, Role
from icsweb.records.models import Form, Revision, Route

RATINGS_PERMISSION = "records.read_ratings"

_ADDRESS = ("to_name", "to_position", "from_name", "from_position")


@cache
def _read_by(readers: str) -> frozenset[str]:
    return frozenset(form for form, each in catalogue().items() if each.readers == readers)


def ratings() -> frozenset[str]:
    """The numbers of the forms that reach only their author and command."""
    return _read_by("command")


def _key(text: str) -> str:
    return f"<{hashlib.sha256(text.encode()).hexdigest()[:16]}>"


def device_key(member: Member) -> str:
    return _key(f"device {member.device_id}")


def _address_key(name: str) -> str:
    # One key for both: a standard string carries a position that has no code as a name.
    return _key(f"address {squeeze(position_code(name) or name).lower()}")


@dataclass(frozen=True)
class Reader:
    role: Role
    reads_ratings: bool
    keys: tuple[str, ...]

    @property
    def forms(self) -> Q:
        """Selects the forms that `may_read` allows."""
        if self.reads_ratings:
            return Q()
        if self.role == Role.RESPONDER:
            allowed = Q(number__in=_read_by("everyone"))
        else:
            allowed = ~Q(number__in=ratings())
        for key in self.keys:
            allowed |= Q(readers__contains=key)
        return allowed

    def may_read(self, form: Form) -> bool:
        if self.reads_ratings or any(key in form.readers for key in self.keys):
            return True
        if self.role == Role.RESPONDER:
            return form.number in _read_by("everyone")
        return form.number not in ratings()

    @property
    def view(self) -> str:
        """Changes whenever the same record would look different to this member."""
        return _key(f"{self.role} {self.reads_ratings} {self.keys}").strip("<>")


def reader_of(member: Member) -> Reader:
    role, admin = role_of(member), member.device.admin
    reads_ratings = (member.role == Role.COMMAND and not member.is_expired) or (
        role == Role.ADMIN and admin is not None and admin.has_perm(RATINGS_PERMISSION)
    )
    names = (member.name, member.position) if role == Role.RESPONDER else ()
    keys = (device_key(member), *(_address_key(name) for name in names if not is_blank(name)))
    return Reader(role, reads_ratings, keys)


def with_readers(readers: str, more: str) -> str:
    return "".join(dict.fromkeys(re.findall("<[^>]*>", readers + more)))


def readers_from(form: Form, revisions: Sequence[Revision]) -> Iterator[str]:
    """The device that began it, those that heard it, and whoever it was ever to or from."""
    is_rating = form.number in ratings()
    first = next((each for each in revisions if each.route == Route.SYNC and not each.tag), None)
    for revision in revisions:
        # Whoever carries in another's rating, from a file, does not become its author.
        is_own = revision is first and (not is_rating or revision.author == revision.member.name)
        if is_own or (revision.route != Route.SYNC and not is_rating):
            yield device_key(revision.member)
        for name in () if is_rating else map(revision.cells.get, _ADDRESS):
            if isinstance(name, str) and not is_blank(name):
                yield _address_key(name)
