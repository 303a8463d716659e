import re
import secrets
import uuid
from typing import Any

from django.db import models

from icsweb.incidents.access import hash_of
from icsweb.incidents.models import Device, Incident, Member


def digits_of(number: str) -> str:
    """A number however it was punctuated. A sender that is a name stays one."""
    return re.sub(r"[\s()./+-]", "", number).lower()


class Gateway(models.Model):
    class Kind(models.TextChoices):
        TWILIO = "twilio", "Twilio"
        ANDROID = "android", "SMS Gateway for Android"
        KANNEL = "kannel", "Kannel"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=100)
    kind = models.CharField(max_length=10, choices=Kind)
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="gateways")
    # Kept as it is, since a signature cannot be checked against a hash.
    secret = models.CharField(max_length=200)
    public_address = models.URLField(
        blank=True,
        help_text="For Twilio behind a proxy: the webhook's address exactly as Twilio has it.",
    )
    is_enabled = models.BooleanField("enabled", default=True)
    # Whom the record names as having brought these transmissions.
    member = models.OneToOneField(Member, models.PROTECT, editable=False)

    class Meta:
        verbose_name = "SMS gateway"

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding:
            # Nobody holds this device's token, so it opens nothing.
            device = Device.objects.create(token_hash=hash_of(secrets.token_urlsafe(32)))
            self.member = self.incident.members.create(device=device, name=self.name)
        super().save(*args, **kwargs)


class Sender(models.Model):
    """A number whose messages are filed unread. Any other waits in the inbox."""

    gateway = models.ForeignKey(Gateway, models.CASCADE, related_name="senders")
    number = models.CharField(
        max_length=40, help_text="With its country code, as the gateway gives it."
    )
    name = models.CharField(max_length=100, blank=True)

    class Meta:
        verbose_name = "known sender"

    def __str__(self) -> str:
        return f"{self.name} {self.number}".strip()
