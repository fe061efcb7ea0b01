from dataclasses import replace

import pytest
from django.utils.html import strip_tags

from notices.content.profiles import BUILT_IN
from notices.models import SavedMapping
from notices.models.imports import Stage
from notices.operations.imports import mappings, previews
from notices.sheets.registers.mapping import Choice, Filter, Mapping, Match
from tests import registers

PMR = (Choice("vhf", BUILT_IN["pmr"]), Choice("broadcasting", None))
SHEET = (
    b"Site ID;Lat;Lon;Frequency (MHz);Polarisation;ERP;Other;Kind\n"
    b"TV;10;10;600;H;1;1;DVB-T\n"
    b"A;43 36 25 N;3.5;200;upright;5;44.5;\n"
    b"B;north;3.6;201;V;5;44.6;\n"
)
TARGETS = {"target1": "t_lat", "target2": "t_long", "target3": "t_freq_assgn", "unit3": "MHz"}


@pytest.fixture
def opened(owner):
    def opened(content=SHEET, name="a.csv", **changes):
        batch = previews.upload(owner, name, content)
        previews.pause(batch, None, replace(mappings.to_decide(batch)[1], **changes))
        return batch, owner.url("import-columns", batch.pk)

    return opened


def stored(batch):
    batch.refresh_from_db()
    return Mapping.from_json(batch.mapping)


def doubts(response):
    return {row.label: str(row.outcome.doubt) for row in response.context["page"].undecided}


def test_samples_are_of_kept_rows_and_shown_as_they_are_understood(web, opened):
    response = web.get(opened(choices=PMR)[1])
    assert "43 36 25 N → 43°36′25″ N" in strip_tags(response.text)
    assert "“north” is refused" in response.text
    assert "600 MHz" not in response.text
    assert "A-200" in response.text
    assert list(doubts(response).values()) == [
        "Some of its values cannot be read.",
        "Choose what each word means.",
        "The column states no unit. Choose it.",
    ]


def test_an_item_without_a_column_is_asked_for_and_can_be_given_one(web, opened):
    batch, url = opened(b"Y;Lon;Frequency\n44;3;200", choices=PMR)
    assert doubts(web.get(url)) == {"Latitude": "No column was found for it."}
    web.post(url, {"source-t_lat": "0", "target1": "t_long", "target2": "t_freq_assgn"})
    assert stored(batch).matches[0] == Match("Y", "t_lat")


def test_a_rare_word_in_a_long_register_is_asked_about(web, opened):
    rows = ["200;H"] * 1000 + ["200;flat"] + ["200;H"] * 1000
    _batch, url = opened("\n".join(["Frequency;Polarisation", *rows]).encode(), choices=PMR)
    assert 'name="word1" value="flat"' in web.get(url).text


def test_items_can_change_columns_and_words_get_codes(web, opened):
    batch, url = opened(choices=PMR)
    words = {"target4": "t_polar", "word4": ["up; right", "odd"], "code4": ["V", ""]}
    web.post(url, TARGETS | words | {"source1": "6", "reference_from": ["7", "0", ""]})
    mapping = stored(batch)
    assert (mapping.matches[1], mapping.matches[6]) == (Match("Lat", ""), Match("Other", "t_lat"))
    assert mapping.matches[4].replacements == (("up; right", "V"),)
    assert mapping.reference_from == ("Kind", "Site ID")


def test_a_column_cannot_be_taken_from_another_item(web, opened):
    response = web.post(opened(choices=PMR)[1], TARGETS | {"source1": "2"})
    assert "“Lon” can give only one item" in response.text


def test_a_newly_chosen_column_that_raises_a_doubt_is_shown_before_it_is_taken(web, opened):
    batch, url = opened(choices=PMR)
    before = stored(batch)
    response = web.post(url, TARGETS | {"target5": "t_pwr_dbw", "unit5": "W", "source5": "6"})
    assert "The column states no unit. Choose it." in doubts(response).values()
    assert stored(batch) == before


def test_updating_the_samples_stores_nothing(web, opened):
    batch, url = opened(choices=PMR)
    before = stored(batch)
    response = web.post(url, TARGETS | {"source1": "6", "refresh": "1"})
    assert "44.5 → 44°30′00″ N" in strip_tags(response.text)
    assert stored(batch) == before


def test_what_the_page_does_not_show_is_kept_under_the_given_name(web, opened):
    kept = {"choices": PMR, "provision": "GE06-4.2", "filters": (Filter("Lon", "not", "3.6"),)}
    batch, url = opened(**kept)
    before = stored(batch)
    web.post(url, TARGETS | {"name": "Private radio"})
    after = replace(stored(batch), matches=before.matches, group_by_identity=True)
    assert after.to_json() == before.to_json()
    assert (batch.stage, SavedMapping.objects.get().name) == (Stage.PREVIEWED, "Private radio")


@pytest.mark.parametrize("choices", [(), PMR[:1]])
def test_rows_of_an_undecided_group_lead_back_to_the_first_step(web, owner, opened, choices):
    batch, url = opened(choices=choices)
    assert web.post(url, TARGETS).url == owner.url("import-groups", batch.pk)
    assert (stored(batch).matches[5].target, batch.stage) == ("", Stage.UNMAPPED)


def test_the_released_fields_make_the_same_mapping(web, opened):
    batch, url = opened(registers.french_workbook(registers.masts(2)), "a.xlsx")
    fields = {"target1": "t_long", "unit1": "°", "target4": "t_site_name", "words4": "a=b; c=d"}
    fields |= {"fixed0": "t_notice_type", "value0": "G12", "date_order": "dmy"}
    fields |= {"filter_header": "Commune", "filter_operator": "not", "filter_value": "X"}
    web.post(f"{url}?sheet=Supports", fields | {"group_by_identity": "on", "encoding": "utf-8"})
    matches = (
        *(Match("Numéro de support", ""), Match("Longitude", "t_long", "°")),
        *(Match("Latitude", ""), Match("Adresse", "")),
        Match("Commune", "t_site_name", "", (("a", "b"), ("c", "d"))),
    )
    fixed, filters = (("t_notice_type", "G12"),), (Filter("Commune", "not", "X"),)
    expected = Mapping("Supports", matches, fixed, filters, "dmy", "utf-8", True)
    assert replace(stored(batch), reference_from=()) == expected
    assert batch.stage == Stage.PREVIEWED
