from datetime import date, timedelta

import pytest
from geographiclib.geodesic import Geodesic

from notices.content.examples import example_drafts
from notices.ge06 import Category, check_notice
from notices.ge06.geography.borders import area_at
from notices.ge06.reference import ADMINISTRATIONS, AREAS, in_planning_area, own_areas
from notices.ge06.towns import towns
from notices.ge06.values.coordinates import degrees_of
from tests.ge06.support import ROOT

FOLDER, TODAY = ROOT / "examples", date(2026, 12, 1)
SYMBOLS = [row["symbol"] for row in in_planning_area(ADMINISTRATIONS)]


def position(section):
    return degrees_of(section.get("t_lat")), degrees_of(section.get("t_long"))


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_every_administration_gets_primary_examples_with_no_finding(symbol):
    for draft in example_drafts(FOLDER, symbol, TODAY):
        checked = check_notice(draft, administration=symbol, on=TODAY, typed=True)
        assert checked.findings == []
        assert checked.allocation.category is Category.PRIMARY
        assert checked.allocation.areas[0] in own_areas(symbol)
        assert "made-up" in draft.get("t_remarks")


@pytest.mark.parametrize("symbol", sorted(set(SYMBOLS) - {"PSE"}))  # its areas have no shape
def test_every_site_and_far_end_lies_inside_the_area(symbol):
    sections = [s for draft in example_drafts(FOLDER, symbol, TODAY) for _, s in draft.walk()]
    assert [area_at(*position(s)) for s in sections if s.get("t_lat")] == [symbol] * 6


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_the_link_points_at_its_receiver(symbol):
    link = example_drafts(FOLDER, symbol, TODAY)[0]
    line = Geodesic.WGS84.Inverse(*position(link), *position(link.find("ANTENNA-1.RX_STATION-1")))
    azimuth, beamwidth = (float(link.get(f"ANTENNA-1.{k}")) for k in ("t_azm_max_e", "t_bmwdth"))
    assert abs(line["azi1"] - azimuth) < beamwidth / 2


def test_the_g12_and_g13_are_one_lte_station_in_band_20():
    _, base, mobiles, _ = example_drafts(FOLDER, "KEN", TODAY)
    keys = ["t_freq_assgn", "t_stn_cls", "t_emi_cls", "t_bdwdth_cde", "t_system_type"]
    assert [base.get(key) for key in keys] == ["806", "FB", "G7W--", "10M0", "ND"]
    assert [mobiles.get(key) for key in keys] == ["847", "ML", "G7W--", "10M0", "ND"]
    assert position(base) == position(mobiles)


def test_the_examples_are_not_too_early_on_any_day_of_a_year():
    for day in (date(2024, 1, 1) + timedelta(days) for days in range(366)):
        link = example_drafts(FOLDER, "KEN", day)[0]
        assert check_notice(link, administration="KEN", on=day, typed=True).findings == []


def test_the_towns_cover_the_planning_area_largest_first():
    areas = {row["symbol"] for row in in_planning_area(AREAS)}
    assert {town.area for town in towns()} == areas - {"GCA", "XBY", "XSD"}
    populations = [town.population for town in towns()]
    assert populations == sorted(populations, reverse=True)
