"""But for `Naming`, all of this is worked out from the record by catching_up.py."""

from django.db import models

from icsweb.incidents.models import Incident
from icsweb.radio.models import Transmission
from icsweb.records.models import Form


class Board(models.Model):
    incident = models.OneToOneField(Incident, models.CASCADE, primary_key=True)
    # How far into the incident's changes it has got.
    cursor = models.BigIntegerField(default=0)
    # What it was worked out under. When that changes, it starts again.
    basis = models.CharField(max_length=100)
    # Of the items' tallies, kept as they change: counting would grow with the incident.
    counts = models.JSONField(default=dict)
    # For each panel, the cursor at which it last changed.
    stamps = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"Board at {self.cursor}"


class Item(models.Model):
    """What one form puts on one panel."""

    incident = models.ForeignKey(Incident, models.CASCADE, db_index=False, related_name="+")
    form = models.ForeignKey(Form, models.CASCADE, related_name="+")
    panel = models.CharField(max_length=20)
    # Its name on a screen, which outlasts the row.
    key = models.CharField(max_length=100)
    at = models.DateTimeField()
    is_rating = models.BooleanField()
    # Words with a space on each side, by which it is counted and filtered.
    tallies = models.CharField(max_length=200)
    words = models.TextField(blank=True)
    content = models.JSONField()

    class Meta:
        indexes = [models.Index(fields=["incident", "panel", "at", "key"])]

    def __str__(self) -> str:
        return self.key


class Mention(models.Model):
    """One thing that a form or a transmission says of a resource or a person."""

    incident = models.ForeignKey(Incident, models.CASCADE, db_index=False, related_name="+")
    form = models.ForeignKey(Form, models.CASCADE, null=True, related_name="+")
    transmission = models.ForeignKey(Transmission, models.CASCADE, null=True, related_name="+")
    spelling = models.TextField()
    card = models.TextField()
    # It only shows that they spoke.
    is_heard = models.BooleanField()
    at = models.DateTimeField()
    content = models.JSONField()

    class Meta:
        indexes = [models.Index(fields=["incident", "card", "is_heard", "at"])]

    def __str__(self) -> str:
        return self.spelling


class Card(models.Model):
    incident = models.ForeignKey(Incident, models.CASCADE, db_index=False, related_name="+")
    key = models.TextField()
    # None for a name that has been heard, and is no resource.
    resource = models.JSONField(null=True)
    heard = models.JSONField(null=True)
    # When something planned for it comes into force.
    due_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["incident", "key"], name="one_card")]

    def __str__(self) -> str:
        return self.key


class Naming(models.Model):
    """Someone's word that a name belongs on a card other than its own; see names.py."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="namings")
    name = models.TextField()
    card = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["incident", "name"], name="one_naming")]

    def __str__(self) -> str:
        return f"{self.name} is {self.card}"
