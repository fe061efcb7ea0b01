from tests.ge06.support import ROOT
from tools.item_reference import page


def test_the_item_reference_is_current():
    written = (ROOT / "docs" / "items.md").read_text(encoding="utf-8")
    assert written == page(), "run: python -m tools.item_reference"
