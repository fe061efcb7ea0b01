from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("notices", "0014_single_sign_on")]

    operations = [
        migrations.AddField("user", "language", models.CharField(blank=True, max_length=10)),
        migrations.AddField("user", "login_language", models.CharField(blank=True, max_length=10)),
    ]
