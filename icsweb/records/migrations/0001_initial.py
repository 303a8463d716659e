import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("incidents", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Form",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField()),
                ("number", models.CharField(max_length=8)),
                ("reference", models.CharField(max_length=8)),
                ("is_provisional", models.BooleanField(default=False)),
                ("cursor", models.BigIntegerField(default=0)),
                ("readers", models.TextField(blank=True)),
                ("values", models.JSONField(default=dict)),
                ("conflicts", models.JSONField(default=list)),
                ("seen", models.JSONField(default=dict)),
                ("routes", models.JSONField(default=list)),
                ("flags", models.JSONField(default=list)),
                ("author", models.CharField(blank=True, max_length=200)),
                ("is_late", models.BooleanField(default=False)),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="forms",
                        to="incidents.incident",
                    ),
                ),
                (
                    "merged_into",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, to="records.form"
                    ),
                ),
            ],
            options={
                "permissions": [
                    ("read_ratings", "Is command: can read people's ratings (224 and 225)")
                ],
            },
        ),
        migrations.CreateModel(
            name="Photo",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(db_index=True)),
                ("content", models.BinaryField()),
                ("server_time", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "form",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="photos",
                        to="records.form",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="incidents.member"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(db_index=True)),
                ("author", models.CharField(blank=True, max_length=200)),
                (
                    "route",
                    models.CharField(
                        choices=[
                            ("sync", "Sync"),
                            ("radio", "Radio"),
                            ("sms", "SMS"),
                            ("file", "File"),
                        ],
                        max_length=10,
                    ),
                ),
                ("tag", models.CharField(blank=True, max_length=4)),
                ("number", models.PositiveIntegerField()),
                ("seen", models.JSONField()),
                ("is_second_hand", models.BooleanField(default=False)),
                ("cells", models.JSONField()),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("flags", models.JSONField(default=list)),
                ("device_time", models.DateTimeField()),
                ("occurred_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_late", models.BooleanField(default=False)),
                ("server_time", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "form",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="revisions",
                        to="records.form",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="incidents.member"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Likeness",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("tag", models.CharField(blank=True, max_length=4)),
                ("number", models.PositiveIntegerField()),
                ("row_paths", models.JSONField(default=dict)),
                (
                    "copy",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="likeness",
                        to="records.revision",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SetAside",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
                ("content", models.TextField()),
                ("cause", models.TextField()),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("cursor", models.BigIntegerField()),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="set_aside",
                        to="incidents.incident",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="incidents.member"
                    ),
                ),
            ],
            options={
                "verbose_name": "entry set aside",
                "verbose_name_plural": "entries set aside",
            },
        ),
        migrations.AddIndex(
            model_name="form",
            index=models.Index(
                fields=["incident", "cursor"], name="records_for_inciden_6e406b_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="form",
            index=models.Index(
                fields=["incident", "reference"], name="records_for_inciden_713594_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="form",
            index=models.Index(
                fields=["incident", "number", "merged_into", "id"], name="forms_by_number"
            ),
        ),
        migrations.AddIndex(
            model_name="form",
            index=models.Index(
                condition=models.Q(("is_late", True)),
                fields=["incident", "merged_into", "id"],
                name="late_forms",
            ),
        ),
        migrations.AddIndex(
            model_name="form",
            index=models.Index(
                condition=models.Q(("conflicts", []), _negated=True),
                fields=["incident", "merged_into", "id"],
                name="forms_in_conflict",
            ),
        ),
        migrations.AddConstraint(
            model_name="form",
            constraint=models.UniqueConstraint(fields=("incident", "uuid"), name="one_form"),
        ),
        migrations.AddIndex(
            model_name="setaside",
            index=models.Index(
                fields=["incident", "digest"], name="records_set_inciden_2cd729_idx"
            ),
        ),
    ]
