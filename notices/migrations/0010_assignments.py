import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notices", "0009_named_mappings"),
    ]

    operations = [
        migrations.CreateModel(
            name="Consultation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("symbol", models.CharField(max_length=3)),
                ("named_on", models.DateField()),
                (
                    "answer",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("agreed", "Agreed"),
                            ("objected", "Objected"),
                            ("reminded", "Reminded"),
                        ],
                        max_length=8,
                    ),
                ),
                ("answered_on", models.DateField(blank=True, null=True)),
                ("agreed_until", models.DateField(blank=True, null=True)),
            ],
            options={
                "ordering": ["symbol"],
            },
        ),
        migrations.CreateModel(
            name="Due",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("matter", models.CharField(max_length=8)),
                ("day", models.DateField()),
                ("near_from", models.DateField()),
            ],
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("not-sent", "Not sent"),
                            ("sent", "Sent"),
                            ("published", "Published"),
                            ("recorded", "Recorded"),
                            ("returned", "Returned"),
                        ],
                        max_length=9,
                    ),
                ),
                ("outcome_date", models.DateField(null=True)),
                ("circular", models.CharField(blank=True, max_length=10)),
                ("remark", models.CharField(blank=True, max_length=500)),
                ("is_correction", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="draft",
            name="expiry",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="draft",
            name="is_primary",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="draft",
            name="outcome",
            field=models.CharField(default="", max_length=9),
        ),
        migrations.AddField(
            model_name="draft",
            name="outcome_date",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="draft",
            name="standing",
            field=models.CharField(default="", max_length=11),
        ),
        migrations.AddField(
            model_name="draft",
            name="target",
            field=models.CharField(default="", max_length=100),
        ),
        migrations.AddField(
            model_name="draft",
            name="was_sent_back",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="entry",
            name="final_letter_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="entry",
            name="lapsed_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="importrow",
            name="expiry",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="importrow",
            name="is_primary",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="importrow",
            name="target",
            field=models.CharField(default="", max_length=100),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(fields=["administration", "target"], name="draft_target"),
        ),
        migrations.AddField(
            model_name="consultation",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="consultations",
                to="notices.entry",
            ),
        ),
        migrations.AddField(
            model_name="due",
            name="administration",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="dues",
                to="notices.administration",
            ),
        ),
        migrations.AddField(
            model_name="due",
            name="draft",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="dues", to="notices.draft"
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="author",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="reports",
                to="notices.entry",
            ),
        ),
        migrations.AddConstraint(
            model_name="consultation",
            constraint=models.UniqueConstraint(
                models.F("entry"), models.F("symbol"), name="one_consultation"
            ),
        ),
        migrations.AddIndex(
            model_name="due",
            index=models.Index(
                fields=["administration", "matter", "near_from", "day", "draft"], name="due_near"
            ),
        ),
    ]
