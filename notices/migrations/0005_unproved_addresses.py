from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notices", "0004_find_authors"),
    ]

    operations = [
        migrations.AddField(
            model_name="invitation",
            name="is_mailed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="user",
            name="unproved_since",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="user",
            name="unproved_through",
            field=models.CharField(blank=True, max_length=3),
        ),
    ]
