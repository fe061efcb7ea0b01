from datetime import date

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from notices.ge06 import check_notice
from notices.ge06.messages import ExplainedError
from notices.radio.pattern_offers import offers
from notices.radio.patterns import read_pattern
from tests.helpers import example_notice

HEADER = "NAME Made up\nFREQUENCY 800\nGAIN 12.5 dBd"


def slopes(angle):
    """Falls by 0.1 dB a degree clockwise and by 0.2 dB the other way."""
    return min(angle % 360 / 10, -angle % 360 / 5)


def text(shape=slopes, angles=range(360), header=HEADER):
    rows = "".join(f"{angle} {shape(angle):.2f}\n" for angle in angles)
    return f"{header}\nHORIZONTAL {len(angles)}\n{rows}VERTICAL 2\n0 7\n180 9\n"


def pattern(*args, **options):
    return read_pattern(text(*args, **options).encode())


def said(messages):
    return " ".join(map(str, messages))


def advice_for(made, notice):
    checked = check_notice(notice, administration="SUI", on=date(2026, 12, 1), typed=True)
    antenna = checked.root if checked.values["t_notice_type"] == "G13" else None
    return offers(made, antenna or checked.root.named("ANTENNA")[0], checked)


def base_station(**antenna):
    return example_notice("G12", **{f"ANTENNA-1.{key}": value for key, value in antenna.items()})


def offered(advice):
    return [(offer.path.removeprefix("ANTENNA-1."), offer.values[0][1]) for offer in advice.offers]


AT_120 = [f"{slopes(azimuth - 120):.1f}" for azimuth in range(0, 360, 10)]


def test_the_cut_is_turned_clockwise_to_the_azimuth():
    assert pattern().attenuations(120)[10:15] == ["4.0", "2.0", "0.0", "1.0", "2.0"]


def test_the_header_is_read_and_the_beamwidth_measured_unless_it_is_stated():
    made = pattern()
    assert (made.name, made.frequency, made.gain, made.gain_unit) == ("Made up", 800, 12.5, "dBd")
    assert made.beamwidth == 45
    assert pattern(header="H_WIDTH 65").beamwidth == 65
    assert pattern(header="FREQUENCY 0,8 GHz").frequency == 800


@pytest.mark.parametrize(
    "content",
    [
        text().encode("utf-16"),
        text().encode("utf-8-sig"),
        text().replace("\n", "\r").lower().encode(),
        text().replace("\n", " \r\n\r\n").replace(" ", "\t").replace(".", ",").encode(),
        text(header=HEADER + "\nCOMMENT 4° à gauche").encode("cp1252"),
        text(angles=range(-180, 181)).encode(),
        text(angles=range(0, 361, 15)).encode(),
        text(lambda angle: slopes(angle) + 1.5).encode(),
        text(lambda angle: -slopes(angle)).encode(),
        text(lambda angle: slopes(angle - 32)).encode(),
    ],
    ids=range(10),
)
def test_other_ways_to_write_a_pattern_give_the_same_values(content):
    made = read_pattern(content)
    assert (made.attenuations(120), made.gain, made.gain_unit) == (AT_120, 12.5, "dBd")


@pytest.mark.parametrize(
    ("shape", "peak"),
    [
        (lambda angle: max(0, slopes(angle) - 1), 0),
        (lambda angle: max(0, slopes(angle - 90) - 2), 95),
        (lambda angle: 0.1 if angle == 334 else 0.4, 0),
    ],
)
def test_a_flat_top_keeps_the_files_axis_or_else_is_aimed_by_its_middle(shape, peak):
    assert pattern(shape).peak == peak


def test_values_are_normalised_between_steps_and_capped():
    assert pattern().attenuations(5)[:3] == ["0.5", "0.0", "1.0"]
    assert pattern(lambda angle: slopes(angle) * 10).attenuations(0)[24] == "99.9"


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ({"shape": lambda angle: slopes(angle) + 2}, "least value is 2 dB"),
        ({"shape": lambda angle: slopes(angle - 32)}, "lies at 32°"),
        ({"shape": lambda angle: -slopes(angle)}, "negative"),
        ({"header": "GAIN 12"}, "dBi or dBd"),
        ({"header": "\nGAIN 12 / 14 dBi"}, "Line 2, “GAIN 12 / 14 dBi”"),
    ],
)
def test_what_is_unusual_is_noted(options, note):
    assert note in said(pattern(**options).notes)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "The file is empty"),
        (" " * 1_000_001, "larger than 1 MB"),
        (text().replace("\n2 0.20", "\n2 nan"), "Line 7, “2 nan”: It must be an angle"),
        (text().replace("\n2 0.20", "\n400 1"), "Line 7, “400 1”: The angle must"),
        (text().replace("\n2 0.20", "\n1 5"), "Line 7, “1 5”: This angle already"),
        (text().partition("\n100 ")[0], "Line 4, “HORIZONTAL 360”: The number of rows"),
        (text(angles=range(181)), "a gap of 180°"),
        (text(lambda angle: 12 - slopes(angle)), "both signs"),
        (text() * 2, "comes twice"),
    ],
    ids=range(9),
)
def test_a_faulty_file_is_refused_with_its_line_and_cause(content, cause):
    with pytest.raises(ExplainedError) as refusal:
        read_pattern(content.encode())
    assert cause in str(refusal.value.message)


SMALL = text(angles=range(0, 360, 30)).encode()
DAMAGED = st.builds(
    lambda at, length, put: SMALL[:at] + put + SMALL[at + length :],
    st.integers(0, len(SMALL)),
    st.integers(0, 5),
    st.binary(max_size=4) | st.text("0123456789-.,e \n", max_size=6).map(str.encode),
)


@seed(1)
@settings(max_examples=300, deadline=None, database=None)
@given(st.binary() | DAMAGED, st.floats(0, 359.9))
def test_any_bytes_give_a_usable_pattern_or_an_explanation(content, azimuth):
    try:
        values = read_pattern(content).attenuations(azimuth)
    except ExplainedError as refusal:
        values = str(refusal.message)
        assert values.endswith(".")
    else:
        assert len(values) == 36
        assert min(map(float, values)) == 0


@pytest.mark.parametrize(
    ("polarization", "grids"), [("H", "H"), ("V", "V"), ("M", "HV"), ("CR", "")]
)
def test_the_polarization_picks_the_diagrams_and_each_takes_the_horizontal_cut(polarization, grids):
    advice = advice_for(pattern(), base_station(t_polar=polarization))
    diagrams = [offer for offer in advice.offers if "DIAGR" in offer.path]
    assert [offer.path for offer in diagrams] == [f"ANTENNA-1.ANT_DIAGR_{grid}" for grid in grids]
    for offer in diagrams:
        assert [value for _path, value in offer.values[:36]] == AT_120
        assert ("both components" in str(offer.origin)) == (polarization == "M")


def test_accepted_offers_are_not_made_again():
    notice = base_station(t_polar="M")
    first = advice_for(pattern(), notice).offers
    for path, value in (pair for offer in first for pair in offer.values):
        notice.set(path, value)
    assert (len(first), advice_for(pattern(), notice).offers) == (4, [])


@pytest.mark.parametrize(
    ("stated", "expected"),
    [("12 dBd", ["12.0"]), ("12dBi", ["9.9"]), ("(dBi) 12", ["9.9"]), ("12", ["12.0", "9.9"])],
)
def test_the_gain_is_offered_over_a_dipole_once_for_each_reading(stated, expected):
    advice = advice_for(pattern(header=f"GAIN {stated}"), base_station())
    assert [value for key, value in offered(advice) if key == "t_gain_max"] == expected


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"t_azm_max_e": ""}, "waits for the azimuth"),
        ({"t_polar": ""}, "waits for the provision, directivity and polarization"),
        ({"t_ant_dir": "ND"}, "non-directional"),
    ],
)
def test_a_note_says_why_no_diagram_is_offered(change, reason):
    advice = advice_for(pattern(), base_station(**change))
    assert not any("DIAGR" in offer.path for offer in advice.offers)
    assert reason in said(note.message for note in advice.notes)


def test_a_receiving_station_takes_only_the_beamwidth_and_a_typical_one_only_the_gain():
    assert offered(advice_for(pattern(), example_notice("G13"))) == [("t_bmwdth", "45.0")]
    assert offered(advice_for(pattern(), example_notice("G14"))) == [("t_gain_max", "12.5")]


@pytest.mark.parametrize(("frequency", "noted"), [(851, False), (1845, True)])
def test_a_pattern_for_another_band_is_noted(frequency, noted):
    advice = advice_for(pattern(header=f"FREQUENCY {frequency}"), base_station())
    assert ("far from" in said(note.message for note in advice.notes)) == noted


def linear(full):
    rows = "".join(f"{a} {full * 10 ** (-slopes(a) / 20):.6f}\n" for a in range(360))
    return read_pattern(f"HORIZONTAL 360\n{rows}".encode())


@pytest.mark.parametrize("full", [1, 100])
def test_linear_values_are_offered_as_field_and_as_power(full):
    made = linear(full)
    assert "look linear" in said(made.notes)
    assert [each.attenuations(0)[18] for each in made.readings[:2]] == ["18.0", "9.0"]
    advice = advice_for(made, base_station(t_azm_max_e="120"))
    origins = said(offer.origin for offer in advice.offers if "DIAGR" in offer.path)
    assert "relative field" in origins
    assert "relative power" in origins


@pytest.mark.parametrize("sign", [1, -1])
def test_a_ripple_of_1_db_is_not_taken_for_linear_values(sign):
    made = pattern(lambda angle: sign * slopes(angle) / 24)
    assert (made.other_readings, made.attenuations(0)[24]) == ((), "1.0")
