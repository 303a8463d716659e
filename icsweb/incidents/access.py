"""Who is asking, and whether they belong to the incident."""

import hashlib
from datetime import timedelta
from typing import TypeVar
from uuid import UUID

from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from ninja.security import HttpBearer

from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.models import Device, Incident, Member, Role

Row = TypeVar("Row", bound=Model)

ADMIN_PERMISSION = "incidents.change_incident"

# A device is noted as seen no more often than this, so that asking for news rarely writes.
_SEEN_EVERY = timedelta(minutes=1)


def hash_of(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def _only(found: QuerySet[Row]) -> Row | None:
    """For what every request looks up: `first()` would put its one row in order."""
    return next(iter(found.order_by()), None)


def device_for(token: str) -> Device | None:
    return _only(Device.objects.filter(token_hash=hash_of(token)))


class DeviceToken(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Device | None:
        return device_for(token)


def device_of(request: HttpRequest) -> Device:
    device: Device = request.auth  # type: ignore[attr-defined]
    return device


def is_admin(device: Device) -> bool:
    return device.admin is not None and device.admin.has_perm(ADMIN_PERMISSION)


def memberships_of(device: Device) -> QuerySet[Member]:
    """Those that it holds by joining, or by starting an incident, and has not lost."""
    is_expired = Q(join_code__expires_at__lte=timezone.now())
    return device.members.exclude(is_expired | Q(is_revoked=True) | Q(role=Role.ADMIN))


def incidents_of(device: Device) -> QuerySet[Incident]:
    incidents = Incident.objects.filter(merged_into=None).prefetch_related("periods")
    return incidents if is_admin(device) else incidents.filter(members__in=memberships_of(device))


def is_admitted(member: Member) -> bool:
    if member.is_revoked:
        return False
    return is_admin(member.device) or not (member.role == Role.ADMIN or member.is_expired)


def role_of(member: Member) -> Role:
    """While an admin is signed in on a device, that outranks the role that it joined with."""
    return Role.ADMIN if is_admin(member.device) else Role(member.role)


def member_of(device: Device, incident_id: UUID) -> Member:
    """The device's place in that incident, or in the one that it was merged into."""
    incident = _only(Incident.objects.filter(pk=incident_id))
    while incident and incident.merged_into:
        incident = incident.merged_into
    if incident is None:
        raise RefusedError(Refusal.NOT_A_MEMBER)
    member = _only(incident.members.select_related("join_code").filter(device=device))
    if member is None and device.admin and is_admin(device):
        defaults = {"name": device.admin.get_username(), "role": Role.ADMIN}
        member, _ = incident.members.get_or_create(device=device, defaults=defaults)
    if member:
        member.device = device
    if member is None or not is_admitted(member):
        raise RefusedError(Refusal.NOT_A_MEMBER)
    return member


def asking(request: HttpRequest, incident_id: UUID, *, at_least: Role = Role.RESPONDER) -> Member:
    """Whoever makes this request of the incident, if their role is that one or a higher."""
    member = member_of(device_of(request), incident_id)
    if list(Role).index(role_of(member)) < list(Role).index(at_least):
        raise RefusedError(Refusal.NOT_FOR_THIS_ROLE)
    return member


def note_seen(member: Member) -> None:
    now = timezone.now()
    if member.last_seen_at is None or now - member.last_seen_at > _SEEN_EVERY:
        Member.objects.filter(pk=member.pk).update(last_seen_at=now)
