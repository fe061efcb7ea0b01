import pytest

from notices.ge06 import Section, check_notice
from tests.ge06.support import ON, draft, example, findings_of

ANTENNA = "ANTENNA-1."


def warnings(notice, administration="SUI"):
    findings = check_notice(notice, administration=administration, on=ON, typed=True).findings
    assert not any(finding.is_error for finding in findings)
    return [f"{finding.code} {finding.key}" for finding in findings]


@pytest.mark.parametrize(
    ("notice_type", "changes", "expected"),
    [
        ("G12", {"t_lat": "48.85", "t_long": "2.35"}, "outside-area t_lat"),
        ("G12", {"t_lat": "48.85", "t_long": "2.35", "t_ctry": "F"}, "foreign-area t_ctry"),
        ("G11", {ANTENNA + "RX_STATION-1.t_ctry": "AUT"}, "outside-area t_lat"),
        ("G14", {"t_zone_id": "D"}, "foreign-area t_zone_id"),
        ("G12", {"t_freq_carr": "811.000001"}, "carrier-outside t_freq_carr"),
        ("G12", {"t_freq_carr": "811"}, None),
        ("G12", {ANTENNA + "t_gain_max_horizon": "15.1"}, "horizon-gain t_gain_max_horizon"),
        ("G12", {ANTENNA + "t_gain_max_horizon": "15"}, None),
        ("G12", {ANTENNA + "t_azm_max_e": "300"}, "diagram-disagrees ANT_DIAGR_V"),
        ("G12", {ANTENNA + "t_azm_max_e": "135"}, None),
        ("G12", {"t_call_sign": "HBA 32"}, "odd-call-sign t_call_sign"),
        ("G12", {"t_call_sign": "1234"}, "odd-call-sign t_call_sign"),
        ("G12", {"t_call_sign": "HBA32"}, None),
        ("G12", {"t_addr_code": "A?"}, "odd-address-code t_addr_code"),
        ("G12", {"t_nat_srv": "CP RC"}, "nature-of-other-class t_nat_srv"),
        ("G12", {"t_nat_srv": "AX"}, "nature-of-other-class t_nat_srv"),
        ("G12", {"t_nat_srv": "IM"}, None),
        ("G12", {"t_system_type": "NB"}, "imt-as-generic t_system_type"),
        ("G13", {"t_system_type": "NB"}, "imt-as-generic t_system_type"),
        ("G12", {"t_system_type": "NB", "t_emi_cls": "F3E"}, None),
        ("G12", {"t_system_type": "NB", "t_freq_assgn": "826"}, None),
        (
            "G12",
            {"t_system_type": "NB", "t_emi_cls": "F3E", "t_nat_srv": "IM"},
            "imt-as-generic t_system_type",
        ),
    ],
)
def test_an_unlikely_value_gets_one_warning_and_its_neighbour_none(notice_type, changes, expected):
    assert warnings(draft(notice_type, changes)) == ([expected] if expected else [])


@pytest.mark.parametrize(
    ("latitude", "longitude", "count"),
    [("48.85", "2.35", 0), ("-21.1", "55.5", 0), ("46.95", "7.45", 1)],
    ids=["Paris", "Réunion", "Bern"],
)
def test_a_typical_circle_may_lie_in_any_area_of_its_administration(latitude, longitude, count):
    circle = {"t_geo_type": "CIRCLE", "t_lat": latitude, "t_long": longitude, "t_radius": "5"}
    assert warnings(draft("G14", circle), "F") == ["outside-area t_lat"] * count


@pytest.mark.parametrize(
    ("corners", "cause"),
    [
        ([(0, 0), (0, 6), (6, 6), (6, 0)], None),
        ([(0, 0), (6, 6), (0, 6), (6, 0)], "crosses itself"),
        ([(0, 0), (0, 6), (6, 6), (0, 0)], "same corner twice"),
        ([(0, 0), (1, 2), (3, 6)], "no area"),
    ],
)
def test_a_polygon_must_enclose_something(corners, cause):
    notice = draft("G11")
    receiver = notice.find(ANTENNA + "RX_STATION-1")
    receiver.values = {"t_geo_type": "MULTIPOINT"}
    for north, east in corners:
        receiver.add("POINT").values = {"t_lat": f"+464{north}00", "t_long": f"+0073{east}00"}
    findings = check_notice(notice, administration="SUI", on=ON).findings
    assert [cause in str(finding.message) for finding in findings] == ([True] if cause else [])


def test_a_narrow_beam_between_two_steps_of_its_diagram_is_sound():
    notice = draft("G12", {ANTENNA + "t_azm_max_e": "355"})
    diagram = notice.find(ANTENNA + "ANT_DIAGR_V")
    diagram.values = dict.fromkeys(diagram.values, "30.0") | {"t_attn@azm000": "0.0"}
    assert warnings(notice) == []


@pytest.mark.parametrize("key", ["t_pwr_eiv", "t_gain_type"])
def test_an_isotropic_marker_in_a_g_notice_changes_nothing_and_says_so(key):
    checked = check_notice(draft("G12", {ANTENNA + key: "I"}), administration="SUI", on=ON)
    (finding,) = checked.findings
    assert (finding.severity, finding.key) == ("warning", key)
    assert "2.15 dB" in str(finding.message)
    assert checked.root.clean().get(ANTENNA + "t_pwr_dbw") == "+28.0"


@pytest.mark.parametrize(("megahertz", "is_overturned"), [("700", True), ("800", False)])
def test_a_later_allocation_is_raised_only_where_it_differs(megahertz, is_overturned):
    values = {"t_notice_type": "G12", "t_stn_cls": "AL", "t_ctry": "BUL", "t_freq_assgn": megahertz}
    checked = check_notice(Section("NOTICE", values), administration="BUL", on=ON, typed=True)
    assert ("later-allocation" in [f.code for f in checked.findings]) == is_overturned


def test_a_file_with_a_site_in_the_wrong_country_is_warned_of():
    assert findings_of(example("G13", "t_lat=+464200", "t_lat=+484200")) == [
        "warning outside-area t_lat"
    ]
