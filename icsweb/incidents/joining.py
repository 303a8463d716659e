"""The ways a device comes to belong to an incident."""

import secrets
from typing import NamedTuple
from uuid import UUID

from django.contrib.auth import authenticate
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from forms.reference import as_spelled
from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.access import (
    ADMIN_PERMISSION,
    device_for,
    hash_of,
    is_admin,
    member_of,
    memberships_of,
)
from icsweb.incidents.cursor import changing, next_cursor
from icsweb.incidents.models import Device, Incident, JoinCode, Member, Role, time_zones
from icsweb.sharing import take_turn


class Enrolled(NamedTuple):
    device: Device
    token: str


def _enrol(token: str) -> Enrolled:
    """The device that already holds this token, or a new one with a token of its own."""
    if device := device_for(token):
        return Enrolled(device, token)
    token = secrets.token_urlsafe(32)
    return Enrolled(Device.objects.create(token_hash=hash_of(token)), token)


def is_a_code(code: str) -> bool:
    return JoinCode.objects.filter(code=as_spelled(code)).exists()


@transaction.atomic
def join(code: str, *, name: str, position: str, token: str = "") -> tuple[Enrolled, Member]:
    join_code = JoinCode.objects.filter(code=as_spelled(code)).first()
    if join_code is None:
        raise RefusedError(Refusal.UNKNOWN_JOIN_CODE)
    if join_code.is_withdrawn or join_code.is_expired:
        raise RefusedError(Refusal.EXPIRED_JOIN_CODE)
    enrolled = _enrol(token)
    if join_code.members.filter(device=enrolled.device, is_revoked=True).exists():
        raise RefusedError(Refusal.SPENT_JOIN_CODE)
    place = {"role": join_code.role, "join_code": join_code, "is_revoked": False}
    # The incident before the member, as in a push, which would otherwise deadlock with this.
    with changing(join_code.incident_id) as incident:
        member, _ = Member.objects.update_or_create(
            incident=incident,
            device=enrolled.device,
            defaults={"name": name, "position": position, "last_seen_at": timezone.now(), **place},
        )
        next_cursor(incident)
    return enrolled, member


def sign_in(request: HttpRequest, username: str, password: str, *, token: str = "") -> Enrolled:
    user = authenticate(request, username=username, password=password)
    if user is None or not user.has_perm(ADMIN_PERMISSION):
        raise RefusedError(Refusal.WRONG_PASSWORD)
    enrolled = _enrol(token)
    enrolled.device.admin = user
    enrolled.device.save(update_fields=["admin"])
    return enrolled


def sign_out(device: Device) -> None:
    device.admin = None
    device.save(update_fields=["admin"])


@transaction.atomic
def report_incident(
    incident_id: UUID, details: dict[str, str], *, device: Device, name: str, position: str
) -> Member:
    """Take in an incident that a device started on its own. Safe to repeat."""
    take_turn(f"report {incident_id}")
    if Incident.objects.filter(pk=incident_id).exists():
        return member_of(device, incident_id)
    if not is_admin(device) and not memberships_of(device).exists():
        raise RefusedError(Refusal.STRANGER)
    if details["time_zone"] not in dict(time_zones()):
        # Refusing would strand its forms. The admin sets the zone on confirming.
        details = {**details, "time_zone": "UTC"}
    incident = Incident.objects.create(
        id=incident_id, standing=Incident.Standing.REPORTED, **details
    )
    return incident.members.create(device=device, name=name, position=position, role=Role.COMMAND)
