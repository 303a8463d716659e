"""What an admin does to an incident."""

import uuid
from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from icsweb.incidents.cursor import changing, next_cursor
from icsweb.incidents.models import CODE_ROLES, Device, Incident, JoinCode, Member, Role
from icsweb.sharing import take_turn

# Sent inside the transaction, with `source` and `target`. Each app moves its own records,
# in the order of INSTALLED_APPS.
merging = Signal()

_CARRIED_OVER = ("name", "position", "role", "join_code_id", "last_seen_at", "is_revoked")


@transaction.atomic
def create_incident(incident: Incident) -> None:
    incident.save(force_insert=True)
    _give_join_codes(incident)


def _give_join_codes(incident: Incident) -> None:
    for role, _ in CODE_ROLES:
        if not incident.join_codes.filter(role=role).exists():
            incident.join_codes.create(role=role)


def edit_incident(edited: Incident, fields: Sequence[str]) -> None:
    """Save only the named fields: the rest, the cursor above all, may have moved on."""
    with changing(edited.pk) as incident:
        edited.save(update_fields=fields)
        next_cursor(incident)


def confirm_incident(incident: Incident) -> None:
    # Judged by the held row: another admin may have merged it since it was read.
    with changing(incident.pk) as held:
        if held.standing == Incident.Standing.REPORTED:
            incident.standing = held.standing = Incident.Standing.CONFIRMED
            held.save(update_fields=["standing"])
            _give_join_codes(held)
            next_cursor(held)


def close_incident(incident: Incident, disposition: str = "") -> None:
    """It still takes what late tablets bring, and flags it."""
    if incident.closed_at is None:
        incident.closed_at = timezone.now()
        incident.disposition = disposition or incident.disposition
        edit_incident(incident, ["closed_at", "disposition"])


def reopen_incident(incident: Incident) -> None:
    incident.closed_at, incident.disposition = None, ""
    edit_incident(incident, ["closed_at", "disposition"])


def edit_member(edited: Member, fields: Sequence[str]) -> None:
    """To revoke or reinstate a device, or change its role. Its open screens follow at once."""
    with changing(edited.incident_id) as incident:
        edited.save(update_fields=fields)
        next_cursor(incident)


@transaction.atomic
def revoke_member(member: Member) -> None:
    """An admin who is signed in on the device is signed out: that opens every other incident."""
    member.is_revoked = True
    edit_member(member, ["is_revoked"])
    Device.objects.filter(pk=member.device_id).update(admin=None)


def edit_join_code(edited: JoinCode, fields: Sequence[str]) -> None:
    """Or add one. Its expiry is also that of the devices that joined with it."""
    with changing(edited.incident_id) as incident:
        edited.save(update_fields=fields if edited.pk else None)
        next_cursor(incident)


def announce_change(incident_id: uuid.UUID) -> None:
    """After a change to something that has no cursor of its own, such as a period."""
    with changing(incident_id) as incident:
        next_cursor(incident)


@transaction.atomic
def merge_incident(reported: Incident, *, into: Incident) -> None:
    """Move a reported incident's members and records into another. Its devices follow."""
    # Two merges might each hold the incident that the other wants next.
    take_turn("merging")
    with changing(reported.pk) as source, changing(into.pk) as target:
        if source.pk == target.pk:
            raise ValidationError("An incident cannot be merged into itself.")
        if source.pk != reported.pk:
            raise ValidationError(f"It was already merged into {source}.")
        if source.mode != target.mode:
            raise ValidationError(
                f"One is marked {source.mode} and the other {target.mode}. Correct that first."
            )
        if source.time_zone != target.time_zone:
            raise ValidationError(
                f"Its forms' times are in {source.time_zone}, and would be read as "
                f"{target.time_zone}. Once you have checked them, give both the same time zone."
            )
        for member in source.members.all():
            kept = {name: getattr(member, name) for name in _CARRIED_OVER}
            # Whoever starts an incident commands it, which is no claim on another.
            if member.role == Role.COMMAND and not member.join_code_id:
                kept["role"] = Role.RESPONDER
            target.members.get_or_create(device_id=member.device_id, defaults=kept)
        source.join_codes.update(incident=target)
        merging.send(Incident, source=source, target=target)
        source.standing, source.merged_into = Incident.Standing.MERGED, target
        source.save(update_fields=["standing", "merged_into"])
        next_cursor(source)
        next_cursor(target)


@transaction.atomic
def start_new_epoch() -> None:
    """After a restore: devices then pull everything again, and resend all that they wrote."""
    Incident.objects.update(epoch=uuid.uuid4())
