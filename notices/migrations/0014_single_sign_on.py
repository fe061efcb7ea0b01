from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notices", "0013_tokens"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="issuer",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="user",
            name="login_link_expires_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="user",
            name="login_link_sha256",
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.AddField(
            model_name="user",
            name="subject",
            field=models.CharField(blank=True, max_length=255),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                condition=models.Q(("subject", ""), _negated=True),
                fields=("issuer", "subject"),
                name="one_account_per_identity",
            ),
        ),
    ]
