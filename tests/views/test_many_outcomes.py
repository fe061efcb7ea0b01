"""Outcomes that are pasted or uploaded."""

from datetime import date
from io import BytesIO

import pytest
from django.utils import translation
from xlsxwriter import Workbook

from notices.models import Outcome, Report
from notices.operations.follow_ups import start_follow_up
from notices.sheets.outcome_rows import read_outcomes
from tests.helpers import change, example, export, fresh, text_of, upload

URL = "/SUI/outcomes/"


@pytest.fixture
def notice(owner):
    export(owner, draft := example(owner, "G11", t_adm_ref_id="A", t_prov="GE06-4.2"))
    return draft


def enter(web, rows, **options):
    data = {"rows": rows, **options}
    return web.post(URL, data | {"seen": web.post(URL, data).context["seen"], "confirm": 1})


def reports():
    return list(Report.objects.order_by("pk").values_list("outcome", "outcome_date", "circular"))


@pytest.mark.parametrize(
    "rows",
    [
        "A\tPart A\t2026-03-02\t3065\nA\tpart b\t2026-06-30\t\tIn the List",
        "A; Published; 02/03/2026; BR IFIC 3065\nA; Recorded; 30/06/2026",
        "Date,Circular,Reference,Outcome\n2026-03-02,3065,A,Part A\n2026-06-30,,A,Part B\n",
        "Date;Circulaire;Référence;Résultat\n2026-03-02;3065;A;PUBLIEE\n2026-06-30;;A;Partie B",
        "A; Parte A; 2026-03-02; 3065\nA; Inscrita; 2026-06-30",
        "A; Опубликовано; 2026-03-02; 3065\nA; Часть B; 2026-06-30",
        "A; الجزء A; 2026-03-02; 3065\nA; مسجلة; 2026-06-30",
    ],
)
def test_rows_are_entered_in_their_order_and_only_once(web, notice, rows):
    assert "New outcomes: 2." in text_of(web.post(URL, {"rows": rows}))
    assert reports() == []
    enter(web, rows), enter(web, rows)
    assert reports() == [
        ("published", date(2026, 3, 2), "3065"),
        ("recorded", date(2026, 6, 30), ""),
    ]
    assert fresh(notice).standing == "recorded"


def test_a_workbook_keeps_its_dates_and_row_numbers(web, notice):
    with Workbook(content := BytesIO(), {"default_date_format": "dd/mm/yyyy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(1, 0, ["B", "Sent"])
        sheet.write_row(3, 0, ["A", "Part A", date(2026, 3, 2), 3065, "a, b; c"])
    page = web.post(URL, {"file": upload("a.xlsx", content.getvalue())})
    assert "2 B The date is missing. 4 A" in text_of(page)
    rows = page.context["form"]["rows"].value()
    assert rows in page.text
    assert "tick to leave them out" in text_of(enter(web, rows))
    enter(web, rows, accepted=1)
    assert reports() == [("published", date(2026, 3, 2), "3065")]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("A;Sent;02/03/2026", "Choose the order of dates"),
        ("A;Sent;soon", "cannot be read as a date"),
        ("A;Lost;2026-03-02", "“Lost” is no outcome"),
        ("B;Sent;2026-03-02", "No exported notice has the reference “B”"),
        ("A;Part I;2026-03-02", "no notice under the procedure"),
        ("A;Sent;2026-03-02;12345678901", "longer than 10"),
    ],
)
def test_a_problem_is_named_and_its_row_is_not_entered(web, notice, row, problem):
    assert problem in text_of(enter(web, row))
    assert reports() == []


def test_the_order_of_dates_can_be_chosen(web, notice):
    enter(web, "A;Sent;02/03/2026", date_order="mdy")
    assert reports() == [("sent", date(2026, 2, 3), "")]


def test_the_procedure_settles_which_open_notice_is_meant(web, owner, notice):
    export(owner, notified := start_follow_up(owner, notice, "notify"))
    assert "Choose the procedure" in text_of(enter(web, "A;Sent;2026-03-02"))
    enter(web, "A;Sent;2026-03-02", procedure="NTFD_RR")
    assert Report.objects.get().entry.draft == notified


def test_an_old_row_does_not_pass_to_the_next_notice(web, owner, notice):
    enter(web, "A;Part B;2026-03-02")
    modify = start_follow_up(owner, notice, "modify")
    export(owner, change(owner, modify, {"t_site_name": "NEW"}).draft)
    enter(web, "A;Part B;2026-03-02")
    assert len(reports()) == 1


def test_taking_back_needs_an_approver_and_a_reason(web, visit, teammate, notice):
    enter(web, "A;Part B;2026-03-02")
    assert "Only an approver" in text_of(enter(visit(teammate), "A;Sent;2026-03-03;;Slip"))
    assert "Give the reason" in text_of(enter(web, "A;Sent;2026-03-03"))
    enter(web, "A;Sent;2026-03-03;;Slip")
    assert Report.objects.latest("pk").is_correction


def test_rows_that_were_not_previewed_are_not_entered(web, notice):
    seen = web.post(URL, {"rows": "A;Sent;2026-03-02"}).context["seen"]
    page = web.post(URL, {"rows": "A;Part B;2026-03-02", "seen": seen, "confirm": 1})
    assert "changed since the preview" in text_of(page)
    assert reports() == []


@pytest.mark.parametrize("language", ["en", "fr", "es", "ru", "ar"])
def test_an_outcome_is_read_as_any_page_shows_it(language):
    with translation.override(language):
        text = "\n".join(f"A; {label}; 2026-03-02" for label in Outcome.labels)
    assert [row.outcome for row in read_outcomes(text)[0]] == Outcome.values
