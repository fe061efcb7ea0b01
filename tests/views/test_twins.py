import re
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from notices.content.follow_ups import FollowUp
from notices.ge06.bands import BANDS
from notices.ge06.messages import ExplainedError, Message
from notices.models import Draft
from notices.operations.drafts import checker, create_draft
from notices.operations.follow_ups import notices_with, start_follow_up, twins_of
from notices.operations.references import next_reference
from tests.helpers import change, example, example_notice, export, fresh, text_of

POWER = {"ANTENNA-1.t_pwr_dbw": "-7", "ANTENNA-1.t_pwr_dens": "-74"}
IN_TWO_BANDS = {"t_freq_assgn": "796", "t_bdwdth_cde": "10 MHz"}


def g13_for(member, **values):
    return start_follow_up(member, example(member, "G12", **values), "receive")


def findings(member, draft):
    return checker(member)(draft.notice).findings


def offered(member, draft):
    checked, twin_count = checker(member)(draft.notice), len(twins_of(member, draft))
    return FollowUp.twins_for(checked, twin_count)


@pytest.mark.parametrize("band", [b for b in BANDS.values() if b.mobile], ids=lambda b: b.name)
def test_in_each_band_a_g13_lacks_only_the_power_of_the_mobiles(owner, band):
    block = band.blocks()[0]
    values = block.as_values() | {"band": band.name}
    g13 = g13_for(owner, **values)
    assert {f.key for f in findings(owner, g13)} - {"t_pwr_dens"} == {"t_pwr_dbw"}
    assert findings(owner, change(owner, g13, POWER).draft) == []
    assert g13.frequency == float(band.mobile.lowest + (block.highest - block.lowest) / 2)
    assert g13.notice.get("band") == band.name


def test_a_chosen_category_passes_only_where_the_same_footnote_covers_the_mobiles(owner):
    chosen = {"t_ctry": "ARS", "band": "Band 71", "category": "PRIMARY", "category_reason": "RR"}
    assert g13_for(owner, t_freq_assgn="622", **chosen).notice.get("category") == "PRIMARY"
    assert g13_for(owner, t_freq_assgn="649.5", **chosen).notice.get("category") == ""


def test_bands_that_agree_need_no_question(web, owner, draft):
    web.post(owner.url("follow", draft.pk), {"as": "receive", "ask": "1"})
    (g13,) = twins_of(owner, draft)
    assert (g13.frequency, g13.site, g13.reference) == (847, draft.site, "EXAMPLE-G12-RX")
    assert "844.5–849.5 MHz is the paired block in Band 20, n20." in str(g13.revisions.get())


def test_bands_that_differ_are_asked_for_and_the_answer_is_kept_with_both(web, owner):
    g12 = example(owner, "G12", **IN_TWO_BANDS)
    page = text_of(web.post(owner.url("follow", g12.pk), {"as": "receive", "ask": "1"}))
    assert "Band 20: mobiles on 832–842 MHz Band 28: mobiles on 736–746 MHz" in page
    assert twins_of(owner, g12) == []
    web.post(owner.url("follow", g12.pk), {"as": "receive", "band": "Band 28"})
    (g13,) = twins_of(owner, g12)
    assert g13.frequency == 741
    assert g13.notice.get("band") == fresh(g12).notice.get("band") == "Band 28"


def test_a_post_that_cannot_be_asked_ends_in_a_draft_without_a_frequency(web, owner):
    g12 = example(owner, "G12", **IN_TWO_BANDS)
    response = web.post(owner.url("follow", g12.pk), {"as": "receive"})
    (g13,) = twins_of(owner, g12)
    assert (response.url, g13.frequency) == (g13.get_absolute_url(), None)


def test_the_answer_leaves_an_exported_g12_as_it_was(owner):
    g12 = example(owner, "G12", **IN_TWO_BANDS)
    export(owner, g12)
    assert start_follow_up(owner, fresh(g12), "receive", "Band 20").frequency == 837
    assert fresh(g12).document == g12.document


def test_a_band_that_does_not_hold_the_block_is_refused(owner, draft):
    with pytest.raises(ExplainedError, match="Band 71"):
        start_follow_up(owner, draft, "receive", "Band 71")


@pytest.mark.parametrize(
    "values", [{"t_freq_assgn": "743"}, {"t_freq_assgn": "755.5", "band": "Band 67"}]
)
def test_a_band_without_an_uplink_offers_no_g13(owner, values):
    assert offered(owner, example(owner, "G12", **values)) == []


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (("FB", "200", "NV RA1", "CV"), ["ML", "", "NV RA2", "CV"]),
        (("FP", "806", "NB", "CP PX"), ["MS", "", "NB", "CP"]),
        (("FD", "806", "NB", "OT"), ["MA", "", "NB", "OT"]),
        (("AL", "806", "AA8", "RT"), ["AM", "", "AA8", "RT"]),
        (("AL", "806", "BD", "OT"), ["AM", "", "", "OT"]),
    ],
)
def test_other_stations_give_the_codes_of_their_mobiles_and_no_frequency(owner, given, expected):
    keys = ("t_stn_cls", "t_freq_assgn", "t_system_type", "t_nat_srv")
    g13 = g13_for(owner, **dict(zip(keys, given, strict=True)))
    assert [g13.notice.get(key) for key in keys] == expected


def test_sectors_give_their_highest_antenna_and_each_area_once(owner):
    notice = example_notice("G12")
    for height, radius in [("42", "8 km"), ("35", "12")]:
        sector = notice.add("ANTENNA")
        sector.values = notice.children[0].values | {"t_hgt_agl": height, "t_bmwdth": height}
        area = notice.find("ANTENNA-1.RX_STATION-1").values
        sector.add("RX_STATION").values = area | {"t_radius": radius}
    g13 = start_follow_up(owner, create_draft(owner, notice, Message("Created")), "receive")
    assert (g13.notice.get("t_hgt_agl"), g13.notice.get("t_bmwdth")) == ("42", "42")
    assert [area.get("t_radius") for area in g13.notice.find("ANTENNA-1").children] == ["8", "12"]
    assert "antenna 2 of 3" in str(g13.revisions.get())


def test_what_was_agreed_for_the_g12_does_not_pass_to_its_g13(owner):
    agreed = {"t_d_expiry": "2040-01-01", "t_remarks_conds_met": "TRUE", "COORD.t_adm": "F"}
    g13 = g13_for(owner, **agreed)
    assert not g13.notice.flattened().keys() & {*agreed, "t_plan_adm_ref_id"}
    assert g13.provision == "RR11.9"
    assert g13_for(owner, t_prov="GE06-4.2").provision == "GE06-4.2"


def test_a_twin_does_not_disturb_the_numbering(owner):
    old = example(owner, "G12", t_adm_ref_id="OLD-001")
    assert g13_for(owner, t_adm_ref_id="BERN-007").reference == "BERN-007-RX"
    start_follow_up(owner, old, "receive")
    assert next_reference(owner.administration) == "BERN-008"
    assert next_reference(owner.administration, "BERN-007-RX") == "BERN-008"


def test_a_reference_that_is_too_long_or_taken_gives_way_to_the_next_number(owner):
    assert g13_for(owner, t_adm_ref_id="A-LONG-NAME-000001").reference == "A-LONG-NAME-000002"
    example(owner, "G13", t_adm_ref_id="BERN-007-RX")
    assert g13_for(owner, t_adm_ref_id="BERN-007").reference == "BERN-008"


def test_twins_find_each_other_in_one_query_and_share_no_chain(owner, draft):
    g13 = start_follow_up(owner, draft, "receive")
    with CaptureQueriesContext(connection) as queries:
        assert [twin.get_absolute_url() for twin in twins_of(owner, g13)] == [
            f"/SUI/drafts/{draft.pk}/"
        ]
    assert len(queries) == 1
    assert (twins_of(owner, draft), list(notices_with(owner, draft))) == ([g13], [draft])


def test_a_twin_is_made_once_unless_it_was_deleted(owner, draft):
    g13 = change(owner, start_follow_up(owner, draft, "receive"), POWER).draft
    export(owner, g13)
    assert (offered(owner, draft), start_follow_up(owner, draft, "receive")) == ([], g13)
    Draft.objects.filter(pk=g13.pk).update(is_deleted=True)
    assert offered(owner, draft) == [FollowUp.RECEIVE]


def test_a_reverse_link_swaps_the_sites_and_lacks_only_what_belongs_to_its_end(owner):
    g11 = example(owner, "G11")
    reverse = start_follow_up(owner, g11, "reverse")
    there, back, receiver = g11.notice, reverse.notice, "ANTENNA-1.RX_STATION-1."
    for key in ("t_site_name", "t_ctry", "t_long", "t_lat"):
        assert back.get(key) == there.get(receiver + key) != ""
        assert back.get(receiver + key) == there.get(key)
    # The meridians converge, so it is not the forward azimuth plus 180°.
    assert (back.get("ANTENNA-1.t_azm_max_e"), reverse.reference) == ("332.2", "EXAMPLE-G11-REV")
    lacking = {"t_freq_assgn", "t_site_alt", "t_hgt_agl", "ANT_HGT"}
    assert {finding.key for finding in findings(owner, reverse)} == lacking
    assert (offered(owner, reverse), start_follow_up(owner, reverse, "reverse")) == ([], g11)


def test_each_receiving_point_gets_one_reverse_link(owner):
    notice = example_notice("G11")
    second = notice.find("ANTENNA-1.RX_STATION-1").values | {"t_site_name": "TAL", "t_lat": "46.7"}
    notice.find("ANTENNA-1").add("RX_STATION").values = second
    g11 = create_draft(owner, notice, Message("Created"))
    first = start_follow_up(owner, g11, "reverse")
    change(owner, first, {"t_lat": "46.75"})
    assert start_follow_up(owner, g11, "reverse") == first
    assert [(twin.site, twin.reference) for twin in twins_of(owner, g11)] == [
        ("SEEBLICK", "EXAMPLE-G11-REV"),
        ("TAL", "EXAMPLE-G11-REV2"),
    ]


def test_a_polygon_has_no_reverse_link(owner):
    g11 = example(owner, "G11", **{"ANTENNA-1.RX_STATION-1.t_geo_type": "MULTIPOINT"})
    assert offered(owner, g11) == []


@pytest.mark.parametrize("query", ["id={g12}", "id={g13}", "all=1&notice_type=G12&state=draft"])
def test_one_click_adds_the_twin_to_an_export(web, owner, draft, query):
    g13 = change(owner, start_follow_up(owner, draft, "receive"), POWER).draft
    page = web.get("/SUI/export/?" + query.format(g12=draft.pk, g13=g13.pk))
    url = "/SUI/export/" + unescape(re.search(r'href="([^"]*)">Add it to', page.text)[1])
    page = web.get(url)
    assert "not selected" not in text_of(page)
    web.post(url, {"seen": page.context["seen"]})
    assert fresh(draft).entries.get().submission == fresh(g13).entries.get().submission
    assert (fresh(draft).is_frozen, fresh(g13).is_frozen) == (True, True)
