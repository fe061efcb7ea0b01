"""Later editions of a register, after its gaps were answered once."""

from copy import deepcopy

import pytest

from notices.ge06 import limits
from notices.models.imports import Stage
from notices.operations import jobs, library
from notices.operations.imports import confirmation, mappings, previews
from notices.operations.plumbing import sql
from tests.french_register import ANSWERS, MAPPING, TILE, sloping_tile
from tests.helpers import export, imported, previewed, text_of
from tests.registers import french_workbook, masts
from tests.views.test_missing import apply

MOVED, WIDENED, NEW = "100000-806", "100007-816", "100028-816"


def taken_in(member, web, monkeypatch, stations):
    """The import, after the page "What is missing" was answered."""
    monkeypatch.setattr(jobs, "QUICK_WORK", 10_000)
    library.add_tile(member.administration, TILE, sloping_tile())
    batch = previews.upload(member, "may.xlsx", french_workbook(stations))
    mappings.remember(batch, mappings.workbook_of(batch), MAPPING)
    batch = previews.begin(batch, mapping=MAPPING.to_json())
    previews.preview(member, batch)
    confirmation.confirm(member, batch, str(batch.attempt))
    apply(web, f"{member.url('missing')}?all=1&imported={batch.pk}", ANSWERS)
    assert not member.drafts.filter(error_count__gt=0).exists()
    batch.refresh_from_db()
    return batch


def next_edition(stations):
    """The first mast moves, the second gets a sector between the others, and one is new."""
    stations = [*deepcopy(stations), masts(len(stations) + 1)[-1]]
    stations[0]["place"] = (43.6, 3.5)
    stations[1]["sectors"].insert(1, (80, 33))
    return stations


@pytest.fixture
def stations(owner, web, monkeypatch):
    taken_in(owner, web, monkeypatch, masts(4))
    return masts(4)


def news(batch):
    return dict(batch.rows.exclude(verdict="unchanged").values_list("reference", "verdict"))


def history(web, member, reference):
    return text_of(web.get(member.url("history", member.drafts.get(reference=reference).pk)))


@pytest.mark.parametrize("is_exported", [False, True])
def test_the_same_workbook_again_is_all_unchanged(owner, stations, is_exported):
    if is_exported:
        export(owner, *owner.drafts)
    again = imported(owner, "june.xlsx", french_workbook(stations))
    assert (again.rows.count(), news(again)) == (8, {})
    assert [draft.version for draft in owner.drafts] == [2] * 8


def test_an_edition_shows_just_what_changed_before_it_is_taken(owner, web, stations):
    batch = previewed(owner, "june.xlsx", french_workbook(next_edition(stations)))
    assert news(batch) == {
        MOVED: "update",
        f"{MOVED}-RX": "update",
        WIDENED: "update",
        f"{WIDENED}-RX": "update",  # it describes the highest antenna
        NEW: "new",
        f"{NEW}-RX": "new",
    }
    assert "+433600" in text_of(web.get(batch.get_absolute_url()))
    assert [draft.version for draft in owner.drafts] == [2] * 8


def test_what_an_edition_brings_is_complete_without_a_question(owner, stations):
    before = owner.drafts.get(reference=MOVED).notice
    edition = french_workbook(next_edition(stations))
    imported(owner, "june.xlsx", edition)

    assert [draft.error_count for draft in owner.drafts] == [0] * 10
    moved, twin = (owner.drafts.get(reference=r).notice for r in (MOVED, f"{MOVED}-RX"))
    # Row 480 and column 600 of the tile.
    assert before.get("t_site_alt") != moved.get("t_site_alt") == "+780"
    assert moved.get("ANTENNA-1.RX_STATION-1.t_lat") == "+433600"
    assert twin.get("ANTENNA-1.TX_STATION-1.t_lat") == "+433600"
    assert len(owner.drafts.get(reference=WIDENED).notice.named("ANTENNA")) == 4
    assert owner.drafts.get(reference=f"{NEW}-RX").follows.reference == NEW
    assert news(previewed(owner, "july.xlsx", edition)) == {}


@pytest.mark.parametrize("reference", [WIDENED, NEW])
def test_the_history_says_where_each_lacking_value_came_from(owner, web, stations, reference):
    imported(owner, "june.xlsx", french_workbook(next_edition(stations)))
    said = history(web, owner, reference)
    for origin in [
        "Imported from june.xlsx",
        "What the register lacks comes from the profile “LTE",
        "Radiated power (e.r.p.): given by hand for all",
        "Maximum gain (dBd): given by hand for all",
        "Polarization: given by hand for all",
        "Radius: given by hand for all",
        "Power density: The radiated power of +30.0 dBW",
        "Address code: ",
        "As in every new draft: Geographical area",
        "Circles were centred on the site.",
        "from the terrain in N43E003.hgt",
        "” was shortened",
    ]:
        assert origin in said


def test_a_confirmation_in_several_batches_reports_progress_and_links_every_twin(
    owner, monkeypatch
):
    batch = previewed(owner, "may.xlsx", french_workbook(masts(3)), mapping=MAPPING.to_json())
    monkeypatch.setattr(sql.batches, "__defaults__", (3,))
    shares = []
    confirmation.confirm(owner, batch, str(batch.attempt), shares.append)

    assert shares == pytest.approx([0.45, 0.9])
    twins = owner.drafts.filter(notice_type="G13")
    assert [twin.follows.reference + "-RX" == twin.reference for twin in twins] == [True] * 3
    assert all("from the profile" in str(draft.revisions.get()) for draft in owner.drafts)


def test_a_register_that_passes_a_limit_midway_is_refused(owner, monkeypatch):
    monkeypatch.setattr(limits, "NOTICES", 5)
    batch = previewed(owner, "may.xlsx", french_workbook(masts(3)), mapping=MAPPING.to_json())
    assert batch.stage == Stage.REFUSED
    assert "limit of 5 notices" in str(batch.remarks[0].message)
