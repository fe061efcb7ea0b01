import json

import numpy as np
import pytest

from notices.commandline.runner import run
from tests.radio.terrain_files import VOID, flat, hgt


@pytest.fixture
def heights(tmp_path, capsys):
    """Runs the command on a step: 100 m, and 150 m north of 55°31′."""
    step = hgt("N55W003", lambda north, east: flat(100)(north, east) + 50 * (north > 55.517))
    (tmp_path / "N55W003.hgt").write_bytes(step)

    def heights(*options):
        site = ["--lat", "55.5", "--long", "-2.5", "--height", "30", "--terrain", str(tmp_path)]
        return run("heights", [*site, *options]), *capsys.readouterr()

    return heights


def make_void(folder, rows, columns):
    tile = np.full((1201, 1201), 100, ">i2")
    tile[rows, columns] = VOID
    (folder / "N55W003.hgt").write_bytes(tile.tobytes())


@pytest.mark.parametrize("longitude", ["-2.5", "-2,5", "-0023000", "-2°30'", "2 30 00 W"])
def test_json_has_the_altitude_and_36_heights_however_the_site_is_typed(heights, longitude):
    status, out, _ = heights("--long", longitude, "--format", "json")
    result = json.loads(out)
    assert (status, list(result), result["site_alt"]) == (0, ["site_alt", "heights"], 100)
    assert (len(result["heights"]), result["heights"][::9]) == (36, [-20, 30, 30, 30])


def test_text_is_a_section_of_a_notice_file_and_notices_go_to_standard_error(heights, tmp_path):
    (tmp_path / "notes.txt").touch()
    status, out, err = heights()
    lines = out.splitlines()
    assert (status, len(lines), lines[-1]) == (0, 38, "</ANT_HGT>")
    assert lines[:2] == ["<ANT_HGT>", "t_eff_hgt@azm000=-20"]
    assert lines[19] == "t_eff_hgt@azm180=+30"
    assert "Passed over: notes.txt" in err
    assert "Site altitude 100 m, maximum effective height 30 m" in err


def test_a_given_altitude_replaces_the_terrains_even_if_it_is_zero(heights):
    result = json.loads(heights("--site-alt", "0", "--format", "json")[1])
    assert (result["site_alt"], result["heights"][18]) == (0, -70)


def test_a_site_in_a_void_needs_its_altitude(heights, tmp_path):
    make_void(tmp_path, slice(595, 605), slice(595, 605))
    status, out, err = heights()
    assert (status, out) == (2, "")
    assert "--site-alt" in err
    assert heights("--site-alt", "100")[0] == 0


def test_a_refused_radial_exits_2_and_is_named(heights, tmp_path):
    make_void(tmp_path, slice(598, 603), slice(700, None))
    status, out, err = heights()
    assert (status, out) == (2, "")
    assert "radial at 90°." in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [(["--long", "-2.05"], ": N55W002."), (["--terrain", "nowhere"], "nowhere is not a folder")],
)
def test_missing_terrain_exits_2_and_is_named(heights, options, cause):
    status, out, err = heights(*options)
    assert (status, out) == (2, "")
    assert cause in err


def test_a_wrong_coordinate_is_refused_with_its_cause(heights, capsys):
    with pytest.raises(SystemExit, match="2"):
        heights("--lat", "2.5 W")
    assert "swapped" in capsys.readouterr().err
