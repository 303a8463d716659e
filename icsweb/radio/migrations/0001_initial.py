import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("incidents", "0001_initial"),
        ("records", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Transmission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField()),
                ("operator", models.CharField(blank=True, max_length=200)),
                (
                    "route",
                    models.CharField(
                        choices=[
                            ("sync", "Sync"),
                            ("radio", "Radio"),
                            ("sms", "SMS"),
                            ("file", "File"),
                        ],
                        default="radio",
                        max_length=10,
                    ),
                ),
                ("station", models.CharField(blank=True, max_length=200)),
                ("channel", models.CharField(blank=True, max_length=200)),
                ("is_trusted", models.BooleanField(default=True)),
                ("text", models.TextField()),
                ("is_rating", models.BooleanField(default=False)),
                ("device_time", models.DateTimeField()),
                ("occurred_at", models.DateTimeField()),
                ("server_time", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("sent", "Sent"),
                            ("waiting", "Waiting in the inbox"),
                            ("filed", "Filed"),
                            ("repeat", "Repeat"),
                            ("part", "A part, waiting for the rest"),
                            ("joined", "A part of a message that was joined"),
                            ("noted", "A receipt or a request"),
                            ("dismissed", "Dismissed"),
                            ("split", "Split into one transmission for each string"),
                        ],
                        max_length=10,
                    ),
                ),
                ("cause", models.TextField(blank=True)),
                ("accepted", models.JSONField(default=list)),
                ("awaits", models.CharField(blank=True, max_length=8)),
                ("message", models.CharField(blank=True, max_length=12)),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                ("cursor", models.BigIntegerField()),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="transmissions",
                        to="incidents.incident",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="incidents.member"
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="transmissions",
                        to="records.revision",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        fields=["incident", "cursor"], name="radio_trans_inciden_f0ef4a_idx"
                    ),
                    models.Index(
                        fields=["incident", "fingerprint"], name="radio_trans_inciden_cc0dd2_idx"
                    ),
                    models.Index(
                        fields=["incident", "state"], name="radio_trans_inciden_b78225_idx"
                    ),
                    models.Index(
                        fields=["incident", "awaits"], name="radio_trans_inciden_ec4b2f_idx"
                    ),
                    models.Index(
                        fields=["incident", "message"], name="radio_trans_inciden_6330e6_idx"
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(fields=("incident", "uuid"), name="one_transmission")
                ],
            },
        ),
    ]
