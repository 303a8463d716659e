import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import icsweb.incidents.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Adaptation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "form",
                    models.CharField(choices=icsweb.incidents.models.form_choices, max_length=8),
                ),
                (
                    "agency",
                    models.CharField(
                        help_text='The form will say "Adapted for" this.', max_length=100
                    ),
                ),
            ],
            options={
                "verbose_name": "adapted form",
                "ordering": ["form", "pk"],
            },
        ),
        migrations.CreateModel(
            name="AddedField",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="900 to 999. Leave it empty for the next free one.",
                        validators=[
                            django.core.validators.MinValueValidator(900),
                            django.core.validators.MaxValueValidator(999),
                        ],
                        verbose_name="ICS-DES code",
                    ),
                ),
                ("label", models.CharField(max_length=100)),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("text", "Short text or a number"),
                            ("paragraph", "Long text"),
                            ("date", "Date"),
                            ("time", "Time"),
                            ("datetime", "Date and time"),
                            ("yes_no", "Yes or no"),
                            ("choice", "One of a list"),
                        ],
                        default="text",
                        max_length=10,
                    ),
                ),
                (
                    "choices",
                    models.TextField(blank=True, help_text="For a list: one choice a line."),
                ),
                (
                    "after_block",
                    models.CharField(
                        blank=True,
                        help_text="After block 2 it is 2A. Leave it empty for the end.",
                        max_length=10,
                    ),
                ),
                ("help", models.CharField(blank=True, max_length=300)),
                ("is_required", models.BooleanField(default=False, verbose_name="required")),
                (
                    "is_retired",
                    models.BooleanField(
                        default=False,
                        help_text="Shown only on forms that already have it filled.",
                        verbose_name="retired",
                    ),
                ),
                (
                    "adaptation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="added_fields",
                        to="incidents.adaptation",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Device",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("token_hash", models.CharField(editable=False, max_length=64, unique=True)),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "admin",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Incident",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("number", models.CharField(blank=True, max_length=100)),
                (
                    "mode",
                    models.CharField(
                        choices=[("actual", "Actual"), ("exercise", "Exercise"), ("test", "Test")],
                        help_text="Everything sent from an exercise or a test is marked as such.",
                        max_length=10,
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        choices=icsweb.incidents.models.time_zones,
                        help_text="Every time on a form is in this zone.",
                        max_length=64,
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        blank=True, help_text="Such as Flood or Wildfire.", max_length=100
                    ),
                ),
                ("description", models.TextField(blank=True)),
                ("started_at", models.DateTimeField(blank=True, null=True)),
                ("address", models.CharField(blank=True, max_length=500)),
                ("area", models.JSONField(blank=True, default=list)),
                ("lead_organization", models.CharField(blank=True, max_length=200)),
                (
                    "reason",
                    models.CharField(
                        blank=True, help_text="Such as a planned event.", max_length=200
                    ),
                ),
                (
                    "disposition",
                    models.CharField(blank=True, help_text="How it ended.", max_length=500),
                ),
                (
                    "quiet_minutes",
                    models.PositiveSmallIntegerField(
                        default=60,
                        help_text="The dashboard flags a crew or device that has not been heard for this long.",
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="quiet after, in minutes",
                    ),
                ),
                ("closed_at", models.DateTimeField(editable=False, null=True)),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("reported", "Reported from the field"),
                            ("confirmed", "Confirmed"),
                            ("merged", "Merged into another"),
                        ],
                        default="confirmed",
                        editable=False,
                        max_length=10,
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("cursor", models.BigIntegerField(default=0, editable=False)),
                ("epoch", models.UUIDField(default=uuid.uuid4, editable=False)),
                (
                    "merged_into",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="incidents.incident",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sub_incidents",
                        to="incidents.incident",
                        verbose_name="parent incident",
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.AddField(
            model_name="adaptation",
            name="incidents",
            field=models.ManyToManyField(
                blank=True,
                help_text="Choose none to use it in every incident.",
                to="incidents.incident",
            ),
        ),
        migrations.CreateModel(
            name="JoinCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        default=icsweb.incidents.models.new_join_code,
                        editable=False,
                        max_length=20,
                        unique=True,
                    ),
                ),
                (
                    "label",
                    models.CharField(blank=True, help_text="Who it is handed to.", max_length=100),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("responder", "Responder"),
                            ("radio", "Radio operator"),
                            ("command", "Command"),
                        ],
                        default="responder",
                        max_length=10,
                    ),
                ),
                (
                    "expires_at",
                    models.DateTimeField(
                        blank=True,
                        help_text="From then on it admits nobody, and devices that joined with it must join again.",
                        null=True,
                    ),
                ),
                (
                    "is_withdrawn",
                    models.BooleanField(
                        default=False,
                        help_text="It admits nobody new. Devices that joined stay.",
                        verbose_name="withdrawn",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="join_codes",
                        to="incidents.incident",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OperationalPeriod",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("from_date", models.DateField()),
                ("from_time", models.TimeField()),
                ("to_date", models.DateField()),
                ("to_time", models.TimeField()),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="periods",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "ordering": ["from_date", "from_time"],
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("position", models.CharField(blank=True, max_length=200)),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("responder", "Responder"),
                            ("radio", "Radio operator"),
                            ("command", "Command"),
                            ("admin", "Admin"),
                        ],
                        default="responder",
                        max_length=10,
                    ),
                ),
                ("last_seen_at", models.DateTimeField(editable=False, null=True)),
                (
                    "joined_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "is_revoked",
                    models.BooleanField(
                        default=False,
                        help_text="The device can no longer read or send.",
                        verbose_name="revoked",
                    ),
                ),
                (
                    "device",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="members",
                        to="incidents.device",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="members",
                        to="incidents.incident",
                    ),
                ),
                (
                    "join_code",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="members",
                        to="incidents.joincode",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("incident", "device"), name="one_member")
                ],
            },
        ),
    ]
