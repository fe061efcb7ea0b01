import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notices", "0008_fetched_tiles"),
    ]

    operations = [
        migrations.RemoveConstraint(model_name="savedmapping", name="one_mapping"),
        migrations.RenameField(model_name="savedmapping", old_name="file_name", new_name="name"),
        migrations.AddConstraint(
            model_name="savedmapping",
            constraint=models.UniqueConstraint(
                models.F("administration"),
                models.F("headers_sha256"),
                models.F("name"),
                name="one_mapping_of_a_name",
            ),
        ),
        migrations.AlterModelOptions(name="savedmapping", options={"ordering": ["-saved_at"]}),
        migrations.AddField(
            model_name="import",
            name="saved_mapping",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="notices.savedmapping",
            ),
        ),
        migrations.AddField(
            model_name="importrow", name="origin", field=models.JSONField(null=True)
        ),
        migrations.AddField(
            model_name="importrow",
            name="twin_of",
            field=models.CharField(blank=True, default="", max_length=40),
        ),
    ]
