import pytest

from notices.operations import library
from notices.operations.offers import gap_filler
from notices.radio.completion import Completion
from notices.sheets.registers.mapping import Mapping
from notices.sheets.writer import write_csv
from tests.helpers import change, example, export, fresh, imported, level_tile, text_of
from tests.missing import LONG_NAME, POWER, lacking, stored

BASE_POWER = "all:empty:G12:ANTENNA.t_pwr_dbw"
ANSWERS = {
    BASE_POWER: "1 kW",
    "all:empty:G13:ANTENNA.t_pwr_dbw": "23 dBm",
    "all:empty:G12:ANTENNA.t_polar": "M",
    "all:empty:G12:ANTENNA.RX_STATION.t_radius": "12",
    "all:empty::t_d_inuse": "2020-01-31",
}


@pytest.fixture
def url(owner):
    library.add_tile(owner.administration, "N46E007.hgt", level_tile(500))
    return owner.url("missing") + "?all=1"


@pytest.fixture
def pair(owner):
    return [stored(owner, lacking("G12", "DOWN")), stored(owner, lacking("G13", "UP"))]


def apply(web, url, typed, **options):
    """As the page would post it, with its offers ticked."""
    shown = web.get(url).context
    offers = [question.offer for question in shown["form"].questions if question.offer]
    return web.post(url, {"seen": shown["seen"], "offer": offers, **typed}, **options)


def test_an_item_is_one_group_where_it_means_the_same_and_the_largest_comes_first(web, url, pair):
    page = web.get(url)
    groups = page.context["form"].groups
    assert [(group.count, group.cause.key) for group in groups if group.count == 1] == [
        (1, "t_pwr_dbw"),
        (1, "t_pwr_dbw"),
        (1, "ANT_HGT"),
    ]
    assert [group.count for group in groups] == [2] * 7 + [1] * 3
    assert "2 notices need “Polarization”" in text_of(page)
    assert "It is worked out once the power is given." in text_of(page)


def test_one_pass_finishes_the_drafts_and_the_history_names_each_source(web, owner, url, pair):
    page = apply(web, url, ANSWERS, follow=True)

    down, up = map(fresh, pair)
    assert "Nothing is missing" in text_of(page)
    assert [(draft.error_count, draft.version) for draft in (down, up)] == [(0, 2), (0, 2)]
    assert (down.notice.get(POWER), up.notice.get(POWER)) == ("1 kW", "23 dBm")
    assert b"t_site_name=CHEMIN DE LA CROIX DE FER" in bytes(export(owner, down, up).content)
    history = text_of(web.get(owner.url("history", down.pk)))
    assert f"“{LONG_NAME}” was shortened" in history
    assert "Polarization: given by hand for all" in history
    assert "Power density: The radiated power of +30.0 dBW" in history
    assert "from the terrain in N46E007.hgt" in history


def test_nothing_is_filled_that_was_not_given_or_accepted(web, url, pair):
    apply(web, url, {"offer": []})
    assert [fresh(draft).version for draft in pair] == [1, 1]


def test_a_refused_value_changes_nothing_and_the_typing_stays(web, url, pair):
    page = apply(web, url, ANSWERS | {BASE_POWER: "<b>loud"})
    assert "“<b>loud” is refused" in text_of(page)
    assert 'value="23 dBm"' in page.text
    assert '<option value="M" selected>' in page.text
    assert [fresh(draft).version for draft in pair] == [1, 1]


def test_a_colleagues_change_stops_it_and_the_typing_stays(web, owner, url, pair):
    seen = web.get(url).context["seen"]
    change(owner, pair[0], {"t_remarks": "MINE"})
    page = web.post(url, {"seen": seen, **ANSWERS})
    assert "Someone changed a draft" in text_of(page)
    assert 'value="1 kW"' in page.text
    assert fresh(pair[1]).version == 1


def test_a_date_that_lies_far_ahead_is_taken(web, url, pair):
    apply(web, url, {"all:empty::t_d_inuse": "2099-01-01"})
    assert fresh(pair[0]).notice.get("t_d_inuse") == "2099-01-01"


def test_typing_on_one_page_of_a_table_survives_a_turn_and_wins(web, owner, url):
    drafts = [stored(owner, lacking("G12", f"R{number:02}")) for number in range(21)]
    own = {f"own:{drafts[0].pk}:{POWER}": "5 W"}
    turned = apply(web, url, own | {"turn": "empty:G12:ANTENNA.t_pwr_dbw|2"})
    assert dict(turned.context["form"].carried) == own
    assert fresh(drafts[0]).version == 1

    apply(web, url, ANSWERS | own | {"page:empty:G12:ANTENNA.t_pwr_dbw": "2", "offer": []})
    assert [fresh(draft).notice.get(POWER) for draft in drafts] == ["5 W"] + ["1 kW"] * 20


def test_a_wrong_coordinate_is_corrected_in_its_own_draft_alone(web, owner, url):
    drafts = [example(owner, "G12", t_adm_ref_id=name, t_lat="n/a") for name in "AB"]
    apply(web, url, {f"own:{drafts[0].pk}:t_lat": "46.5"})
    assert [fresh(draft).notice.get("t_lat") for draft in drafts] == ["46.5", "n/a"]


@pytest.mark.parametrize("narrowed", ["", "&q=down"])
def test_the_kept_answers_give_the_same_notices_again(web, owner, url, narrowed):
    notices = [
        lacking("G12", "DOWN", t_emi_cls="digital", **{"ANTENNA-1.t_hgt_agl": "30"}),
        lacking(
            "G12", "OTHER", t_site_name="ВИТОША", t_long="7.6", **{"ANTENNA-1.t_azm_max_e": ""}
        ),
        lacking("G13", "UP", t_site_name="ВИТОША"),
    ]
    batch = imported(owner, "register.csv", write_csv(notices, lambda _share: None))
    batch.mapping = Mapping().to_json()
    batch.saved_mapping = saved = owner.administration.mappings.create(mapping=batch.mapping)
    batch.save(update_fields=["mapping", "saved_mapping"])
    before = {draft.reference: draft for draft in owner.drafts}
    typed = ANSWERS | {
        "all:wrong:G12:t_emi_cls": "G7W",
        f"own:{before['DOWN'].pk}:t_site_name": "CROIX DE FER",
        f"own:{before['OTHER'].pk}:ANTENNA-1.t_azm_max_e": "120",
    }

    done = apply(web, f"{url}&imported={batch.pk}{narrowed}", typed)

    assert done.url == f"{owner.url('export')}?all=1&imported={batch.pk}{narrowed}"
    assert fresh(before["DOWN"]).site == "CROIX DE FER"
    saved.refresh_from_db()
    batch.refresh_from_db()
    assert saved.mapping == batch.mapping
    again = Completion(Mapping.from_json(saved.mapping).answers, gap_filler(owner))
    for reference, draft in before.items():
        again.correct(notice := draft.notice)
        again.complete(notice)
        if narrowed and reference != "DOWN":
            assert not notice.get(POWER)
        else:
            assert notice == fresh(draft).notice


def test_the_export_page_groups_what_blocks_and_leads_here(web, owner, url, pair):
    page = web.get(owner.url("export") + "?all=1")
    assert "2 notices have a site name that is too long" in text_of(page)
    assert f'href="{url}"' in page.text


def test_a_submission_links_to_the_steps_that_follow(web, owner, draft):
    page = web.get(export(owner, draft).get_absolute_url())
    assert page.text.count('href="https://www.itu.int/') == 2


@pytest.mark.parametrize("route", ["assign", "ask", "heights", "delete", "set-item"])
def test_a_bulk_action_returns_to_its_filter(web, owner, draft, route):
    kept = "notice_type=G12&sort=site"
    action = f"{owner.url(route)}?{kept}&id={draft.pk}&item=t_remarks&value=X"
    done = web.post(action, {"seen": web.get(action).context["seen"]})
    assert done.url.removesuffix("&deleted") == f"{owner.url('drafts')}?{kept}"


def test_the_way_back_keeps_the_filter(web, owner):
    page = web.get(owner.url("assign") + "?q=a%26b&all=1")
    assert f'href="{owner.url("drafts")}?q=a%26b"' in page.text


def test_missing_terrain_is_named_above_the_form(web, owner, pair):
    page = web.get(owner.url("missing") + "?all=1")
    assert page.context["tiles"].names == ["N46E007"]
    assert page.context["fetch_url"] == owner.url("fetch-terrain") + "?all=1"
    assert page.text.index("terrain tile is missing") < page.text.index('class="causes"')
