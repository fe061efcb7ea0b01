from datetime import date

import pytest

from notices.ge06 import Section, check_notice
from notices.radio.sums import advise
from tests.helpers import example_notice

WARNINGS = {"azimuth-disagrees", "power-disagrees", "density-disagrees"}
RECEIVER = "RX_STATION-1."
#: Due east along the equator, where a degree is 111.319 km.
EASTWARDS = {RECEIVER + "t_lat": "+000000", RECEIVER + "t_long": "+0103001"}
EQUATOR = {"t_lat": "+000000", "t_long": "+0100001"}


def draft(notice_type="G11", top=None, **antenna):
    values = {f"ANTENNA-1.{key}": text for key, text in antenna.items()}
    return example_notice(notice_type, **(top or {}), **values)


def checked(notice):
    return check_notice(notice, administration="SUI", on=date(2026, 12, 1), typed=True)


def offered(notice, key):
    return [o.values[0][1] for o in advise(checked(notice)).offers if o.path == f"ANTENNA-1.{key}"]


def warned(notice):
    return [f.key for f in checked(notice).findings if f.code in WARNINGS]


def notes(notice):
    return {note.path: str(note.message) for note in advise(checked(notice)).notes}


def with_section(notice, name, **values):
    notice.find("ANTENNA-1").children.append(Section(name, values, [], "9"))
    return notice


@pytest.mark.parametrize("notice_type", ["G11", "G12", "G13", "G14"])
def test_the_examples_get_no_warning(notice_type):
    assert warned(draft(notice_type)) == []


@pytest.mark.parametrize("values", [{}, {"t_notice_type": "G11"}])
def test_an_empty_draft_gets_no_advice(values):
    advice = advise(checked(Section("NOTICE", values)))
    assert (
        [offer.path for offer in advice.offers if offer.path != "t_addr_code"] == advice.notes == []
    )


def test_a_link_gives_its_azimuth_and_distance():
    notice = draft(top=EQUATOR, **EASTWARDS)
    assert offered(notice, "t_azm_max_e") == ["90.0"]
    assert notes(notice)["ANTENNA-1.RX_STATION-1.t_lat"].startswith("55.7 km")


def test_an_azimuth_just_west_of_north_is_offered_as_zero():
    ends = {RECEIVER + "t_lat": "+020000", RECEIVER + "t_long": "+0100000"}
    assert offered(draft(top=EQUATOR, **ends), "t_azm_max_e") == ["0.0"]


@pytest.mark.parametrize(
    "change",
    [
        {"t_azm_max_e": "90"},
        {"t_ant_dir": "ND"},
        {RECEIVER + "t_lat": "north"},
        {RECEIVER + "t_long": EQUATOR["t_long"]},
    ],
)
def test_no_azimuth_is_offered_if_it_is_there_of_no_use_or_unknown(change):
    notice = draft(top=EQUATOR, **EASTWARDS | change)
    assert offered(notice, "t_azm_max_e") == warned(notice) == []


@pytest.mark.parametrize(
    ("azimuth", "beamwidth", "warns"),
    [("111", "24", False), ("113", "24", True), ("270", "", True), ("140", "", False)],
)
def test_a_beam_that_clearly_misses_the_receiver_gets_a_warning(azimuth, beamwidth, warns):
    notice = draft(top=EQUATOR, **EASTWARDS, t_azm_max_e=azimuth, t_bmwdth=beamwidth)
    assert warned(notice) == ["t_azm_max_e"] * warns


@pytest.mark.parametrize(("seconds", "warns"), [("00", False), ("01", True)])
def test_a_short_link_in_whole_minutes_is_too_vague_for_a_warning(seconds, warns):
    ends = {RECEIVER + "t_lat": "+000000", RECEIVER + "t_long": f"+01001{seconds}"}
    notice = draft(top=EQUATOR | {"t_long": f"+01000{seconds}"}, **ends)
    assert warned(notice) == ["t_azm_max_e"] * warns


def test_each_receiver_is_offered_and_one_in_the_beam_is_enough():
    notice = draft(top=EQUATOR, **EASTWARDS, t_azm_max_e="175")
    with_section(notice, "RX_STATION", t_geo_type="POINT", t_lat="-003000", t_long="+0100001")
    assert offered(notice, "t_azm_max_e") == ["90.0", "180.0"]
    assert warned(notice) == []


@pytest.mark.parametrize(
    ("start", "end", "warns"), [("300", "100", False), ("0", "360", False), ("180", "20", True)]
)
def test_a_swept_sector_must_reach_a_receiver_and_needs_no_azimuth(start, end, warns):
    notice = draft(top=EQUATOR, **EASTWARDS, t_azm_max_e="")
    with_section(notice, "ROTATIONAL", t_azm_fr=start, t_azm_to=end)
    assert offered(notice, "t_azm_max_e") == []
    assert warned(notice) == ["t_azm_fr"] * warns


@pytest.mark.parametrize(("radius", "expected"), [("50", ["90.0"]), ("60", [])])
def test_a_circle_gives_an_azimuth_only_from_outside_and_never_a_warning(radius, expected):
    notice = draft(
        "G12", EQUATOR, **EASTWARDS, t_azm_max_e="270", **{RECEIVER + "t_radius": radius}
    )
    assert offered(notice, "t_azm_max_e") == expected
    assert warned(notice) == []


@pytest.mark.parametrize(
    ("power", "gain", "expected"),
    [("20 W", "10,5", ["+23.5"]), ("3", "16", []), ("", "16", []), ("90", "16", [])],
)
def test_radiated_power_is_offered_if_it_is_known_new_and_allowed(power, gain, expected):
    assert offered(draft(t_pwr_ant=power, t_gain_max=gain), "t_pwr_dbw") == expected


@pytest.mark.parametrize(
    ("typed", "warns"), [("22", False), ("22.1", True), ("9", False), ("8.9", True)]
)
def test_radiated_power_may_differ_by_losses_and_the_reference_antenna(typed, warns):
    assert warned(draft(t_pwr_dbw=typed, t_pwr_dens="")) == ["t_pwr_dbw"] * warns


@pytest.mark.parametrize(
    ("bandwidth", "expected"), [("1M00", "-41.0"), ("4K00", "-17.0"), ("100H", "-17.0")]
)
def test_density_is_averaged_over_at_least_4_khz(bandwidth, expected):
    assert offered(draft(top={"t_bdwdth_cde": bandwidth}), "t_pwr_dens") == [expected]


def test_no_density_is_offered_to_a_secondary_fixed_station():
    assert offered(draft(top={"category": "secondary"}, t_pwr_dens=""), "t_pwr_dens") == []


@pytest.mark.parametrize(
    ("density", "power_type", "warns"),
    [
        ("-46", "Y", False),
        ("-47", "Y", True),
        ("-47", "X", False),
        ("-15", "Y", False),
        ("-13", "Y", True),
        ("-13", "Z", False),
    ],
)
def test_only_an_impossible_density_gets_a_warning(density, power_type, warns):
    assert warned(draft(t_pwr_dens=density, t_pwr_xyz=power_type)) == ["t_pwr_dens"] * warns


def test_the_frequency_has_a_note_on_its_channel():
    assert notes(draft())["t_freq_assgn"] == "Overlaps DVB-T channel 65 (UHF 8 MHz raster)."


@pytest.mark.parametrize(
    ("emission", "density"),
    [("G7W", "-33.0"), ("F1D", "-33.0"), ("F3E", "-6.0"), ("A1D", "-6.0"), ("G2D", "-6.0")],
)
def test_only_a_digital_emission_without_a_carrier_is_offered_a_flat_spectrum(emission, density):
    notice = draft(top={"t_emi_cls": emission, "t_bdwdth_cde": "2M00"}, t_pwr_dbw="30")
    assert offered(notice, "t_pwr_dens") == [density]
