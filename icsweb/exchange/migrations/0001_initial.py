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
            name="Message",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("is_ours", models.BooleanField()),
                ("key", models.TextField()),
                ("kind", models.CharField(max_length=10)),
                ("sent", models.DateTimeField()),
                ("references", models.JSONField(default=list)),
                ("digest", models.CharField(max_length=32)),
                ("content", models.BinaryField()),
                ("values", models.JSONField()),
                ("plain", models.JSONField(null=True)),
                ("seen", models.JSONField(default=dict)),
                ("state", models.CharField(blank=True, max_length=32)),
                ("warnings", models.JSONField(default=list)),
                ("answer", models.TextField(blank=True)),
                (
                    "form",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="messages",
                        to="records.form",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="messages",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ReceivedFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("brought_by", models.CharField(max_length=200)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("content", models.BinaryField()),
                ("digest", models.CharField(db_index=True, max_length=64)),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("stored", "Stored, and not read"),
                            ("filed", "Filed"),
                            ("repeat", "Already here"),
                            ("noted", "Noted, with nothing to change"),
                            ("refused", "Refused"),
                        ],
                        default="stored",
                        max_length=10,
                    ),
                ),
                ("notes", models.JSONField(default=list)),
                ("answer", models.TextField(blank=True)),
                (
                    "incident",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="received_files",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "verbose_name": "imported file",
            },
        ),
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("identifier", models.TextField()),
                ("references", models.TextField(blank=True)),
                ("language", models.CharField(max_length=35)),
                (
                    "incident",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="alerts",
                        to="incidents.incident",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="exchange.receivedfile"
                    ),
                ),
            ],
            options={
                "verbose_name": "CAP alert",
            },
        ),
    ]
