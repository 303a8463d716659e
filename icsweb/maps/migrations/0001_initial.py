import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("incidents", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Background",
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
                            ("file", "An MBTiles file"),
                            ("address", "A tile address"),
                            ("grid", "The grid alone"),
                        ],
                        default="file",
                        max_length=10,
                    ),
                ),
                ("file", models.CharField(blank=True, max_length=255)),
                ("address", models.CharField(blank=True, editable=False, max_length=2000)),
                (
                    "max_zoom",
                    models.PositiveSmallIntegerField(
                        default=18,
                        help_text="The last level that the address has. Closer in, its tiles are enlarged.",
                        validators=[django.core.validators.MaxValueValidator(24)],
                        verbose_name="deepest zoom",
                    ),
                ),
                (
                    "attribution",
                    models.CharField(
                        blank=True,
                        help_text="The credit shown on the map. Leave it empty to show a file's own.",
                        max_length=300,
                    ),
                ),
                (
                    "incident",
                    models.OneToOneField(
                        blank=True,
                        help_text="Choose none to use it for every incident that has no background of its own.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="map_background",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "verbose_name": "map background",
            },
        ),
    ]
