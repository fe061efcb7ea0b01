import gzip
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from io import StringIO

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection, models

from notices import migrations
from notices.models import Administration, Attachment, Draft, Revision, User
from notices.operations.backup import archive, schema
from notices.operations.workflow import authors_of
from tests.helpers import PASSWORD, ROOT, example
from tests.site.one_of_everything import COMMITMENT, export_examples, fill
from tests.site.processes import ge06

pytestmark = pytest.mark.django_db(transaction=True)

RELEASES = sorted(path.stem for path in (ROOT / "tests/data/releases").glob("*.backup"))
LATER_MIGRATION = """
from django.db import migrations

class Migration(migrations.Migration):
    dependencies = [("notices", "%s")]
    operations = [migrations.RenameField("comment", "text", "words")]
"""


def command(*arguments):
    call_command(*map(str, arguments), stdout=StringIO())


def everything():
    tables = apps.get_app_config("notices").get_models(include_auto_created=True)
    return {model: list(model._base_manager.order_by("pk").values()) for model in tables}


def empty():
    call_command("flush", interactive=False)


@pytest.fixture
def backup(tmp_path):
    fill()
    command("backup", tmp_path / "a.backup")
    return tmp_path / "a.backup"


def test_every_row_of_every_table_comes_back(backup):
    typed = Revision.objects.filter(note__isnull=True)
    Revision.objects.filter(document__isnull=False, note__isnull=False).update(
        note=models.Value(None, models.JSONField())
    )
    before, without_note = everything(), typed.count()
    assert all(before.values()), "one_of_everything.py must fill each table"
    assert any(row["created_at"].microsecond for row in before[Revision])
    command("backup", backup)
    empty()

    command("restore", backup)

    assert everything() == before
    assert 0 < typed.count() == without_note
    assert bytes(Attachment.objects.get().content) == COMMITMENT
    added = example(User.objects.first().memberships.get(), "G11")
    assert added.pk > max(row["id"] for row in before[Draft])


def test_a_backup_is_one_moment_and_holds_up_no_writer(backup, monkeypatch):
    before, write = everything(), archive.write

    def save():
        Administration.objects.update(address_code="Z")
        Draft.objects.update(version=99)
        connection.close()

    def write_beside_a_writer(path, applied, lines):
        with ThreadPoolExecutor() as pool:
            write(path, applied, (pool.submit(save).result() or line for line in lines))

    monkeypatch.setattr(archive, "write", write_beside_a_writer)
    command("backup", backup)
    assert everything() != before
    empty()
    command("restore", backup)
    assert everything() == before


@pytest.mark.skipif(os.name == "nt", reason="Windows has no file modes")
def test_only_its_owner_can_read_a_backup(backup):
    assert backup.stat().st_mode & 0o777 == 0o600


def test_a_failed_backup_leaves_the_earlier_one(backup, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    earlier = backup.read_bytes()
    Draft.objects.update(version=99)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(CommandError, match="No space left"):
        command("backup", backup)
    assert [path.read_bytes() for path in backup.parent.iterdir()] == [earlier]


def test_a_backup_replaces_no_other_kind_of_file(tmp_path):
    (other := tmp_path / "notices.txt").write_text("precious")
    with pytest.raises(CommandError, match="is not a backup"):
        command("backup", other)
    assert other.read_text() == "precious"


def test_a_database_that_was_never_used_is_not_backed_up(tmp_path):
    assert "was never used" in ge06(tmp_path, "backup", tmp_path / "a.backup").stderr
    assert not (tmp_path / "a.backup").exists()


def test_restore_refuses_a_database_with_a_single_row(backup):
    empty()
    Administration.objects.create(symbol="F")
    before = everything()
    with pytest.raises(CommandError, match="is not empty"):
        command("restore", backup)
    assert everything() == before


def test_restore_refuses_a_bad_file_and_leaves_the_database_empty(backup):
    good = backup.read_bytes()
    text, middle = gzip.decompress(good), len(good) // 2
    without_owner = b"".join(line for line in text.splitlines(True) if b"owner@" not in line)
    empty()
    for content, cause in [
        (b"", "not a backup"),
        (b"<HEAD>", "not a backup"),
        (good[:middle], "cut short"),
        (good[:-1], "cut short"),
        (good[:middle] + bytes([good[middle] ^ 1]) + good[middle + 1 :], "damaged"),
        (gzip.compress(text[: text.rindex(b"\n[") + 1]), "cut short"),
        (gzip.compress(text.replace(b'"format":1', b'"format":999', 1)), "later release"),
        (gzip.compress(text.replace(b"0001_initial", b"9999_later")), "later release"),
        (gzip.compress(text.replace(b'"outcome_date"', b'"other"')), "columns differ"),
        (gzip.compress(without_owner), "does not fit"),
    ]:
        backup.write_bytes(content)
        with pytest.raises(CommandError, match=cause):
            command("restore", backup)
        assert not any(everything().values()), cause
    backup.write_bytes(good)
    command("restore", backup)
    assert all(everything().values())


def test_a_later_release_restores_this_ones_backup(backup, settings, tmp_path, monkeypatch):
    current = schema.applied_migrations()
    later = shutil.copytree(migrations.__path__[0], tmp_path / "later_migrations")
    (later / "9000_later.py").write_text(LATER_MIGRATION % current[-1])
    monkeypatch.syspath_prepend(tmp_path)
    settings.MIGRATION_MODULES = {"notices": "later_migrations"}
    empty()
    try:
        command("migrate")
        command("restore", backup)
        comments = schema.models_at(schema.applied_migrations())["notices_comment"]
        assert comments.objects.get().words.startswith("Höhe geprüft")
    finally:
        schema.migrate_to(current)


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("kept", ["sqlite3", "backup"])
def test_each_releases_data_exports_the_same_bytes(tmp_path, settings, release, kept):
    source = ROOT / f"tests/data/releases/{release}.{kept}"
    if kept == "sqlite3":
        # Migrated as SQLite, and then brought into whichever database the tests use.
        shutil.copy(source, tmp_path / "notices.sqlite3")
        source = tmp_path / "migrated.backup"
        for arguments in [["migrate"], ["backup", source]]:
            assert ge06(tmp_path, *arguments).stderr == ""
    command("restore", source)

    examples = Draft.objects.filter(reference__startswith="EXAMPLE-").order_by("reference")
    authors = [[user.name for user in authors_of(draft)] for draft in examples]
    assert authors == [[], ["Owner", "Teammate"], ["Owner"], ["Owner"]]
    assert export_examples() == (ROOT / f"tests/data/releases/{release}.txt").read_bytes()
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    assert User.objects.first().check_password(PASSWORD)


def test_the_first_release_is_among_them():
    assert "1.0.0" in RELEASES
