import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "email",
                    models.EmailField(max_length=254, unique=True, verbose_name="e-mail address"),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("is_operator", models.BooleanField(default=False, verbose_name="runs this site")),
                ("is_active", models.BooleanField(default=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Administration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "symbol",
                    models.CharField(max_length=3, unique=True, verbose_name="administration"),
                ),
                (
                    "email",
                    models.EmailField(
                        blank=True,
                        help_text="Written into every file, so that the Bureau can reach you.",
                        max_length=254,
                        verbose_name="e-mail address",
                    ),
                ),
                (
                    "address_code",
                    models.CharField(
                        blank=True,
                        help_text="Filled into new drafts. The Preface to the BR IFIC lists it; often A.",
                        max_length=2,
                        verbose_name="default address code",
                    ),
                ),
                (
                    "spelling",
                    models.CharField(
                        choices=[
                            ("practice", "t_bdwdth_cde, t_bmwdth: as in files in practice"),
                            ("guidelines", "t_bdwidth_cde, t_bmwidth: as in the guidelines' text"),
                        ],
                        default="practice",
                        help_text="Change it only if ITU's validation refuses these keys.",
                        max_length=10,
                        verbose_name="spelling of keys",
                    ),
                ),
                (
                    "needs_approval",
                    models.BooleanField(
                        default=False,
                        verbose_name="export only notices approved by someone other than their last editor",
                    ),
                ),
            ],
            options={
                "ordering": ["symbol"],
            },
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("document", models.JSONField()),
                ("reference", models.CharField(max_length=40)),
                ("notice_type", models.CharField(max_length=3)),
                ("provision", models.CharField(max_length=10)),
                ("fragment", models.CharField(max_length=7)),
                ("action", models.CharField(max_length=8)),
                ("site", models.CharField(max_length=40)),
                ("frequency", models.FloatField(null=True)),
                ("latitude", models.FloatField(null=True)),
                ("longitude", models.FloatField(null=True)),
                ("identity", models.CharField(max_length=100)),
                ("search_text", models.CharField(max_length=200)),
                ("error_count", models.PositiveIntegerField()),
                ("warning_count", models.PositiveIntegerField()),
                ("not_before", models.DateField(null=True)),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("review", "In review"),
                            ("approved", "Approved"),
                            ("exported", "Exported"),
                        ],
                        default="draft",
                        max_length=8,
                    ),
                ),
                ("is_deleted", models.BooleanField(default=False)),
                ("edited_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("follows_as", models.CharField(blank=True, max_length=10)),
                (
                    "administration",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="drafts",
                        to="notices.administration",
                    ),
                ),
                (
                    "approved_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "edited_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "follows",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="followers",
                        to="notices.draft",
                    ),
                ),
                (
                    "origin",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="notices.draft",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Comment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField(max_length=5000, verbose_name="comment")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="comments",
                        to="notices.draft",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("extension", models.CharField(max_length=4)),
                ("content", models.BinaryField()),
                ("is_current", models.BooleanField(default=True)),
                (
                    "draft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="attachments",
                        to="notices.draft",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file_name", models.CharField(max_length=255)),
                ("content", models.BinaryField()),
                ("is_spreadsheet", models.BooleanField()),
                ("mapping", models.JSONField(null=True)),
                (
                    "converts_t_forms",
                    models.BooleanField(
                        default=False,
                        verbose_name="convert T11–T14 notices in the GE06 bands to G drafts",
                    ),
                ),
                (
                    "was_sent",
                    models.BooleanField(
                        default=False,
                        help_text="They come in frozen, as a submission, so that you can modify them later.",
                        verbose_name="these notices were already sent to ITU",
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("uploaded", "Not read yet"),
                            ("refused", "Refused"),
                            ("unmapped", "Columns to be mapped"),
                            ("undated", "Order of dates to be settled"),
                            ("previewed", "To be confirmed"),
                            ("done", "Imported"),
                            ("undone", "Undone"),
                        ],
                        default="uploaded",
                        max_length=9,
                    ),
                ),
                ("attempt", models.PositiveIntegerField(default=0)),
                ("findings", models.JSONField(default=list)),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "administration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="imports",
                        to="notices.administration",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="ImportRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("document", models.JSONField()),
                ("reference", models.CharField(max_length=40)),
                ("notice_type", models.CharField(max_length=3)),
                ("provision", models.CharField(max_length=10)),
                ("fragment", models.CharField(max_length=7)),
                ("action", models.CharField(max_length=8)),
                ("site", models.CharField(max_length=40)),
                ("frequency", models.FloatField(null=True)),
                ("latitude", models.FloatField(null=True)),
                ("longitude", models.FloatField(null=True)),
                ("identity", models.CharField(max_length=100)),
                ("search_text", models.CharField(max_length=200)),
                ("error_count", models.PositiveIntegerField()),
                ("warning_count", models.PositiveIntegerField()),
                ("not_before", models.DateField(null=True)),
                ("attempt", models.PositiveIntegerField()),
                ("place", models.JSONField()),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("new", "New"),
                            ("update", "Updates a draft"),
                            ("unchanged", "Unchanged"),
                            ("skipped", "Skipped"),
                        ],
                        max_length=9,
                    ),
                ),
                ("findings", models.JSONField()),
                ("digest", models.CharField(blank=True, max_length=32)),
                ("version", models.PositiveIntegerField(null=True)),
                (
                    "batch",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="notices.import",
                    ),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="notices.draft",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="draft",
            name="source",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="created",
                to="notices.importrow",
            ),
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(max_length=254, verbose_name="e-mail address")),
                (
                    "role",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "Viewer"), (2, "Drafter"), (3, "Approver"), (4, "Manager")],
                        default=2,
                        verbose_name="role",
                    ),
                ),
                ("token_sha256", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField()),
                (
                    "administration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="notices.administration",
                    ),
                ),
                (
                    "invited_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                ("percent", models.PositiveSmallIntegerField(default=0)),
                ("reported_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("next_url", models.TextField(blank=True)),
                ("message", models.TextField(blank=True)),
                ("has_failed", models.BooleanField(default=False)),
                ("file_name", models.CharField(blank=True, max_length=100)),
                ("content", models.BinaryField(default=b"")),
                (
                    "administration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="notices.administration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "Viewer"), (2, "Drafter"), (3, "Approver"), (4, "Manager")],
                        verbose_name="role",
                    ),
                ),
                (
                    "administration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="members",
                        to="notices.administration",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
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
                ("version", models.PositiveIntegerField()),
                ("document", models.JSONField(null=True)),
                ("note", models.JSONField(null=True)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "author",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="revisions",
                        to="notices.draft",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SavedMapping",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("headers_sha256", models.CharField(max_length=64)),
                ("mapping", models.JSONField()),
                ("file_name", models.CharField(max_length=255)),
                ("saved_at", models.DateTimeField(auto_now=True)),
                (
                    "administration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="mappings",
                        to="notices.administration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("file_name", models.CharField(max_length=255)),
                ("content", models.BinaryField()),
                ("sha256", models.CharField(max_length=64)),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                ("notice_count", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("cancelled_at", models.DateTimeField(null=True)),
                (
                    "administration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="notices.administration",
                    ),
                ),
                (
                    "cancelled_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.AddField(
            model_name="import",
            name="submission",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="notices.submission",
            ),
        ),
        migrations.CreateModel(
            name="Entry",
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
                        default="not-sent",
                        max_length=9,
                        verbose_name="outcome",
                    ),
                ),
                ("outcome_date", models.DateField(null=True, verbose_name="date")),
                (
                    "circular",
                    models.CharField(blank=True, max_length=10, verbose_name="BR IFIC number"),
                ),
                ("remark", models.CharField(blank=True, max_length=500, verbose_name="remark")),
                (
                    "commitment",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="notices.attachment",
                    ),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="notices.draft",
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="entries",
                        to="notices.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Tile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("content", models.BinaryField()),
                ("sha256", models.CharField(blank=True, max_length=64)),
                ("south", models.FloatField()),
                ("west", models.FloatField()),
                ("north", models.FloatField()),
                ("east", models.FloatField()),
                (
                    "administration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tiles",
                        to="notices.administration",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Visit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seen_at", models.DateTimeField()),
                (
                    "draft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="visits",
                        to="notices.draft",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AntennaPattern",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file_name", models.CharField(max_length=255)),
                ("content", models.BinaryField()),
                ("sha256", models.CharField(max_length=64)),
                (
                    "administration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="patterns",
                        to="notices.administration",
                    ),
                ),
            ],
            options={
                "ordering": ["file_name", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("administration"), models.F("sha256"), name="one_pattern"
                    )
                ],
            },
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(
                fields=[
                    "administration",
                    "is_deleted",
                    "state",
                    "error_count",
                    "not_before",
                    "assignee",
                    "notice_type",
                    "provision",
                    "action",
                ],
                name="draft_filter",
            ),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(
                fields=["administration", "search_text", "is_deleted"], name="draft_search"
            ),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(
                fields=[
                    "administration",
                    "edited_at",
                    "id",
                    "search_text",
                    "is_deleted",
                    "state",
                    "error_count",
                    "not_before",
                    "assignee",
                    "notice_type",
                    "provision",
                    "action",
                ],
                name="draft_latest",
            ),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(
                fields=[
                    "administration",
                    "reference",
                    "id",
                    "frequency",
                    "site",
                    "edited_at",
                    "search_text",
                    "is_deleted",
                    "state",
                    "error_count",
                    "not_before",
                    "assignee",
                    "notice_type",
                    "provision",
                    "action",
                ],
                name="draft_sort",
            ),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(fields=["administration", "identity"], name="draft_identity"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(
                models.F("administration"), models.F("user"), name="one_membership"
            ),
        ),
        migrations.AddConstraint(
            model_name="savedmapping",
            constraint=models.UniqueConstraint(
                models.F("administration"), models.F("headers_sha256"), name="one_mapping"
            ),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(
                models.F("administration"), models.F("number"), name="one_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="tile",
            constraint=models.UniqueConstraint(
                models.F("administration"), models.F("name"), name="one_tile"
            ),
        ),
        migrations.AddConstraint(
            model_name="visit",
            constraint=models.UniqueConstraint(fields=("draft", "user"), name="one_visit"),
        ),
    ]
