from datetime import date
from itertools import permutations

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from notices.ge06 import validate
from notices.ge06.messages import ExplainedError
from notices.models import Draft, Due, Entry
from notices.operations import outcomes
from notices.operations.assignments import assignment_of
from notices.operations.findings import assess
from notices.operations.follow_ups import start_follow_up
from tests.helpers import (
    change,
    example,
    example_bytes,
    export,
    fresh,
    imported,
    notices_part,
    text_of,
)

DAY = date(2026, 1, 15)


def enter(member, draft, outcome):
    entries = Entry.objects.filter(draft=draft)
    outcomes.report(member, entries, outcomes.Entered(outcome, DAY))


def filed(member, draft, outcome="recorded"):
    assert fresh(draft).error_count == 0, fresh(draft).causes
    export(member, draft)
    enter(member, draft, outcome)
    return fresh(draft)


def follow(member, earlier, how, **values):
    draft = start_follow_up(member, fresh(earlier), how)
    return change(member, draft, values).draft if values else fresh(draft)


def codes(member, draft):
    return {finding.code for finding in assess(member, [fresh(draft)])[0][1].findings}


def typed(member, action, target="EXAMPLE-G12", **values):
    return example(member, "G12", t_action=action, t_trg_adm_ref_id=target, **values)


def modify_file(target, reference):
    aimed = f"t_action=MODIFY\r\nt_trg_adm_ref_id={target}".encode()
    content = example_bytes("G12").replace(b"EXAMPLE-G12", reference.encode())
    return content.replace(b"t_action=ADD", aimed)


def test_notifying_a_second_time_is_a_modify(owner):
    listed = filed(owner, example(owner, "G14"))
    values = {"t_d_inuse": "2026-01-01", "ANTENNA-1.t_pwr_dens": "-30"}
    first = filed(owner, follow(owner, listed, "notify", **values))
    filed(owner, follow(owner, listed, "modify", t_op_hh_to="2200"))
    second = follow(owner, listed, "notify")
    assert (first.action, second.action, second.fragment) == ("ADD", "MODIFY", "NTFD_RR")
    assert (second.target, second.notice.get("t_op_hh_to")) == (first.reference, "2200")
    assert not codes(owner, second) & {"may-not-fit", "outdated-source", "changes-nothing"}


def test_a_second_modify_starts_from_the_first(owner, draft):
    filed(owner, draft, "sent")
    export(owner, follow(owner, draft, "modify", t_site_name="MODIFIED"))
    assert follow(owner, draft, "modify").site == "MODIFIED"


def test_a_removal_after_a_returned_modify_aims_at_what_is_recorded(owner, draft):
    filed(owner, draft)
    returned = filed(owner, follow(owner, draft, "modify", t_adm_ref_id="NEW"), "returned")
    removal = follow(owner, returned, "suppress")
    assert (removal.target, codes(owner, removal)) == ("EXAMPLE-G12", set())
    assert codes(owner, follow(owner, returned, "resend")) == set()
    assert "outdated-source" in codes(owner, typed(owner, "SUPPRESS", "NEW"))


def test_final_characteristics_that_are_sent_again_stop_the_24_months(owner):
    proposal = filed(owner, example(owner, "G14"), "published")
    final = follow(owner, proposal, "final")
    assert "changes-nothing" not in codes(owner, final)
    filed(owner, final, "returned")
    assert Due.objects.filter(matter="final").exists()
    filed(owner, follow(owner, final, "resend"), "sent")
    assert not Due.objects.filter(matter="final").exists()


def test_a_modify_and_a_suppress_do_not_share_a_file(web, owner, draft):
    filed(owner, draft)
    modify, suppress = follow(owner, draft, "modify"), follow(owner, draft, "suppress")
    text = text_of(web.get("/SUI/export/?all=1"))
    assert "2 drafts are blocked" in text
    assert text.count("has the same target in this fragment") == 2
    with pytest.raises(ExplainedError):
        export(owner, modify, suppress)
    assert export(owner, suppress).notice_count == 1


@pytest.mark.parametrize(("second", "expected"), [("A", ["warning"]), ("B", [])])
def test_one_target_twice_in_a_checked_file_is_a_warning(second, expected):
    other = notices_part(modify_file(second, "Y")) + b"</NOTICE>\r\n<TAIL>"
    report = validate(modify_file("A", "X").replace(b"<TAIL>", other), on=DAY)
    assert [f.severity for f in report.findings if f.code == "duplicate-target"] == expected


def test_a_modify_shows_what_it_changes_and_warns_if_that_is_nothing(web, owner, draft):
    filed(owner, draft)
    modify = follow(owner, draft, "modify", t_freq_assgn="806.000")
    for url in (modify.get_absolute_url(), "/SUI/export/?all=1"):
        assert "This MODIFY changes nothing in EXAMPLE-G12." in text_of(web.get(url))
    change(owner, modify, {"t_site_name": "ELSEWHERE"})
    text = text_of(web.get(modify.get_absolute_url()))
    assert "What this MODIFY changes" in text
    assert "MONT CLAIR ELSEWHERE" in text
    assert codes(owner, modify) == set()


def test_an_imported_modify_is_compared_with_its_target(owner, draft):
    filed(owner, draft)
    imported(owner, "a.txt", modify_file("EXAMPLE-G12", "EXAMPLE-G12"))
    assert codes(owner, Draft.objects.get(action="MODIFY")) == {"changes-nothing"}


def test_a_cancelled_target_is_named(owner, draft):
    submission = export(owner, draft)
    changes = [follow(owner, draft, "modify"), typed(owner, "SUPPRESS")]
    assert not any("cancelled-target" in codes(owner, one) for one in changes)
    outcomes.cancel(owner, submission)
    assert all("cancelled-target" in codes(owner, one) for one in changes)


def test_a_step_that_may_not_fit_says_so_however_it_was_begun(owner, draft):
    filed(owner, draft, "sent")
    removals = [follow(owner, draft, "suppress"), typed(owner, "SUPPRESS")]
    withdrawal, unknown = typed(owner, "WITHDRAW"), typed(owner, "SUPPRESS", "UNKNOWN")

    def doubted():
        return ["may-not-fit" in codes(owner, one) for one in [*removals, withdrawal, unknown]]

    assert doubted() == [True, True, False, False]
    enter(owner, draft, "recorded")
    assert doubted() == [False, False, True, False]


def test_a_modify_warns_when_its_source_is_no_longer_the_newest(owner, draft):
    filed(owner, draft)
    waiting = follow(owner, draft, "modify", t_site_name="MINE")
    other = filed(owner, typed(owner, "MODIFY", t_site_name="THEIRS"), "sent")
    assert codes(owner, waiting) == {"outdated-source"}
    enter(owner, other, "returned")
    assert codes(owner, waiting) == set()


@pytest.mark.parametrize(
    ("values", "warns"),
    [
        ({"t_freq_assgn": "807"}, True),
        ({"t_lat": "+464300"}, True),
        ({"ANTENNA-1.t_pwr_dbw": "29"}, True),
        ({"t_site_name": "RENAMED"}, False),
        ({"t_freq_assgn": "807", "COORD.t_adm": "D"}, False),
    ],
)
def test_agreements_that_were_given_for_other_values_are_named(owner, values, warns):
    agreed = filed(owner, example(owner, "G12", **{"COORD.t_adm": "F"}))
    modify = follow(owner, agreed, "modify", **values)
    assert ("outdated-agreements" in codes(owner, modify)) == warns


def test_a_g13_is_another_assignment_and_takes_no_plan_entry_or_expiry(owner):
    g12 = filed(owner, example(owner, "G12", t_d_expiry="2035-01-01"))
    g13 = start_follow_up(owner, g12, "receive")
    assert g13.notice.get("t_plan_adm_ref_id") == g13.notice.get("t_d_expiry") == ""
    namesake = filed(owner, example(owner, "G13", t_adm_ref_id=g12.reference), "returned")
    assert len({fresh(one).chain_key for one in (g12, g13, namesake)}) == 3


def test_a_reverse_link_is_another_assignment(owner):
    link = filed(owner, example(owner, "G11"))
    assert assignment_of(owner, follow(owner, link, "reverse")).steps == []


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_imported_notices_join_their_assignment_in_any_order(owner, order):
    files = [example_bytes("G12"), modify_file("EXAMPLE-G12", "B"), modify_file("B", "C")]
    for n in order:
        dated = files[n].replace(b"t_d_sent=2026-12-01", f"t_d_sent=2026-0{n + 1}-01".encode())
        imported(owner, f"{n}.txt", dated, was_sent=True)
    assert len({one.chain_key for one in Draft.objects.all()}) == 1
    assert follow(owner, Draft.objects.get(action="ADD"), "modify").target == "C"


def test_a_drafter_cannot_free_a_recorded_notice(visit, owner, teammate, draft):
    filed(owner, draft)
    web = visit(teammate)
    entered = {"all": 1, "outcome": "not-sent", "outcome_date": "2026-01-01", "remark": "Why"}
    web.post("/SUI/submissions/1/outcome/", entered)
    web.post("/SUI/submissions/1/cancel/")
    assert (fresh(draft).state, fresh(draft).standing) == ("exported", "recorded")


def test_an_outcome_for_every_notice_leaves_out_a_returned_one(web, owner, draft):
    other = example(owner, "G11")
    export(owner, draft, other)
    enter(owner, draft, "returned")
    entered = {"all": 1, "outcome": "recorded", "outcome_date": "2026-02-01"}
    page = web.post("/SUI/submissions/1/outcome/", entered, follow=True)
    assert "Returned notices are left out" in text_of(page)
    assert (fresh(draft).standing, fresh(other).standing) == ("returned", "recorded")


def test_an_entry_in_the_list_must_be_notified_within_twelve_months(owner):
    filed(owner, example(owner, "G14"))
    assert list(Due.objects.values_list("matter", "day")) == [("notify", date(2027, 1, 15))]


def test_the_queries_for_findings_do_not_grow_with_the_drafts(owner, draft):
    def queries(drafts):
        with CaptureQueriesContext(connection) as made:
            assess(owner, drafts, may_repeat=False)
        return len(made)

    changes = []
    for number in range(4):
        first = filed(owner, example(owner, "G12", t_adm_ref_id=f"R{number}"))
        changes += [follow(owner, first, "modify"), typed(owner, "SUPPRESS", first.reference)]
    assert queries([fresh(draft)]) == 0
    assert queries(changes) == queries(changes[:2])


def test_a_date_after_today_is_taken_with_a_warning(web, owner, draft):
    export(owner, draft)
    for day, is_warned in [("2062-01-15", True), ("2026-01-15", False)]:
        entered = {"all": 1, "form": "outcome", "outcome": "sent", "outcome_date": day}
        for url in ["/SUI/submissions/1/outcome/", owner.url("assignment", draft.pk)]:
            page = web.post(url, entered, follow=True)
            assert (f"{day} is after today" in text_of(page)) is is_warned
            assert str(Entry.objects.get().outcome_date) == day


def test_a_submission_s_table_keeps_its_page(web, owner, draft, monkeypatch):
    monkeypatch.setattr("notices.views.responses.PAGE_SIZE", 1)
    export(owner, draft, example(owner, "G11"))
    url, entered = "/SUI/submissions/1/outcome/?page=2", {"outcome": "sent", "outcome_date": DAY}
    assert f'action="{url}"' in web.get("/SUI/submissions/1/?page=2").text
    assert 'href="/SUI/submissions/1/?page=1"' in web.post(url, entered).text
    assert web.post(url, entered | {"all": 1}).url == "/SUI/submissions/1/?page=2"


def test_the_assignment_s_page_gives_the_power_of_the_file_and_the_twin(web, owner):
    first = example(owner, "G12", **{"ANTENNA-1.t_pwr_dbw": "53 dBm"})
    twin = start_follow_up(owner, first, "receive")
    page = web.get(owner.url("assignment", filed(owner, first).pk))
    assert "Radiated power +23.0" in text_of(page)
    assert "dBm" not in text_of(page)
    assert owner.url("assignment", twin.pk) in page.text


def test_a_returned_notice_has_a_follow_up_once_a_draft_is_begun(web, owner, draft):
    url = owner.url("assignment", filed(owner, draft, "returned").pk)
    assert "with no follow-up" in text_of(web.get(url))
    follow(owner, draft, "resend")
    assert "with no follow-up" not in text_of(web.get(url))


def test_a_modify_shows_new_heights_as_one_change(web, owner, draft):
    heights = {f"ANTENNA-1.ANT_HGT.t_eff_hgt@azm{at:03}": "7" for at in range(0, 360, 10)}
    modify = follow(owner, filed(owner, draft), "modify", **heights, t_site_name="MOVED")
    changes = web.get(modify.get_absolute_url()).context["modification"].changes
    assert [str(change.after) for change in changes] == ["MOVED", "+7", "36 values differ"]
