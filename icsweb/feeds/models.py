import secrets

from django.db import models
from django.db.models import Q, QuerySet
from django.utils import timezone

from icsweb.incidents.access import hash_of
from icsweb.incidents.models import Incident


class Credential(models.Model):
    """Opens the feeds, and nothing else."""

    name = models.CharField(max_length=100, help_text="Who it is handed to.")
    incidents = models.ManyToManyField(Incident, blank=True, related_name="+")
    is_for_all = models.BooleanField(
        "every incident",
        default=False,
        help_text="Future ones too. One started in the field appears once it is confirmed.",
    )
    has_labels = models.BooleanField(
        "with labels",
        default=False,
        help_text="Adds each form's label from the dashboard's map. That can be the first words "
        "of a message, which may name a patient. Without it, no text of a form leaves.",
    )
    expires_at = models.DateTimeField(null=True, blank=True)
    password_hash = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    # To the minute.
    last_used_at = models.DateTimeField(null=True, editable=False)
    revoked_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        verbose_name = "feed credential"
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def user_name(self) -> str:
        return f"feed{self.pk}"

    @property
    def is_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()

    def new_password(self) -> str:
        """Too long to guess, so a quick hash will do, and a feed is asked for every minute."""
        password = secrets.token_hex(16)
        self.password_hash = hash_of(password)
        return password

    def opened(self) -> QuerySet[Incident]:
        # It does not follow a merge: the other incident was never granted.
        allowed = Q(pk__in=self.incidents.all())
        if self.is_for_all:
            allowed |= Q(standing=Incident.Standing.CONFIRMED)
        return Incident.objects.filter(allowed, merged_into=None)
