import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("incidents", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Credential",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(help_text="Who it is handed to.", max_length=100)),
                (
                    "is_for_all",
                    models.BooleanField(
                        default=False,
                        help_text="Future ones too. One started in the field appears once it is confirmed.",
                        verbose_name="every incident",
                    ),
                ),
                (
                    "has_labels",
                    models.BooleanField(
                        default=False,
                        help_text="Adds each form's label from the dashboard's map. That can be the first words of a message, which may name a patient. Without it, no text of a form leaves.",
                        verbose_name="with labels",
                    ),
                ),
                ("expires_at", models.DateTimeField(blank=True, null=True)),
                ("password_hash", models.CharField(editable=False, max_length=64, unique=True)),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("last_used_at", models.DateTimeField(editable=False, null=True)),
                ("revoked_at", models.DateTimeField(editable=False, null=True)),
                (
                    "incidents",
                    models.ManyToManyField(blank=True, related_name="+", to="incidents.incident"),
                ),
            ],
            options={
                "verbose_name": "feed credential",
                "ordering": ["-created_at"],
            },
        ),
    ]
