import pytest

from tests.browser.first_load import MOST_BYTES, FirstVisit, add_large_draft
from tests.faults.service import Service


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("service")) as service:
        yield service, add_large_draft(service)


@pytest.mark.parametrize("encodings", ["gzip", "gzip, br"])
def test_the_editors_first_load_with_its_map_is_small(browser, served, encodings):
    service, address = served
    visit = FirstVisit(browser, service, encodings)
    with visit.page.context:
        visit.page.goto(address)
        visit.wait_for_map()
    # Leaflet and Bootstrap alone are more than the lower figure, so they have been counted.
    assert 60_000 < sum(visit.sizes) <= MOST_BYTES
