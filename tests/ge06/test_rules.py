from datetime import date, timedelta

import pytest

from notices.ge06 import check_notice, reference
from notices.ge06.allocation import primary_row

from .support import ON, check, draft, summary

SECONDARY = {"t_freq_assgn": "620", "t_prov": "RR11.17"}
AERONAUTICAL = {"t_zone_id": "IRN", "t_stn_cls": "FA"}


@pytest.mark.parametrize(
    ("notice_type", "changes", "findings"),
    [
        ("G11", {"t_is_resub": "yes"}, ["error required t_signed_commitment"]),
        (
            "G13",
            {"t_is_resub": "yes", "t_signed_commitment": "no"},
            ["error commitment t_signed_commitment"],
        ),
        ("G13", {"t_d_expiry": "2027-01-31"}, ["warning expiry t_d_expiry"]),
        ("G14", {"t_d_inuse": "2040-01-01"}, []),
        ("G14", {"t_d_inuse": ""}, ["warning coordinated-without-date t_d_inuse"]),
        ("G14", {"COORD.t_adm": "F SUI"}, ["warning coordinated-with-self t_adm"]),
        ("G14", {"t_emi_cls": "J3E"}, ["error required t_freq_carr"]),
        ("G14", {"t_nat_srv": "ZZ"}, ["warning nature-unlisted t_nat_srv"]),
        ("G14", {"t_system_type": "NV"}, ["error system-type-count t_system_type"]),
        ("G14", {"t_system_type": "NV RA2"}, ["error system-type t_system_type"]),
        ("G14", {"t_freq_assgn": "223"}, ["warning band-edge t_freq_assgn"]),
        ("G14", {"t_freq_assgn": "222.99375"}, []),
        (
            "G14",
            SECONDARY | {"t_zone_id": "EGY"},
            ["warning later-allocation t_freq_assgn", "warning typical-under-9-21 t_notice_type"],
        ),
        ("G14", AERONAUTICAL | {"ANTENNA-1.t_pwr_dbw": ""}, []),
        ("G14", AERONAUTICAL | {"ANTENNA-1.t_pwr_ant": ""}, ["error required t_pwr_ant"]),
        (
            "G14",
            AERONAUTICAL | {"ANTENNA-1.t_pwr_dbw": "", "ANTENNA-1.t_gain_max": ""},
            ["error required t_pwr_dbw"],
        ),
        ("G12", {"t_stn_cls": "FC"}, []),
        ("G12", {"t_stn_cls": "FC", "t_station_id": ""}, ["warning unidentified t_call_sign"]),
        ("G12", {"ANTENNA-1.t_polar": "H"}, ["error required ANT_DIAGR_H"]),
        ("G12", {"ANTENNA-1.t_polar": "CR"}, []),
        (
            "G12",
            {"ANTENNA-1.ANT_DIAGR_V.t_attn@azm120": "1"},
            ["warning not-normalised ANT_DIAGR_V"],
        ),
        ("G12", {"ANTENNA-1.t_eff_hgtmax": "10"}, ["error above-maximum t_eff_hgtmax"]),
        ("G11", {"ANTENNA-1.t_eff_hgtmax": "900"}, ["warning below-maximum t_eff_hgtmax"]),
        ("G13", {"ANTENNA-1.TX_STATION-1.t_radius": "0"}, ["warning zero-radius t_radius"]),
    ],
)
def test_a_rule_between_items_gives_one_finding(notice_type, changes, findings):
    administration = changes.get("t_zone_id", "SUI")
    checked = check_notice(
        draft(notice_type, changes), administration=administration, on=ON, typed=True
    )
    assert summary(checked) == findings


@pytest.mark.parametrize("notice_type", ["G11", "G12", "G13"])
@pytest.mark.parametrize(
    ("in_use", "earliest"), [("2027-05-31", date(2027, 2, 28)), ("2027-01-15", date(2026, 10, 15))]
)
def test_article_5_opens_three_calendar_months_before_the_date_of_use(
    notice_type, in_use, earliest
):
    notice = draft(notice_type, {"t_d_inuse": in_use})
    assert check(notice, on=earliest).findings == []
    assert summary(check(notice, on=earliest - timedelta(1))) == ["error too-early t_d_inuse"]


@pytest.mark.parametrize(
    ("megahertz", "station_class", "area", "row"),
    [
        (174, "FX", "IRN", 1),
        (223, "FB", "SUI", 2),
        (223.001, "FB", "SUI", None),
        (230, "ML", "F", 3),
        (223, "AL", "JOR", 4),
        (470, "FA", "IRN", 5),
        (610, "RN", "IRN", 6),
        (645, "AM", "UKR", 7),
        (789.999, "FX", "SUI", None),
        (790, "FX", "SUI", 8),
        (694, "MS", "NMB", 9),
        (694, "FL", "SUI", None),
    ],
)
def test_table_1_includes_the_edges_of_its_bands(megahertz, station_class, area, row):
    found = primary_row(megahertz, station_class, (area,))
    assert (found and found.number) == row


def test_the_region_1_rows_cover_the_planning_area_except_iran():
    areas = {area["symbol"] for area in reference.in_planning_area(reference.AREAS)}
    assert {area for area in areas if primary_row(800, "FX", (area,)).number == 8} == areas - {
        "IRN"
    }
    assert "MNG" not in areas


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"ANTENNA-1.t_gain_max": ""},
            "“Maximum gain (dBd)” is missing. It is required because the antenna is directional.",
        ),
        (
            {"t_is_pub_req": "TRUE"},
            "“Publication requested” must not be notified, because the notice falls under "
            "Article 5.",
        ),
        ({"ANTENNA-1.ANT_HGT.t_eff_hgt@azm090": ""}, "“Effective heights” has no value at 90°."),
        ({"t_site_nmae": "X"}, "t_site_nmae is not part of the format. Did you mean t_site_name?"),
    ],
)
def test_a_message_says_what_is_wrong_and_why(changes, message):
    assert [str(finding.message) for finding in check(draft("G11", changes)).findings] == [message]
