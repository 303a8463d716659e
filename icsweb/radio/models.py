from django.db import models
from django.utils import timezone

from icsweb.incidents.cursor import next_cursor
from icsweb.incidents.models import Incident, Member
from icsweb.records.models import Kept, Revision, Route


class Transmission(Kept):
    """Text that was heard, or that a device handed to a radio or phone. It never changes."""

    class State(models.TextChoices):
        SENT = "sent"
        WAITING = "waiting", "Waiting in the inbox"
        FILED = "filed"
        REPEAT = "repeat"
        PART = "part", "A part, waiting for the rest"
        JOINED = "joined", "A part of a message that was joined"
        NOTED = "noted", "A receipt or a request"
        DISMISSED = "dismissed"
        SPLIT = "split", "Split into one transmission for each string"

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="transmissions")
    uuid = models.UUIDField()
    member = models.ForeignKey(Member, models.PROTECT)
    operator = models.CharField(max_length=200, blank=True)
    route = models.CharField(max_length=10, choices=Route, default=Route.RADIO)
    # The call sign or number at the other end, and for what was sent, how it went.
    station = models.CharField(max_length=200, blank=True)
    channel = models.CharField(max_length=200, blank=True)
    # False for a text message from a number that the incident does not know.
    is_trusted = models.BooleanField(default=True)
    text = models.TextField()
    # It carries a person's rating, or part of one.
    is_rating = models.BooleanField(default=False)
    device_time = models.DateTimeField()
    # The device's time, corrected by how far its clock was out when it synced.
    occurred_at = models.DateTimeField()
    server_time = models.DateTimeField(default=timezone.now)

    state = models.CharField(max_length=10, choices=State)
    # Why it waits.
    cause = models.TextField(blank=True)
    # The doubts that an operator accepted.
    accepted = models.JSONField(default=list)
    # For changes held until their base comes: the form's reference.
    awaits = models.CharField(max_length=8, blank=True)
    # For a part, or a string joined from parts: the message's name and its number of parts.
    message = models.CharField(max_length=12, blank=True)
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
            models.Index(fields=["incident", "state"]),
            models.Index(fields=["incident", "awaits"]),
            models.Index(fields=["incident", "message"]),
        ]

    def __str__(self) -> str:
        return f"{self.get_state_display()}, {self.occurred_at:%Y-%m-%d %H:%M} UTC"

    def settle(self, incident: Incident, state: State, cause: str = "") -> None:
        """Takes an incident given by `changing`."""
        self.state, self.cause, self.cursor = state, cause, next_cursor(incident)
        self.save()
