import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import icsweb.uicds.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("incidents", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Core",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="As the dashboard shows it.", max_length=100, unique=True
                    ),
                ),
                (
                    "address",
                    models.CharField(
                        help_text="It ends in /uicds for UICDS 1.2, and in /xchangecore for XchangeCore 2.0.",
                        max_length=300,
                    ),
                ),
                ("username", models.CharField(max_length=200, verbose_name="user name")),
                ("password", models.CharField(editable=False, max_length=200)),
                ("certificates", models.TextField(blank=True, editable=False)),
                (
                    "timeout",
                    models.FloatField(
                        default=30,
                        help_text="How long the core may stay silent before a request is given up.",
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(300),
                        ],
                        verbose_name="time-out, in seconds",
                    ),
                ),
            ],
            options={
                "verbose_name": "UICDS core",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Publication",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "is_on",
                    models.BooleanField(
                        default=True,
                        help_text="While it is off, the core keeps what it has and is sent nothing.",
                        verbose_name="publishing is on",
                    ),
                ),
                (
                    "forms",
                    models.JSONField(
                        blank=True,
                        default=icsweb.uicds.models.first_forms,
                        verbose_name="forms to attach",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting to be sent"),
                            ("in_step", "In step"),
                            ("closed", "Closed"),
                            ("archived", "Archived"),
                            ("off", "Turned off"),
                            ("incomplete", "Incomplete"),
                            ("pending", "Pending"),
                            ("rejected", "Rejected"),
                            ("fault", "Fault on the core"),
                            ("unauthorized", "Not let in"),
                            ("untrusted", "Certificate not trusted"),
                            ("unreachable", "Unreachable"),
                            ("timed_out", "Timed out"),
                            ("unreadable", "Not a core's answer"),
                            ("ended", "Ended on the core"),
                            ("failed", "Failed on this server"),
                        ],
                        default="waiting",
                        editable=False,
                        max_length=20,
                    ),
                ),
                ("reason", models.TextField(blank=True, editable=False)),
                ("share_refusal", models.TextField(blank=True, editable=False)),
                ("failures", models.PositiveIntegerField(default=0, editable=False)),
                ("due_at", models.DateTimeField(editable=False, null=True)),
                (
                    "in_step_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="last in step"),
                ),
                ("claim", models.UUIDField(editable=False, null=True)),
                ("claimed_until", models.DateTimeField(editable=False, null=True)),
                ("edition", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "identifier",
                    models.CharField(
                        blank=True, editable=False, max_length=255, verbose_name="work product"
                    ),
                ),
                (
                    "group",
                    models.CharField(
                        blank=True, editable=False, max_length=255, verbose_name="interest group"
                    ),
                ),
                ("version", models.CharField(blank=True, editable=False, max_length=50)),
                ("shared_with", models.JSONField(default=list, editable=False)),
                ("sent", models.JSONField(default=dict, editable=False)),
                ("sources", models.JSONField(default=dict, editable=False)),
                ("digest", models.CharField(blank=True, editable=False, max_length=64)),
                ("creating_at", models.DateTimeField(editable=False, null=True)),
                ("is_closing", models.BooleanField(default=False, editable=False)),
                ("may_have_twin", models.BooleanField(default=False, editable=False)),
                (
                    "core",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="publications",
                        to="uicds.core",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="publications",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "verbose_name": "UICDS publication",
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("update", "Update"),
                            ("retry", "Retry"),
                            ("share", "Share"),
                            ("anew", "Anew"),
                            ("archive", "Archive"),
                        ],
                        default="update",
                        max_length=10,
                    ),
                ),
                ("core_name", models.CharField(blank=True, max_length=255)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "publication",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="jobs",
                        to="uicds.publication",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="publication",
            constraint=models.UniqueConstraint(fields=("incident", "core"), name="one_publication"),
        ),
    ]
