"""What fuzzing has found, and that the fuzzer's own starting points still pass."""

from itertools import islice

import pytest

from notices.ge06 import Section
from notices.ge06.messages import Message
from notices.operations.drafts import create_draft
from notices.radio.terrain.cache import GridCache
from notices.radio.terrain.srtm import sea_grid
from tools import fuzz
from tools.promises import TARGETS


@pytest.mark.parametrize("name", fuzz.NAMES)
def test_each_parser_keeps_its_promises_for_its_first_seeds(name):
    seeds = list(islice(TARGETS[name].seeds(), 5))
    assert seeds
    for seed in seeds:
        TARGETS[name].check(seed)


@pytest.mark.parametrize("action", ["", "NONSENSE"])
def test_a_draft_with_a_place_but_no_panel_for_its_station_opens(web, owner, action):
    notice = Section("NOTICE", {"t_notice_type": "G13", "t_action": action})
    station = notice.add("ANTENNA").add("TX_STATION")
    station.values |= {"t_geo_type": "CIRCLE", "t_long": "+0070600", "t_lat": "+463500"}
    draft = create_draft(owner, notice, Message("Created"))
    assert 'id="map-panel"' in web.get(draft.get_absolute_url()).text


def test_tiny_terrain_files_do_not_pile_up_in_memory():
    cache = GridCache(200_000_000)
    grids = [cache.get(key, lambda: sea_grid((0, 0, 1, 1))) for key in [*range(1001), 1000, 0]]
    assert grids[-2] is grids[1000]
    assert grids[-1] is not grids[0]
