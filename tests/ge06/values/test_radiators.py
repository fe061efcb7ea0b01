import pytest

from notices.ge06 import convert, read_file, validate
from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_ITEMS
from tests.ge06.support import ON, draft, example


@pytest.mark.parametrize(
    "mark", ["e.i.r.p.", "e.i.r.p", "EIRP", "eirp", "(EIRP)", "p.i.r.e.", "PIRE", "ЭИИМ"]
)
@pytest.mark.parametrize("power", ["30", "30 dBW", "60dBm", "1 kW", "1000 W", "0 dBkW"])
def test_an_eirp_loses_the_gain_of_a_dipole(power, mark):
    assert read_item(KNOWN_ITEMS["t_pwr_dbw"], f"{power} {mark}", typed=True) == ("+27.9", [])


@pytest.mark.parametrize("mark", ["e.r.p.", "ERP", "p.a.r.", "PAR", "par", "PRA", "ЭИМ"])
def test_an_erp_stays_as_it_is(mark):
    assert read_item(KNOWN_ITEMS["t_pwr_dbw"], f"1 kW {mark}", typed=True) == ("+30.0", [])


@pytest.mark.parametrize(
    ("key", "typed", "written"),
    [
        ("t_gain_max", "18DBI", "15.9"),
        ("t_gain_max", "18 dB", "18.0"),
        ("t_gain_max_horizon", "0 dBi", "-2.2"),
        ("t_pwr_dens", "-10 dBm/Hz e.i.r.p.", "-42.2"),
    ],
)
def test_gains_and_densities_refer_to_a_dipole(key, typed, written):
    assert read_item(KNOWN_ITEMS[key], typed, typed=True) == (written, [])


def test_no_hint_is_made_from_a_converted_figure():
    [flaw] = read_item(KNOWN_ITEMS["t_pwr_dbw"], "250 EIRP", typed=True)[1]
    assert str(flaw.message).endswith("It must be from -99.9 to +99.9 dBW.")


def test_dbi_in_a_notice_file_is_an_error_that_conversion_repairs_and_explains():
    gain = draft("G11").get("ANTENNA-1.t_gain_max")
    content = example("G11", f"t_gain_max={gain}", "t_gain_max=18 dBi")
    assert not validate(content, on=ON).is_valid
    converted, report = convert(content, on=ON)
    assert read_file(converted)[0][0].get("ANTENNA-1.t_gain_max") == "15.9"
    [repair] = [finding for finding in report.findings if finding.code == "form"]
    assert "dBi less 2.15 dB gives dBd" in str(repair.message)
