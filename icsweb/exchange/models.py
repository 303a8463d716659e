from django.db import models
from django.utils import timezone

from icsweb.incidents.models import Incident
from icsweb.records.models import Form, Kept


class Outcome(models.TextChoices):
    STORED = "stored", "Stored, and not read"
    FILED = "filed"
    REPEAT = "repeat", "Already here"
    NOTED = "noted", "Noted, with nothing to change"
    REFUSED = "refused"


class ReceivedFile(Kept):
    """Stored before it is read, and kept whatever came of it."""

    # For a CAP alert, the incident that it made or changed, if any.
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="received_files")
    brought_by = models.CharField(max_length=200)
    name = models.CharField(max_length=200, blank=True)
    content = models.BinaryField()
    digest = models.CharField(max_length=64, db_index=True)
    received_at = models.DateTimeField(default=timezone.now)
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.STORED)
    notes = models.JSONField(default=list)
    # In the file's own format, where that has answers.
    answer = models.TextField(blank=True)

    class Meta:
        verbose_name = "imported file"

    def __str__(self) -> str:
        return self.name or f"File {self.digest[:8]}"


class Message(Kept):
    """An ICS 201 message that was accepted here, or written here."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="messages")
    # None for a Cancel that came: it may name several forms, or none that is here yet.
    form = models.ForeignKey(Form, models.PROTECT, null=True, related_name="messages")
    is_ours = models.BooleanField()
    # identifier/sender
    key = models.TextField()
    kind = models.CharField(max_length=10)
    sent = models.DateTimeField()
    references = models.JSONField(default=list)
    digest = models.CharField(max_length=32)
    # Of ours, only the newest of a form keeps it.
    content = models.BinaryField()
    # The form as the message has it, with ids for its rows.
    values = models.JSONField()
    # The same by the dictionary's elements alone, if it has a remainder.
    plain = models.JSONField(null=True)
    # Of ours: the form's `seen`, and a digest of all that it was written from.
    seen = models.JSONField(default=dict)
    state = models.CharField(max_length=32, blank=True)
    warnings = models.JSONField(default=list)
    answer = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"


class Alert(Kept):
    """A CAP alert that was accepted."""

    # None for a Cancel of an alert that has not come.
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="alerts")
    file = models.ForeignKey(ReceivedFile, models.PROTECT)
    # Of its sender, identifier, time and mode.
    digest = models.CharField(max_length=64, unique=True)
    identifier = models.TextField()
    references = models.TextField(blank=True)
    language = models.CharField(max_length=35)

    class Meta:
        verbose_name = "CAP alert"

    def __str__(self) -> str:
        return self.identifier
