from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notices", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="draft",
            name="judged_by",
            field=models.CharField(default="", max_length=16),
        ),
        migrations.AddField(
            model_name="importrow",
            name="judged_by",
            field=models.CharField(default="", max_length=16),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(fields=["administration", "judged_by"], name="draft_rules"),
        ),
    ]
