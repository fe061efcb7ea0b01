"""A register's next edition, after its notices were exported."""

from datetime import date

import pytest

from notices.content.profiles import BUILT_IN
from notices.models import Entry, Import
from notices.models.drafts import State
from notices.models.imports import OFFERED
from notices.operations import assignments
from notices.operations.follow_ups import start_follow_up
from notices.operations.imports import mappings
from notices.operations.outcomes import Entered, report
from notices.operations.submissions import file_away
from notices.sheets.registers.mapping import Choice, Filter, Mapping, Match
from tests.helpers import imported, text_of, upload

HEADER = "Station,Name,Lat,Long,MHz,Width,Status\n"
ONE, TWO = "1,ALPHA,46.5,7.5,816,10,on\n", "2,BETA,46.6,7.5,816,10,on\n"
TARGETS = ["", "t_site_name", "t_lat", "t_long", "t_freq_assgn", "t_bdwdth_cde", ""]


def record(member):
    """As if the open drafts were finished, exported and recorded."""
    drafts = list(member.drafts.editable())
    submission = file_away(member, b"", len(drafts))
    Entry.objects.bulk_create(Entry(submission=submission, draft=draft) for draft in drafts)
    member.drafts.editable().update(state=State.EXPORTED)
    assignments.refresh(member, [draft.pk for draft in drafts])
    report(member, submission.entries.all(), Entered("recorded", date(2026, 3, 2)))


def first_edition(member, rows=ONE + TWO, *, keyed=True):
    pairs = zip(HEADER.strip().split(","), TARGETS, strict=True)
    mapping = Mapping(
        matches=tuple(Match(h, target, "MHz" * (h == "Width")) for h, target in pairs),
        filters=(Filter("Status", "one_of", "on"),),
        choices=(Choice("imt:Band 20", BUILT_IN["lte"]),),
        reference_from=("Station",) * keyed,
    )
    batch = imported(
        member, "may.csv", content := (HEADER + rows).encode(), mapping=mapping.to_json()
    )
    batch.content = content
    mappings.remember(batch, mappings.workbook_of(batch), mapping)
    record(member)


def edition(web, rows):
    web.post("/SUI/imports/", {"file": upload("june.csv", (HEADER + rows).encode())})
    return Import.objects.first()


def offers(batch):
    return sorted(batch.rows.filter(OFFERED).values_list("action", "reference"))


def confirm(web, batch, **ticks):
    data = {"attempt": batch.attempt, "accepted": 1, **ticks}
    return web.post(f"/SUI/imports/{batch.pk}/confirm/", data, follow=True)


def renamed(name):
    return ONE.replace("ALPHA", name)


def test_nothing_is_made_without_a_tick_and_undo_removes_what_was(web, owner):
    first_edition(owner)
    batch = edition(web, renamed("NEW"))
    assert {("MODIFY", "1-816"), ("SUPPRESS", "2-816"), ("SUPPRESS", "2-816-RX")} <= {
        *offers(batch)
    }
    assert "Tick all that have gone" in text_of(web.get(batch.get_absolute_url()))
    assert "Nothing is ticked" in text_of(confirm(web, batch))

    confirm(web, batch, id=batch.rows.get(reference="1-816").pk, all_of="SUPPRESS")

    made = owner.drafts.editable().order_by("reference")
    assert [(d.action, d.target, d.follows.reference, d.origin.reference) for d in made] == [
        (action, name, name, name)
        for action, name in [("MODIFY", "1-816"), ("SUPPRESS", "2-816"), ("SUPPRESS", "2-816-RX")]
    ]
    assert made[0].site == "NEW"
    web.post(f"/SUI/imports/{batch.pk}/undo/")
    assert not owner.drafts.editable().exists()


def test_a_row_is_compared_with_the_newest_values_and_a_begun_modify_is_updated(web, owner):
    first_edition(owner)
    confirm(web, edition(web, renamed("NEW") + TWO), all_of="MODIFY")
    batch = edition(web, renamed("NEWER") + TWO)
    assert offers(batch) == []
    confirm(web, batch)
    modify = owner.drafts.editable().get(reference="1-816")
    assert (modify.action, modify.site, modify.target) == ("MODIFY", "NEWER", "1-816")
    record(owner)
    assert {row.verdict for row in edition(web, renamed("NEWER") + TWO).rows} == {"unchanged"}
    back = edition(web, ONE + TWO).rows.get(OFFERED, reference="1-816")
    assert (back.draft, back.site) == (modify, "ALPHA")


@pytest.mark.parametrize("keyed", [True, False])
@pytest.mark.parametrize(
    ("old", "new", "has_gone"),
    [
        (",on", ",off", False),
        ("816", "8l6?", False),
        ("46.6", "north", False),
        ("2,", ",", False),
        ("816", "940", True),
    ],
)
def test_a_row_that_is_only_left_out_has_not_gone(web, owner, keyed, old, new, has_gone):
    first_edition(owner, keyed=keyed)
    found = offers(edition(web, ONE + TWO.replace(old, new)))
    assert [action for action, _name in found].count("SUPPRESS") == 2 * has_gone


def test_a_removal_is_offered_until_it_is_begun_and_not_after_the_end(web, owner):
    first_edition(owner)
    confirm(web, edition(web, ONE), all_of="SUPPRESS")
    assert offers(edition(web, ONE)) == []
    record(owner)
    assert offers(edition(web, ONE)) == []


def test_another_file_removes_nothing(owner):
    first_edition(owner)
    assert offers(imported(owner, "other.csv", b"t_notice_type,t_site_name\nG11,A\n")) == []


def test_a_follow_up_that_was_begun_since_the_preview_stops_the_import(web, owner):
    first_edition(owner)
    batch = edition(web, renamed("NEW") + TWO)
    start_follow_up(owner, owner.drafts.get(reference="1-816"), "modify")
    assert "Nothing was imported" in text_of(confirm(web, batch, all_of="MODIFY"))
    assert owner.drafts.editable().count() == 1
