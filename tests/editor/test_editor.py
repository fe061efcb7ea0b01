import re
from random import Random

import pytest

from notices.content.typed_form import as_draft
from notices.editor.layout import EditorLayout
from notices.ge06 import Section
from notices.ge06.messages import Message
from notices.operations.drafts import checker, create_draft, store_draft
from notices.operations.seen import ChangedMeanwhileError
from tests.helpers import change, example, fresh, large_g12, text_of
from tests.strategies import CONTEXTS, build

HEIGHT = "ANTENNA-1.ANT_HGT.t_eff_hgt@azm"


def save(client, draft, values, **extra):
    """As the editor's script posts."""
    was = {f"was:{path}": draft.notice.get(path) for path in values}
    data = {"version": draft.version, **values, **was, **extra}
    return client.post(draft.get_absolute_url(), data, headers={"HX-Request": "true"})


def fields(response):
    return set(re.findall(r'<(?:input|select|textarea)[^>]* name="([^"]+)"', response.text))


def test_every_item_of_every_kind_of_notice_has_a_field(owner):
    for context in CONTEXTS:
        notice = as_draft(build(context, Random(1)))
        layout = EditorLayout(notice, checker(owner)(notice), "SUI")
        shown = {control.path for panel in layout.panels for control in panel.controls}
        shown |= {cell.path for panel in layout.panels if panel.grid for cell in panel.grid.cells}
        assert set(notice.flattened()) <= shown, context


@pytest.mark.parametrize(
    ("values", "appears", "goes"),
    [
        ({"ANTENNA-1.t_ant_dir": "ND"}, None, "ANTENNA-1.t_azm_max_e"),
        ({"t_prov": "GE06-4.2"}, "t_is_pub_req", "t_plan_adm_ref_id"),
        ({"t_action": "SUPPRESS"}, "t_trg_adm_ref_id", "t_freq_assgn"),
        ({"t_freq_assgn": "600"}, None, "t_system_type"),
        ({"category": "SECONDARY"}, "category_reason", f"{HEIGHT}000"),
        ({"t_notice_type": "G13"}, "ANTENNA-1.TX_STATION-v2.t_geo_type", "t_call_sign"),
        (
            {"ANTENNA-1.RX_STATION-1.t_geo_type": "ZONE"},
            "ANTENNA-1.RX_STATION-1.t_zone_id",
            "ANTENNA-1.RX_STATION-1.t_radius",
        ),
    ],
)
def test_the_fields_follow_what_was_typed(web, draft, values, appears, goes):
    before, after = fields(web.get(draft.get_absolute_url())), fields(save(web, draft, values))
    assert goes in before - after
    assert appears is None or appears in after - before
    assert fresh(draft).notice.flattened() == draft.notice.flattened() | values


def test_vhf_has_two_lists_of_system_types_and_uhf_one(web, owner, draft):
    pages = [web.get(d.get_absolute_url()).text for d in (example(owner, "G14"), draft)]
    assert [page.count('name="t_system_type"') for page in pages] == [2, 1]


@pytest.mark.parametrize("text", ["north", "4\n6", "\x00", "9" * 5000, "<b>", "İ٣"])
def test_a_wrong_value_is_saved_and_explained(web, draft, text):
    page = save(web, draft, {"t_lat": text, "t_stn_cls": text, f"{HEIGHT}010": text})
    assert fresh(draft).notice.get("t_lat") == text.replace("\x00", "\ufffd")
    assert page.text.count('aria-invalid="true"') == 3


def test_a_draft_without_a_type_still_opens_with_its_values(web, owner):
    draft = create_draft(owner, Section("NOTICE", {"t_site_name": "LOST"}), Message("Created"))
    page = web.get(draft.get_absolute_url())
    assert "t_notice_type" in fields(page)
    assert "Site name: LOST" in text_of(page)


def test_only_the_changed_panel_and_field_are_redrawn(web, draft):
    drawn = " ".join(re.findall('data-digest="(.*?)"', web.get(draft.get_absolute_url()).text))
    page = save(web, draft, {"t_site_name": "NEW"}, drawn=drawn)
    assert (page.text.count("data-digest"), page.text.count('<input type="text"')) == (4, 1)
    assert "t_site_name" in fields(page)


def test_only_the_antenna_that_changed_is_in_the_answer(web, owner):
    draft = create_draft(owner, large_g12("LARGE"), Message("Created"))
    drawn = " ".join(re.findall('data-digest="(.*?)"', web.get(draft.get_absolute_url()).text))
    page = save(web, draft, {"ANTENNA-2.t_azm_max_e": "121"}, drawn=drawn)
    left_out = re.findall(r'id="part-(ANTENNA-\d)" data-unchanged', page.text)
    assert left_out == ["ANTENNA-1", "ANTENNA-3"]
    assert (page.text.count('<input type="text"'), page.text.count('value="121"')) == (1, 1)


def test_typed_markup_stays_text_in_its_field(web, draft):
    page = save(web, draft, {"t_site_name": '"><b>'})
    assert 'value="&quot;&gt;&lt;b&gt;"' in page.text


@pytest.mark.parametrize("separator", ["\t", " ", "; ", ",", ", "])
def test_a_pasted_row_fills_the_grid_and_the_maximum_follows(web, draft, separator):
    page = save(web, draft, {f"{HEIGHT}000": separator.join(map(str, range(36)))})
    assert fresh(draft).notice.get(f"{HEIGHT}350") == "35"
    assert "t_eff_hgtmax=+35" in page.text


def test_a_pasted_row_that_is_too_long_changes_no_other_cell(web, draft):
    page = save(web, draft, {f"{HEIGHT}340": "1 2 3"})
    assert "These 3 values do not fit" in text_of(page)
    assert fresh(draft).notice.get(f"{HEIGHT}350") == draft.notice.get(f"{HEIGHT}350")


def test_a_whole_stale_form_changes_only_what_its_user_changed(web, teammate, draft):
    change(teammate, draft, {"t_site_name": "THEIRS"})
    whole = draft.notice.flattened() | {"version": 1, "t_remarks": "mine"}
    assert web.post(draft.get_absolute_url(), whole).status_code == 302
    assert (fresh(draft).site, fresh(draft).notice.get("t_remarks")) == ("THEIRS", "mine")


def test_a_write_from_an_old_version_is_refused_by_the_update_itself(owner, teammate, draft):
    change(teammate, draft, {"t_site_name": "THEIRS"})
    with pytest.raises(ChangedMeanwhileError):
        store_draft(owner, draft, draft.notice)


def test_what_is_left_to_do_comes_in_the_order_of_the_form(web, owner):
    blank = ["ANTENNA-1.RX_STATION-1.t_radius", "ANTENNA-1.t_polar", "t_site_name"]
    draft = example(owner, "G12", **dict.fromkeys(blank, ""))
    to_do = web.get(draft.get_absolute_url()).context["to_do"]
    assert [finding.path for finding in to_do] == blank[::-1]
