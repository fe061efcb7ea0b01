import pytest

from notices.content.typed_form import as_draft
from notices.ge06 import Section, convert
from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_ITEMS
from notices.sheets.conversion import Conversion
from tests.ge06.support import ON, draft, example

from .files import errors, notices

SHORT = [
    ("t_lat", "+4658", "+465800 (46°58′00″ N) or +004658 (0°46′58″ N)"),
    ("t_trg_lat", "-3015", "-301500 (30°15′00″ S) or -003015 (0°30′15″ S)"),
    ("t_long", "0706", "+0070600 (7°06′00″ E) or +0000706 (0°07′06″ E)"),
    ("t_trg_long", "+10706", "+1070600 (107°06′00″ E) or +0010706 (1°07′06″ E)"),
    ("t_long", "70600", "too few digits. Did you mean +0070600 (7°06′00″ E)?"),
    ("t_lat", "+6530", "too few digits. Did you mean +653000 (65°30′00″ N)?"),
]


@pytest.mark.parametrize(("key", "text", "said"), SHORT)
def test_a_short_coordinate_is_refused_in_a_file_and_in_the_draft_made_from_it(key, text, said):
    adopted = as_draft(Section("NOTICE", {key: text})).get(key)
    for held, typed in ((text, False), (adopted, True)):
        value, [flaw] = read_item(KNOWN_ITEMS[key], held, typed=typed)
        assert (value, flaw.repair) == ("", None)
        assert said in str(flaw.message)


def test_a_latitude_of_five_digits_is_still_repaired():
    assert read_item(KNOWN_ITEMS["t_lat"], "+54658", typed=False)[0] == "+054658"


@pytest.mark.parametrize("path", ["t_lat", "ANTENNA-1.RX_STATION-1.t_lat"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_short_coordinate_stays_an_error_on_its_way_through_a_sheet(path, suffix):
    content = example("G11", f"t_lat={draft('G11').get(path)}", "t_lat=+4658")
    assert convert(content, on=ON)[0] is None
    [notice] = notices(Conversion(ON).file_to_sheet(content, suffix))
    assert (notice.get(path), errors(notice)[path]) == ("+4658?", "invalid")
