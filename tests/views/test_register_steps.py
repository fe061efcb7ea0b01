"""The first step of a register's import, and the mappings that it leads to."""

import json

import pytest

from notices.models import Import
from notices.operations.imports import mappings
from notices.sheets.registers.mapping import Mapping
from tests.helpers import text_of, upload

REGISTER = b"""Station,Latitude,Longitude,Frequency (MHz),Bandwidth (MHz),Operator,Status
1,46.5,7.5,816,10,"Alp, Tal; Berg",on air
2,46.6,7.5,816,10,Lake,on air
3,46.7,7.5,816,10,Lake,
4,46.8,7.5,796,10,Lake,planned
5,46.9,7.5,940,5,Lake,on air
"""
BAND_20, OVERLAP = "imt:Band 20", "imt:Band 20|Band 28"
CHOSEN = {"t_prov": "RR", f"profile:{BAND_20}": "lte", f"profile:{OVERLAP}": "none"}


@pytest.fixture
def url(web, owner):
    return web.post(owner.url("imports"), {"file": upload("a.csv", REGISTER)}).url


def counts(response):
    return {row.group.key: len(row.group.rows) for row in response.context["form"].rows()}


def stored():
    return Mapping.from_json(Import.objects.first().mapping)


def test_an_upload_leads_to_the_groups_of_its_rows(web, url):
    page = web.get(url)
    assert counts(page) == {BAND_20: 3, OVERLAP: 1, "outside": 1}
    assert "811–821 MHz" in text_of(page)


def test_the_choices_are_kept_for_the_next_step(web, owner, url):
    response = web.post(url, CHOSEN | {"t_prov": "GE06-4.2"})
    assert response.url == owner.url("import-columns", Import.objects.get().pk)
    taken = {choice.group: choice.profile and choice.profile.key for choice in stored().choices}
    assert (taken, stored().provision) == ({BAND_20: "lte", OVERLAP: None}, "GE06-4.2")


@pytest.mark.parametrize(
    ("answers", "problem"),
    [
        ({f"profile:{OVERLAP}": "lte"}, "Choose the band"),
        ({f"profile:{BAND_20}": "none"}, "All rows are left out"),
        ({"column0": "Latitude", "operator0": "between", "values0": "46"}, "needs two numbers"),
    ],
)
def test_an_open_question_stops_the_step(web, url, answers, problem):
    assert problem in text_of(web.post(url, CHOSEN | answers))
    assert Import.objects.get().mapping is None


def test_a_new_filter_lists_the_values_of_its_column_and_keeps_the_choices(web, url):
    page = web.post(url, CHOSEN | {"new_filter": "Status", f"profile:{BAND_20}": "pmr"})
    form = page.context["form"]
    assert form.filters()[0].ticks == [("on air", 3, True), ("", 1, True), ("planned", 1, True)]
    assert form[f"profile:{BAND_20}"].value() == "pmr"
    assert Import.objects.get().mapping is None


@pytest.mark.parametrize(
    ("operators", "statuses", "left"),
    [
        (["Alp, Tal; Berg"], ["on air"], {BAND_20: 1}),
        (["Lake"], ["", "planned"], {BAND_20: 1, OVERLAP: 1}),
        (["Lake"], [], {}),
    ],
)
def test_a_row_must_pass_every_filter(web, url, operators, statuses, left):
    filters = {"column0": "Operator", "operator0": "ticked", "values0": operators}
    filters |= {"column1": "Status", "operator1": "ticked", "values1": statuses}
    assert counts(web.post(url, CHOSEN | filters | {"count": "1"})) == left


def test_a_colleagues_newer_choices_are_not_replaced_unseen(web, url):
    seen = web.get(url).context["seen"]
    web.post(url, CHOSEN)
    page = web.post(url, CHOSEN | {"seen": seen, f"profile:{BAND_20}": "pmr"})
    assert "in the meantime" in text_of(page)
    assert stored().choices[0].profile.key == "lte"


def test_a_register_has_several_mappings_and_each_can_be_used_or_downloaded(web, owner, url):
    for name, profile in (("As private radio", "pmr"), ("As LTE", "lte")):
        web.post(url, CHOSEN | {f"profile:{BAND_20}": profile})
        batch = Import.objects.get()
        mappings.remember(batch, mappings.workbook_of(batch), stored(), name)
    older = owner.administration.mappings.get(name="As private radio")

    page = web.post(owner.url("imports"), {"file": upload("b.csv", REGISTER)}, follow=True)
    batch = page.context["batch"]
    assert (batch.saved_mapping.name, batch.rows.count()) == ("As LTE", 6)
    web.post(owner.url("import-mapping", batch.pk), {"mapping": older.pk})
    assert Import.objects.first().rows.count() == 3

    assert json.loads(web.get(owner.url("mapping-file", older.pk)).getvalue()) == older.mapping
    web.post(owner.url("remove-mapping", older.pk))
    assert [saved.name for saved in owner.administration.mappings.all()] == ["As LTE"]
    assert stored().choices[0].profile.key == "pmr"
