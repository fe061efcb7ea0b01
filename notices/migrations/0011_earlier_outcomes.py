"""Release 1.0.0 kept earlier outcomes only as notes, and a G13 in the chain of its G12."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import Any

from django.db import migrations
from django.db.models import F

OUTCOMES = {
    "Marked as not sent": "not-sent",
    "Sent": "sent",
    "Published": "published",
    "Recorded": "recorded",
    "Returned": "returned",
}
MAY_FOLLOW = {
    "published": {"published", "recorded", "returned"},
    "recorded": {"recorded"},
    "returned": {"returned"},
}
COLUMNS = ("outcome", "outcome_date", "circular", "remark")
REVIEW_EVENTS = {"Sent back", "Asked for review", "Approved", "Exported in %(file)s"}
BATCH = 500

Row = dict[str, Any]


def batches(keys: list[int]) -> Iterator[list[int]]:
    return (keys[start : start + BATCH] for start in range(0, len(keys), BATCH))


def events_of(apps: Any) -> Any:
    revisions = apps.get_model("notices", "Revision").objects
    return revisions.filter(document__isnull=True, note__isnull=False).order_by("pk")


def outcome_in(note: list[Any]) -> Row | None:
    """Such a note joins the outcome, its date, and perhaps a circular and a remark."""
    template, values = note
    if not template.startswith("%(0)s · %(1)s"):
        return None
    event, day, *rest = (values[str(number)] for number in range(len(values)))
    if not isinstance(event, list) or event[0] not in OUTCOMES:
        return None
    has_circular = rest and rest[0].startswith("BR IFIC ") and len(rest[0]) <= len("BR IFIC ") + 10
    circular = rest.pop(0).removeprefix("BR IFIC ") if has_circular else ""
    found = (OUTCOMES[event[0]], date.fromisoformat(day), circular, "".join(rest))
    return dict(zip(COLUMNS, found, strict=True))


def series_of(entry: Row, noted: list[Row]) -> list[Row]:
    filed = {"author_id": entry["submission__created_by"], "created_at": entry["filed_at"]}
    series = list(noted)
    if not entry["submission__fingerprint"]:  # it was imported as "already sent"
        series.insert(0, {"outcome": "sent", "outcome_date": None, **filed})
    own = {column: entry[column] for column in COLUMNS}
    last = series[-1] if series else {"outcome": "not-sent", "outcome_date": None}
    if (last["outcome"], last["outcome_date"]) != (own["outcome"], own["outcome_date"]):
        series.append(own | filed)
    elif series:
        last |= own  # a note cannot tell a circular from a remark that reads like one
    for earlier, later in pairwise(series):
        allowed = MAY_FOLLOW.get(earlier["outcome"])
        later["is_correction"] = allowed is not None and later["outcome"] not in allowed
    return series


def make_reports(apps: Any, _schema_editor: object) -> None:
    report = apps.get_model("notices", "Report")
    entries = apps.get_model("notices", "Entry").objects.order_by("pk")
    for drafts in batches(sorted(set(entries.values_list("draft", flat=True)))):
        rows = entries.filter(draft__in=drafts).values(
            *("pk", "draft", *COLUMNS, "submission__created_by", "submission__fingerprint"),
            filed_at=F("submission__created_at"),
        )
        of_draft, noted = defaultdict(list), defaultdict(list)
        for row in rows:
            of_draft[row["draft"]].append(row)
        events = events_of(apps).filter(draft__in=drafts)
        for draft, note, author, at in events.values_list("draft", "note", "author", "created_at"):
            if outcome := outcome_in(note):
                # A draft that was freed and exported again has an entry in each submission.
                filed = [row for row in of_draft[draft] if row["filed_at"] <= at]
                entry = filed[-1] if filed else of_draft[draft][0]
                noted[entry["pk"]].append(outcome | {"author_id": author, "created_at": at})
        done = set(report.objects.filter(entry__draft__in=drafts).values_list("entry", flat=True))
        report.objects.bulk_create(
            report(entry_id=row["pk"], **one)
            for row in rows
            if row["pk"] not in done
            for one in series_of(row, noted[row["pk"]])
        )


def split_twins(apps: Any, _schema_editor: object) -> None:
    drafts = apps.get_model("notices", "Draft").objects
    followers = drafts.exclude(origin=None).exclude(follows=None).order_by("pk")
    twin_of: dict[int, int] = {}
    for pk, follows, how in list(followers.values_list("pk", "follows", "follows_as")):
        if how in {"receive", "reverse"}:
            twin_of[pk] = pk
            drafts.filter(pk=pk).update(origin=None)
        elif follows in twin_of:
            twin_of[pk] = twin_of[follows]
            drafts.filter(pk=pk).update(origin=twin_of[pk])


def mark_sent_back(apps: Any, _schema_editor: object) -> None:
    events = events_of(apps).filter(draft__state="draft").values_list("draft", "note")
    last = {draft: note[0] for draft, note in events.iterator() if note[0] in REVIEW_EVENTS}
    for keys in batches([draft for draft, event in last.items() if event == "Sent back"]):
        apps.get_model("notices", "Draft").objects.filter(pk__in=keys).update(was_sent_back=True)


class Migration(migrations.Migration):
    dependencies = [("notices", "0010_assignments")]
    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (make_reports, split_twins, mark_sent_back)
    ]
