from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notices", "0007_causes"),
    ]

    operations = [
        migrations.CreateModel(
            name="FetchedTile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=7, unique=True)),
                ("host", models.CharField(max_length=255)),
                ("sha256", models.CharField(blank=True, max_length=64)),
                ("south", models.FloatField()),
                ("west", models.FloatField()),
                ("north", models.FloatField()),
                ("east", models.FloatField()),
                ("content", models.BinaryField()),
            ],
            options={
                "ordering": ["name"],
            },
        ),
    ]
