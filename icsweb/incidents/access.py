"""Who is asking, and whether they belong to the incident."""

import hashlib
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja.security import HttpBearer

from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.models import Device, Incident, Member

ADMIN_PERMISSION = "incidents.change_incident"


def hash_of(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def device_for(token: str) -> Device | None:
    return Device.objects.select_related("admin").filter(token_hash=hash_of(token)).first()


class DeviceToken(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Device | None:
        return device_for(token)


def device_of(request: HttpRequest) -> Device:
    device: Device = request.auth  # type: ignore[attr-defined]
    return device


def is_admin(device: Device) -> bool:
    return device.admin is not None and device.admin.has_perm(ADMIN_PERMISSION)


def incidents_of(device: Device) -> QuerySet[Incident]:
    incidents = Incident.objects.filter(merged_into=None).prefetch_related("periods")
    if is_admin(device):
        return incidents
    return incidents.filter(
        members__device=device, members__is_revoked=False, members__is_by_sign_in=False
    )


def member_of(device: Device, incident_id: UUID) -> Member:
    """The device's place in that incident, or in the one that it was merged into."""
    incident = Incident.objects.filter(pk=incident_id).first()
    while incident and incident.merged_into:
        incident = incident.merged_into
    if incident is None:
        raise RefusedError(Refusal.NOT_A_MEMBER)
    member = incident.members.filter(device=device).first()
    if member is None and device.admin and is_admin(device):
        defaults = {"name": device.admin.get_username(), "is_by_sign_in": True}
        member, _ = incident.members.get_or_create(device=device, defaults=defaults)
    if member is None or member.is_revoked or (member.is_by_sign_in and not is_admin(device)):
        raise RefusedError(Refusal.NOT_A_MEMBER)
    return member
