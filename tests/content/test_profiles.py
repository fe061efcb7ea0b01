import json
from datetime import date
from functools import partial

import pytest

from notices.content.defaults import defaults_of
from notices.content.profiles import BUILT_IN, Profile, keepable
from notices.ge06 import Section, check_notice
from tests.helpers import example_notice

check = partial(check_notice, administration="SUI", on=date(2026, 12, 21), typed=True)


def started(notice_type, **values):
    return Section("NOTICE", {"t_notice_type": notice_type, "t_action": "ADD", **values})


def own(values):
    return Profile("own-1", "Rural", "G12", values)


@pytest.mark.parametrize("profile", BUILT_IN.values(), ids=BUILT_IN)
def test_every_value_of_a_built_in_profile_is_taken_and_draws_no_finding(profile):
    notice = started(profile.notice_type, t_freq_assgn="806")
    filled = profile.fill(notice, check)
    assert len(filled) == len(profile.values)
    assert [finding for finding in check(notice).findings if finding.path in filled] == []


def test_a_system_type_that_would_be_an_error_in_vhf_is_left_out():
    notice = started("G12", t_freq_assgn="200", t_ctry="F")
    BUILT_IN["lte"].fill(notice, check)
    assert (notice.get("t_stn_cls"), notice.get("t_system_type")) == ("FB", "")


def test_every_antenna_and_area_is_filled_where_the_item_is_empty_and_applies():
    notice = started("G12")
    notice.add("ANTENNA").values.update(t_ant_dir="ND", t_pwr_dbw="wrong")
    notice.add("ANTENNA")
    values = {"t_ant_dir": "D", "t_bmwdth": "65", "t_pwr_dbw": "30", "RX_STATION.t_radius": "5"}
    own({f"ANTENNA.{path}": text for path, text in values.items()}).fill(notice, check)
    first, second = (antenna.flattened() for antenna in notice.named("ANTENNA"))
    radius = {"RX_STATION-1.t_radius": "5"}
    assert first == {"t_ant_dir": "ND", "t_pwr_dbw": "wrong"} | radius
    assert second == {"t_ant_dir": "D", "t_bmwdth": "65", "t_pwr_dbw": "30"} | radius


def test_a_notice_of_another_type_is_left_alone_and_one_without_a_type_takes_it():
    other, untyped = started("G11"), Section("NOTICE", {"t_action": "ADD"})
    assert BUILT_IN["lte"].fill(other, check) == []
    assert other == started("G11")
    BUILT_IN["lte"].fill(untyped, check)
    assert (untyped.get("t_notice_type"), untyped.get("ANTENNA-1.t_pwr_xyz")) == ("G12", "Y")


@pytest.mark.parametrize(
    ("frequency", "band"), [("", "Band 20"), ("806.0", "Band 20"), ("763", "")]
)
def test_a_band_goes_only_with_the_frequency_that_it_was_saved_with(frequency, band):
    notice = started("G12", t_freq_assgn=frequency)
    own({"band": "Band 20", "t_freq_assgn": "806"}).fill(notice, check)
    assert notice.get("band") == band


def test_a_profile_comes_back_from_json():
    profile = own({"ANTENNA.t_pwr_dbw": "1 kW"})
    assert Profile.from_json(json.loads(json.dumps(profile.to_json()))) == profile


@pytest.mark.parametrize("notice_type", ["G11", "G12", "G13", "G14"])
def test_nothing_that_names_or_places_one_station_can_be_kept(notice_type):
    notice = example_notice(notice_type, t_action="MODIFY", t_trg_adm_ref_id="OLD")
    paths = [value.path for value in keepable(check(notice))]
    assert "t_freq_assgn" in paths
    words = ["site", "t_lat", "t_long", "ctry", "eff_hgt", "ref_id", "trg", "t_prov", "t_action"]
    assert [path for path in paths if any(word in path for word in words)] == []


def test_a_value_in_which_the_antennas_differ_is_not_suggested():
    notice = started("G12")
    for power in ("30", "20"):
        notice.add("ANTENNA").values.update(t_pwr_dbw=power, t_polar="V", t_hgt_agl="30")
    assert {v.item.key: (v.text, v.is_suggested) for v in keepable(check(notice))} == {
        "t_pwr_dbw": ("30", False),
        "t_polar": ("V", True),
        "t_hgt_agl": ("30", False),
    }


def test_an_administration_with_two_home_areas_gets_neither():
    assert "t_ctry" not in defaults_of("G12", "PSE", "A")
