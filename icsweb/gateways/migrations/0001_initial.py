import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("incidents", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Gateway",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("twilio", "Twilio"),
                            ("android", "SMS Gateway for Android"),
                            ("kannel", "Kannel"),
                        ],
                        max_length=10,
                    ),
                ),
                ("secret", models.CharField(max_length=200)),
                (
                    "public_address",
                    models.URLField(
                        blank=True,
                        help_text="For Twilio behind a proxy: the webhook's address exactly as Twilio has it.",
                    ),
                ),
                ("is_enabled", models.BooleanField(default=True, verbose_name="enabled")),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="gateways",
                        to="incidents.incident",
                    ),
                ),
                (
                    "member",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="incidents.member",
                    ),
                ),
            ],
            options={
                "verbose_name": "SMS gateway",
            },
        ),
        migrations.CreateModel(
            name="Sender",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        help_text="With its country code, as the gateway gives it.", max_length=40
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=100)),
                (
                    "gateway",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="senders",
                        to="gateways.gateway",
                    ),
                ),
            ],
            options={
                "verbose_name": "known sender",
            },
        ),
    ]
