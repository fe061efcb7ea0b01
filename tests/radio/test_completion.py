from datetime import date
from functools import partial

import pytest

from notices.content import site_names
from notices.content.answers import Answers
from notices.content.causes import causes_in, column_of
from notices.ge06 import check_notice
from notices.radio.advice import advise
from notices.radio.completion import Completion
from notices.radio.gaps import GapFiller
from notices.radio.terrain import Terrain, folder_sources
from tests.helpers import example_notice, level_tile
from tests.missing import LONG_NAME, POWER, lacking

check = partial(check_notice, administration="SUI", on=date(2026, 9, 1), typed=True)


def completion(sources=(), **answers):
    filler = GapFiller(check, partial(advise, administration="SUI"), lambda: Terrain(sources))
    return Completion(Answers(**answers), filler)


@pytest.fixture
def terrain(tmp_path):
    (tmp_path / "N46E007.hgt").write_bytes(level_tile(500))
    (tmp_path / "N46E008.hgt").write_bytes(level_tile(700))
    return completion(folder_sources(tmp_path)[0], offers=("terrain",))


@pytest.mark.parametrize(
    ("name", "short"),
    [
        ("A" * 40, "A" * 30),
        ("A" * 25 + " BCDE FG", "A" * 25 + " BCDE"),
        ("SAINT-REMY-DE-PROVENCE-LES-ALPILLES", "SAINT-REMY-DE-PROVENCE-LES"),
        ("-" + "A" * 40, "-" + "A" * 29),
    ],
)
def test_a_name_is_cut_after_the_last_word_that_fits(name, short):
    assert site_names.shortened(name) == short


def test_a_name_that_grows_in_latin_letters_is_shortened_too():
    notice = example_notice("G12", t_site_name="ЩУЧЬЕ ОЗЕРО ЩЁЛКОВСКОЕ ШОССЕ")
    completion(offers=("transliterate",)).correct(notice)
    assert notice.get("t_site_name").startswith("SHCHUCH")
    assert column_of(notice, check(notice)) == ""


def test_a_name_is_mended_only_as_was_accepted():
    notice = example_notice("G12", t_site_name=LONG_NAME)
    assert completion(offers=("transliterate", "density")).correct(notice) == []
    assert notice.get("t_site_name") == LONG_NAME


def test_an_unknown_key_puts_none_of_its_text_into_the_causes():
    notice = example_notice("G12", **{"t_odd: key": "1"})
    assert [cause.path for cause in causes_in("G12", column_of(notice, check(notice)))] == [""]


def test_a_value_for_all_replaces_nothing_and_fills_nothing_optional():
    notice = example_notice("G12")
    values = (("G12", "ANTENNA.t_pwr_dbw", "1"), ("G12", "t_d_expiry", "2040-01-01"))
    assert completion(values=values).complete(notice) == []
    assert notice == example_notice("G12")


def test_an_older_value_serves_where_the_newer_one_is_an_error():
    older, newer = (Answers((("G12", "t_system_type", text),)) for text in ("ND", "ND XA"))
    notice = example_notice("G12", t_system_type="")
    completion(values=older.followed_by(newer).values).complete(notice)
    assert notice.get("t_system_type") == "ND"


def test_a_stations_own_power_and_gain_come_before_a_value_for_all():
    notice = example_notice(
        "G12", **{POWER: "", "ANTENNA-1.t_pwr_ant": "10", "ANTENNA-1.t_gain_max": "12"}
    )
    values = (("G12", "ANTENNA.t_pwr_dbw", "1"),)
    completion(values=values, offers=("radiated-power",)).complete(notice)
    assert notice.get(POWER) == "+22.0"


def test_a_correction_leaves_the_same_text_alone_where_it_is_right():
    mending = completion(corrections=(("G12:t_stn_cls", "ML", "FB"),))
    notices = [example_notice(kind, t_stn_cls="ML") for kind in ("G12", "G13")]
    for notice in notices:
        mending.correct(notice)
    assert [notice.get("t_stn_cls") for notice in notices] == ["FB", "ML"]


def test_a_moved_mast_and_a_new_sector_get_their_heights(terrain):
    terrain.complete(notice := lacking("G12", "A"))
    assert notice.get("t_site_alt") == "+500"
    assert terrain.complete(notice) == []

    notice.set("t_long", "8.5")
    assert "N46E008.hgt" in str(terrain.complete(notice)[0])
    assert notice.get("t_site_alt") == "+700"

    notice.add("ANTENNA").values["t_hgt_agl"] = "45"
    terrain.complete(notice)
    assert notice.get("ANTENNA-2.t_eff_hgtmax") == "+45"


def test_typed_heights_are_kept_and_give_a_new_sector_its_own(terrain):
    notice = example_notice("G12", t_lat="46.5", t_long="7.5")
    typed, highest = notice.find("ANTENNA-1").copy(), check(notice).root.children[0].values
    notice.add("ANTENNA").values["t_hgt_agl"] = typed.get("t_hgt_agl")
    terrain.complete(notice)
    assert notice.find("ANTENNA-1") == typed
    assert notice.get("ANTENNA-2.t_eff_hgtmax") == highest["t_eff_hgtmax"]


def test_without_terrain_no_height_is_made_up():
    without = completion(offers=("terrain",))
    assert without.complete(notice := lacking("G12", "A")) == []
    assert not notice.get("t_site_alt")
    assert ["N46E007" in str(obstacle) for obstacle in without.obstacles] == [True]
