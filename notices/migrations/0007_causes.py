from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notices", "0006_profiles"),
    ]

    operations = [
        migrations.AddField(
            model_name="draft",
            name="causes",
            field=models.TextField(default=""),
        ),
        migrations.AddField(
            model_name="importrow",
            name="causes",
            field=models.TextField(default=""),
        ),
    ]
