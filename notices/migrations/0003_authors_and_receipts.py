import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notices", "0002_judged_by"),
    ]

    operations = [
        migrations.CreateModel(
            name="Receipt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("page", models.CharField(max_length=32)),
                ("number", models.PositiveIntegerField()),
                ("stored_answer", models.JSONField()),
            ],
        ),
        migrations.AddField(
            model_name="revision",
            name="approved_version",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="revision",
            name="awaits_approval",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="administration",
            name="needs_approval",
            field=models.BooleanField(
                default=False,
                verbose_name="export only notices approved by someone who did not write them",
            ),
        ),
        migrations.AddIndex(
            model_name="revision",
            index=models.Index(
                condition=models.Q(("awaits_approval", True)),
                fields=["draft", "author"],
                name="authors",
            ),
        ),
        migrations.AddField(
            model_name="receipt",
            name="draft",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="receipts",
                to="notices.draft",
            ),
        ),
        migrations.AddField(
            model_name="receipt",
            name="user",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
    ]
