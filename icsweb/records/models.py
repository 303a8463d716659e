from typing import Any, NoReturn

from django.db import models
from django.utils import timezone

from forms.reference import Lineage, Stamp
from icsweb.incidents.models import Incident, Member


class Route(models.TextChoices):
    SYNC = "sync"
    RADIO = "radio"
    SMS = "sms", "SMS"
    FILE = "file"


class Kept(models.Model):
    """Part of an incident's record, from which nothing is deleted."""

    class Meta:
        abstract = True

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("Nothing is deleted from the record. Void the form instead.")


class Form(Kept):
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="forms")
    # Made by a device, so unique only within an incident: no device can claim another's.
    uuid = models.UUIDField()
    number = models.CharField(max_length=8)
    reference = models.CharField(max_length=8)
    # Known by radio alone. When the device's own form comes, this one is merged into it.
    is_provisional = models.BooleanField(default=False)
    merged_into = models.ForeignKey("self", models.PROTECT, null=True)
    cursor = models.BigIntegerField(default=0)
    # Keys of those who may read it whatever their role; see readers.py. None is ever taken off.
    readers = models.TextField(blank=True)

    # The rest is worked out from the revisions, by state.state_of.
    values = models.JSONField(default=dict)
    conflicts = models.JSONField(default=list)
    seen = models.JSONField(default=dict)
    routes = models.JSONField(default=list)
    flags = models.JSONField(default=list)
    author = models.CharField(max_length=200, blank=True)
    # Some of it came after the incident was closed.
    is_late = models.BooleanField(default=False)
    received_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["incident", "uuid"], name="one_form")]
        permissions = [("read_ratings", "Is command: can read people's ratings (224 and 225)")]
        indexes = [
            models.Index(fields=["incident", "cursor"]),
            models.Index(fields=["incident", "reference"]),
            # For the admin's filters.
            models.Index(
                fields=["incident", "number", "merged_into", "id"], name="forms_by_number"
            ),
            models.Index(
                fields=["incident", "merged_into", "id"],
                condition=models.Q(is_late=True),
                name="late_forms",
            ),
            models.Index(
                fields=["incident", "merged_into", "id"],
                condition=~models.Q(conflicts=[]),
                name="forms_in_conflict",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.number} {self.reference}"


class Revision(Kept):
    """Immutable, except that it follows its form when two forms prove to be one."""

    form = models.ForeignKey(Form, models.PROTECT, related_name="revisions")
    uuid = models.UUIDField(db_index=True)
    # Whose device brought it: the author's, or the radio operator's.
    member = models.ForeignKey(Member, models.PROTECT)
    author = models.CharField(max_length=200, blank=True)
    route = models.CharField(max_length=10, choices=Route)
    tag = models.CharField(max_length=4, blank=True)
    number = models.PositiveIntegerField()
    seen = models.JSONField()
    # Its author knew part of `seen` only from a string.
    is_second_hand = models.BooleanField(default=False)
    cells = models.JSONField()
    # Of the revision as sent, to tell a resend from another revision with the same id.
    digest = models.CharField(max_length=64, blank=True)
    flags = models.JSONField(default=list)
    device_time = models.DateTimeField()
    # The device's time, corrected by how far its clock was out when it synced.
    occurred_at = models.DateTimeField(default=timezone.now)
    # It came while the incident was closed.
    is_late = models.BooleanField(default=False)
    server_time = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.form} revision {self.lineage}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A revision never changes. File another.")
        super().save(*args, **kwargs)

    @property
    def is_copy(self) -> bool:
        """It holds all that a string carried, not what its author changed."""
        return self.route not in (Route.SYNC, Route.FILE)

    @property
    def lineage(self) -> Lineage:
        return Lineage(Stamp(self.tag, self.number), self.seen)


class Likeness(Kept):
    """Which revision a radio copy stands for, where its string could not say so reliably."""

    copy = models.OneToOneField(Revision, models.PROTECT, related_name="likeness")
    tag = models.CharField(max_length=4, blank=True)
    number = models.PositiveIntegerField()
    row_paths = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"Copy of revision {Stamp(self.tag, self.number)}"


class Photo(Kept):
    """In the database, so that one backup holds everything and a receipt means the same."""

    form = models.ForeignKey(Form, models.PROTECT, related_name="photos")
    uuid = models.UUIDField(db_index=True)
    member = models.ForeignKey(Member, models.PROTECT)
    content = models.BinaryField()
    server_time = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Photo on {self.form}"


class SetAside(Kept):
    """Something a device sent that could not be filed, kept as it came."""

    # Its cause, once it no longer waits.
    FILED = "An admin has since filed this."

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="set_aside")
    member = models.ForeignKey(Member, models.PROTECT)
    digest = models.CharField(max_length=64)
    content = models.TextField()
    cause = models.TextField()
    received_at = models.DateTimeField(default=timezone.now)
    cursor = models.BigIntegerField()

    class Meta:
        verbose_name = "entry set aside"
        verbose_name_plural = "entries set aside"
        indexes = [models.Index(fields=["incident", "digest"])]

    def __str__(self) -> str:
        return f"Entry from {self.member.name}"
