import secrets
import uuid
from functools import cache
from zoneinfo import available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from forms.area import Shape
from forms.catalogue import AGENCY_CODES, catalogue
from forms.reference import base32

JOIN_CODE_LENGTH = 10


@cache
def time_zones() -> list[tuple[str, str]]:
    return [(name, name) for name in sorted(available_timezones())]


def new_join_code() -> str:
    return base32(secrets.randbits(5 * JOIN_CODE_LENGTH), JOIN_CODE_LENGTH)


class Role(models.TextChoices):
    """What a member may read; see records/readers.py. An admin signs in with a password."""

    RESPONDER = "responder"
    RADIO = "radio", "Radio operator"
    COMMAND = "command"
    ADMIN = "admin"


CODE_ROLES = [(role.value, role.label) for role in Role if role != Role.ADMIN]


class Incident(models.Model):
    class Mode(models.TextChoices):
        ACTUAL = "actual"
        EXERCISE = "exercise"
        TEST = "test"

    class Standing(models.TextChoices):
        REPORTED = "reported", "Reported from the field"
        CONFIRMED = "confirmed"
        MERGED = "merged", "Merged into another"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=200)
    number = models.CharField(max_length=100, blank=True)
    mode = models.CharField(
        max_length=10,
        choices=Mode,
        help_text="Everything sent from an exercise or a test is marked as such.",
    )
    time_zone = models.CharField(
        max_length=64, choices=time_zones, help_text="Every time on a form is in this zone."
    )
    kind = models.CharField(max_length=100, blank=True, help_text="Such as Flood or Wildfire.")
    description = models.TextField(blank=True)
    started_at = models.DateTimeField(null=True, blank=True)
    address = models.CharField(max_length=500, blank=True)
    # A list of forms.area.Shape.
    area = models.JSONField(default=list, blank=True)
    lead_organization = models.CharField(max_length=200, blank=True)
    parent = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="sub_incidents",
        verbose_name="parent incident",
    )
    reason = models.CharField(max_length=200, blank=True, help_text="Such as a planned event.")
    disposition = models.CharField(max_length=500, blank=True, help_text="How it ended.")
    quiet_minutes = models.PositiveSmallIntegerField(
        "quiet after, in minutes",
        default=60,
        validators=[MinValueValidator(1)],
        help_text="The dashboard flags a crew or device that has not been heard for this long.",
    )
    closed_at = models.DateTimeField(null=True, editable=False)
    standing = models.CharField(
        max_length=10, choices=Standing, default=Standing.CONFIRMED, editable=False
    )
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    # Counts changes in commit order; see cursor.py. A restore starts a new epoch.
    cursor = models.BigIntegerField(default=0, editable=False)
    epoch = models.UUIDField(default=uuid.uuid4, editable=False)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name if self.mode == self.Mode.ACTUAL else f"{self.name} ({self.mode})"

    def clean(self) -> None:
        ancestor = self.parent
        while ancestor:
            if ancestor.pk == self.pk:
                raise ValidationError({"parent": "An incident cannot be part of itself."})
            ancestor = ancestor.parent

    @property
    def shapes(self) -> tuple[Shape, ...]:
        return tuple(map(Shape.model_validate, self.area))


class OperationalPeriod(models.Model):
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="periods")
    # Dates and times apart, as on the forms: they are the incident's local time.
    from_date = models.DateField()
    from_time = models.TimeField()
    to_date = models.DateField()
    to_time = models.TimeField()

    class Meta:
        ordering = ["from_date", "from_time"]

    def __str__(self) -> str:
        return f"{self.from_date} {self.from_time:%H:%M} to {self.to_date} {self.to_time:%H:%M}"

    def clean(self) -> None:
        start, end = (self.from_date, self.from_time), (self.to_date, self.to_time)
        if None not in (*start, *end) and end <= start:
            raise ValidationError("The period must end after it begins.")


class JoinCode(models.Model):
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="join_codes")
    code = models.CharField(max_length=20, unique=True, default=new_join_code, editable=False)
    label = models.CharField(max_length=100, blank=True, help_text="Who it is handed to.")
    role = models.CharField(max_length=10, choices=CODE_ROLES, default=Role.RESPONDER)
    expires_at = models.DateTimeField(
        null=True,
        blank=True,
        help_text="From then on it admits nobody, and devices that joined with it must join again.",
    )
    is_withdrawn = models.BooleanField(
        "withdrawn", default=False, help_text="It admits nobody new. Devices that joined stay."
    )

    def __str__(self) -> str:
        return f"{self.code[:5]}-{self.code[5:]}"

    @property
    def is_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class Device(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    token_hash = models.CharField(max_length=64, unique=True, editable=False)
    # Set while an admin is signed in on the device, which opens every incident to it.
    admin = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    def __str__(self) -> str:
        return f"Device {str(self.id)[:8]}"


class Member(models.Model):
    """A device's place in an incident, and who said they were holding it."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="members")
    device = models.ForeignKey(Device, models.PROTECT, related_name="members")
    name = models.CharField(max_length=200)
    position = models.CharField(max_length=200, blank=True)
    # The place of an admin lasts only while they are signed in.
    role = models.CharField(max_length=10, choices=Role, default=Role.RESPONDER)
    join_code = models.ForeignKey(
        JoinCode, models.PROTECT, null=True, editable=False, related_name="members"
    )
    # To the minute.
    last_seen_at = models.DateTimeField(null=True, editable=False)
    joined_at = models.DateTimeField(default=timezone.now, editable=False)
    is_revoked = models.BooleanField(
        "revoked", default=False, help_text="The device can no longer read or send."
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["incident", "device"], name="one_member")]

    def __str__(self) -> str:
        return f"{self.name}, {self.position}" if self.position else self.name

    @property
    def is_expired(self) -> bool:
        return self.join_code is not None and self.join_code.is_expired


def form_choices() -> list[tuple[str, str]]:
    return [(form, f"{form} {each.title}") for form, each in catalogue().items()]


class Adaptation(models.Model):
    """An agency's own fields on one form."""

    form = models.CharField(max_length=8, choices=form_choices)
    agency = models.CharField(max_length=100, help_text='The form will say "Adapted for" this.')
    incidents = models.ManyToManyField(
        Incident, blank=True, help_text="Choose none to use it in every incident."
    )

    class Meta:
        verbose_name = "adapted form"
        ordering = ["form", "pk"]

    def __str__(self) -> str:
        return f"{self.form} adapted for {self.agency}"


class AddedField(models.Model):
    """Never deleted, and its code never reused: stored forms and strings know it by its code."""

    class Type(models.TextChoices):
        TEXT = "text", "Short text or a number"
        PARAGRAPH = "paragraph", "Long text"
        DATE = "date"
        TIME = "time"
        DATETIME = "datetime", "Date and time"
        YES_NO = "yes_no", "Yes or no"
        CHOICE = "choice", "One of a list"

    adaptation = models.ForeignKey(Adaptation, models.PROTECT, related_name="added_fields")
    code = models.PositiveSmallIntegerField(
        "ICS-DES code",
        blank=True,
        validators=[MinValueValidator(AGENCY_CODES[0]), MaxValueValidator(AGENCY_CODES[-1])],
        help_text="900 to 999. Leave it empty for the next free one.",
    )
    label = models.CharField(max_length=100)
    type = models.CharField(max_length=10, choices=Type, default=Type.TEXT)
    choices = models.TextField(blank=True, help_text="For a list: one choice a line.")
    after_block = models.CharField(
        max_length=10, blank=True, help_text="After block 2 it is 2A. Leave it empty for the end."
    )
    help = models.CharField(max_length=300, blank=True)
    is_required = models.BooleanField("required", default=False)
    is_retired = models.BooleanField(
        "retired", default=False, help_text="Shown only on forms that already have it filled."
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.label

    def choice_list(self) -> list[str]:
        return list(dict.fromkeys(filter(None, map(str.strip, self.choices.splitlines()))))
