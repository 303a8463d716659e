from django.db import models
from django.utils import timezone

from icsweb.incidents.models import Incident, Member
from icsweb.records.models import Kept, Revision, Route


class Transmission(Kept):
    """Text that was heard, or that a device handed to a radio or phone. It never changes."""

    class State(models.TextChoices):
        SENT = "sent"
        WAITING = "waiting", "Waiting in the inbox"
        FILED = "filed"
        REPEAT = "repeat"
        DISMISSED = "dismissed"
        SPLIT = "split", "Split into one transmission for each string"

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="transmissions")
    uuid = models.UUIDField()
    member = models.ForeignKey(Member, models.PROTECT)
    operator = models.CharField(max_length=200, blank=True)
    route = models.CharField(max_length=10, choices=Route, default=Route.RADIO)
    text = models.TextField()
    device_time = models.DateTimeField()
    # The device's time, corrected by how far its clock was out when it synced.
    occurred_at = models.DateTimeField()
    server_time = models.DateTimeField(default=timezone.now)

    state = models.CharField(max_length=10, choices=State)
    # Why it waits.
    cause = models.TextField(blank=True)
    # The same for two strings that say the same, however they were spaced or wrapped.
    fingerprint = models.CharField(max_length=64, blank=True)
    # The revision that was sent, or that the text was filed as.
    revision = models.ForeignKey(Revision, models.PROTECT, null=True, related_name="transmissions")
    cursor = models.BigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident", "uuid"], name="one_transmission")
        ]
        indexes = [
            models.Index(fields=["incident", "cursor"]),
            models.Index(fields=["incident", "fingerprint"]),
        ]

    def __str__(self) -> str:
        return f"{self.get_state_display()}, {self.occurred_at:%Y-%m-%d %H:%M} UTC"
