from datetime import timedelta

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from icsweb.incidents.models import Incident


class Core(models.Model):
    name = models.CharField(max_length=100, unique=True, help_text="As the dashboard shows it.")
    address = models.CharField(
        max_length=300,
        help_text="It ends in /uicds for UICDS 1.2, and in /xchangecore for XchangeCore 2.0.",
    )
    username = models.CharField("user name", max_length=200)
    password = models.CharField(max_length=200, editable=False)
    # PEM. If there are any, they alone are trusted.
    certificates = models.TextField(blank=True, editable=False)
    timeout = models.FloatField(
        "time-out, in seconds",
        default=30,
        validators=[MinValueValidator(0.1), MaxValueValidator(300)],
        help_text="How long the core may stay silent before a request is given up.",
    )

    class Meta:
        verbose_name = "UICDS core"
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def patience(self) -> timedelta:
        """Longer than a request goes without a sign of life."""
        return timedelta(seconds=4 * self.timeout)


class State(models.TextChoices):
    WAITING = "waiting", "Waiting to be sent"
    IN_STEP = "in_step", "In step"
    CLOSED = "closed", "Closed"
    ARCHIVED = "archived", "Archived"
    OFF = "off", "Turned off"
    INCOMPLETE = "incomplete", "Incomplete"
    PENDING = "pending", "Pending"
    REJECTED = "rejected", "Rejected"
    FAULT = "fault", "Fault on the core"
    UNAUTHORIZED = "unauthorized", "Not let in"
    UNTRUSTED = "untrusted", "Certificate not trusted"
    UNREACHABLE = "unreachable", "Unreachable"
    TIMED_OUT = "timed_out", "Timed out"
    UNREADABLE = "unreadable", "Not a core's answer"
    ENDED = "ended", "Ended on the core"
    FAILED = "failed", "Failed on this server"


SOUND = (State.WAITING, State.IN_STEP, State.CLOSED, State.ARCHIVED, State.OFF)


def first_forms() -> list[str]:
    return ["201", "209"]


class Publication(models.Model):
    """An incident on a core. Never deleted: it alone knows which of the core's is ours."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="publications")
    core = models.ForeignKey(Core, models.PROTECT, related_name="publications")
    is_on = models.BooleanField(
        "publishing is on",
        default=True,
        help_text="While it is off, the core keeps what it has and is sent nothing.",
    )
    forms = models.JSONField("forms to attach", default=first_forms, blank=True)

    # The rest is the worker's, and is written only by whoever holds the claim.
    state = models.CharField(max_length=20, choices=State, default=State.WAITING, editable=False)
    reason = models.TextField(blank=True, editable=False)
    share_refusal = models.TextField(blank=True, editable=False)
    failures = models.PositiveIntegerField(default=0, editable=False)
    # When the core is next tried or compared. After a failure, nothing is sent before then.
    due_at = models.DateTimeField(null=True, editable=False)
    in_step_at = models.DateTimeField("last in step", null=True, editable=False)
    claim = models.UUIDField(null=True, editable=False)
    claimed_until = models.DateTimeField(null=True, editable=False)

    # A core cannot reopen an incident, so one of ours may be several of its, one after another.
    edition = models.PositiveIntegerField(default=1, editable=False)
    identifier = models.CharField("work product", max_length=255, blank=True, editable=False)
    group = models.CharField("interest group", max_length=255, blank=True, editable=False)
    version = models.CharField(max_length=50, blank=True, editable=False)
    shared_with = models.JSONField(default=list, editable=False)
    # A forms.exchange.uicds.merging.Sent.
    sent = models.JSONField(default=dict, editable=False)
    # The DocumentSource of each of the group's forms, by identifier, so that each is fetched once.
    sources = models.JSONField(default=dict, editable=False)
    # Of all that we wanted on the core, when it last had that, or answered Pending to it.
    digest = models.CharField(max_length=64, blank=True, editable=False)
    # Each is noted before its request goes, in case no reply comes.
    creating_at = models.DateTimeField(null=True, editable=False)
    is_closing = models.BooleanField(default=False, editable=False)
    # A create went unanswered, so a slow core may yet show a second incident.
    may_have_twin = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = "UICDS publication"
        constraints = [models.UniqueConstraint(fields=["incident", "core"], name="one_publication")]

    def __str__(self) -> str:
        return f"{self.incident} on {self.core}"

    @property
    def record_id(self) -> str:
        return f"{self.incident_id}/{self.edition}"

    @property
    def is_archiving(self) -> bool:
        return self.jobs.filter(kind=Job.Kind.ARCHIVE).exists()


class Job(models.Model):
    """The outbox. It says that something is to be sent; what, is read when its turn comes."""

    class Kind(models.TextChoices):
        # Creates, updates, attaches and closes, as the incident then requires.
        UPDATE = "update"
        # The same, even if nothing has changed here or the core said Pending.
        RETRY = "retry"
        SHARE = "share"
        ANEW = "anew"
        ARCHIVE = "archive"

    publication = models.ForeignKey(Publication, models.PROTECT, related_name="jobs")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.UPDATE)
    core_name = models.CharField(max_length=255, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.kind} {self.publication}"
