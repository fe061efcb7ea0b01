from decimal import Decimal

import pytest

from notices.radio.channels import CHANNELS, describe, overlapped


@pytest.mark.parametrize(
    ("megahertz", "hertz", "expected"),
    [
        ("474", 8_000_000, "DVB-T channel 21 (UHF 8 MHz raster)"),
        ("477.9", 200_000, "DVB-T channel 21 (UHF 8 MHz raster)"),
        ("477.900001", 200_000, "DVB-T channels 21, 22 (UHF 8 MHz raster)"),
        ("490", 40_000_000, "DVB-T channels 21\N{EN DASH}25 (UHF 8 MHz raster)"),
        (
            "181.5",
            12_500,
            "DVB-T channel 6 (VHF 7 MHz raster); DVB-T channel 6 (VHF 8 MHz raster); "
            "T-DAB block 6A",
        ),
        (
            "175.784",
            176_000,
            "DVB-T channel 5 (VHF 7 MHz raster); DVB-T channel 6 (VHF 8 MHz raster)",
        ),
        (
            "175.784",
            177_000,
            "DVB-T channel 5 (VHF 7 MHz raster); DVB-T channel 6 (VHF 8 MHz raster); "
            "T-DAB blocks 5A, 5B",
        ),
        ("300", 12_500, "no DVB-T channel and no T-DAB block"),
    ],
)
def test_an_emission_overlaps_the_channels_with_which_it_shares_more_than_an_edge(
    megahertz, hertz, expected
):
    assert str(describe(overlapped(Decimal(megahertz), Decimal(hertz)))) == f"Overlaps {expected}."


def test_uhf_channels_21_to_69_follow_their_formula():
    found = [(c.name, c.from_mhz, c.to_mhz) for c in CHANNELS if c.raster == "UHF 8 MHz"]
    assert found == [(str(n), 302 + 8 * n, 310 + 8 * n) for n in range(21, 70)]
