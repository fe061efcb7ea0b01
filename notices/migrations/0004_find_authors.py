from typing import Any

from django.db import migrations


def find_authors(apps: Any, _schema_editor: object) -> None:
    """Go through each history as if authors had always been recorded."""
    revisions = apps.get_model("notices", "Revision").objects
    versions = revisions.filter(document__isnull=False)
    versions.update(awaits_approval=True)
    for pk, note in list(versions.filter(version__gt=1).values_list("pk", "note")):
        if note and note[0].startswith("Attached the signed commitment"):
            revisions.filter(pk=pk).update(awaits_approval=False)
    events = revisions.filter(document__isnull=True).order_by("pk")
    for draft, version, author, note in list(
        events.values_list("draft", "version", "author", "note")
    ):
        if note[0] == "Approved":
            waiting = revisions.filter(draft=draft, version__lte=version, awaits_approval=True)
            if not waiting.filter(author=author).exists():
                waiting.update(awaits_approval=False, approved_version=version)
        elif note[0] == "Sent back":
            approved = revisions.filter(draft=draft, approved_version=version)
            approved.update(awaits_approval=True, approved_version=None)


class Migration(migrations.Migration):
    dependencies = [("notices", "0003_authors_and_receipts")]
    operations = [migrations.RunPython(find_authors, migrations.RunPython.noop)]
