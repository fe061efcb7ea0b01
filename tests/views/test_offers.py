import pytest

from notices.operations import library
from notices.operations.findings import assess
from notices.operations.offers import TERRAIN, advice_on, answer_button
from tests.helpers import PATTERN, change, example, export, fresh, level_tile, text_of, upload

SITE = {"t_lat": "46.5", "t_long": "7.5", "ANTENNA-1.RX_STATION-1.t_lat": "46.4"}
FIRST_HEIGHT = "ANTENNA-1.ANT_HGT.t_eff_hgt@azm000"


@pytest.fixture
def sited(owner):
    """A G12 at 810 m by its own account, with a 30 m antenna, on a plain at 500 m."""
    library.add_tile(owner.administration, "N46E007.hgt", level_tile(500))
    return example(owner, "G12", **SITE)


def press(web, draft, command):
    posted = {"version": fresh(draft).version, "do": command}
    return web.post(draft.get_absolute_url(), posted, headers={"HX-Request": "true"})


def advised(member, draft):
    return advice_on(member, assess(member, [fresh(draft)])[0][1])


def warned_of(member, draft, code):
    findings = assess(member, [fresh(draft)])[0][1].findings
    return [finding.path for finding in findings if finding.code == code]


def test_one_click_fills_the_altitude_the_heights_and_each_maximum(web, owner, sited):
    second = change(owner, sited, do="add:ANTENNA").added
    change(owner, fresh(sited), {f"{second}.t_hgt_agl": "45"})

    press(web, sited, "terrain:")

    notice = fresh(sited).notice
    assert (notice.get("t_site_alt"), notice.get(f"{second}.t_eff_hgtmax")) == ("+500", "+45")
    assert list(notice.find("ANTENNA-1.ANT_HGT").values.values()) == ["+30"] * 36
    assert "from the terrain in N46E007.hgt" in text_of(web.get(owner.url("history", sited.pk)))


def test_a_surveyed_altitude_can_be_kept_and_no_note_reaches_the_file(web, owner, sited):
    press(web, sited, "terrain:t_site_alt")
    content = bytes(export(owner, sited).content)
    assert {b"t_site_alt=+810", b"t_eff_hgtmax=+340"} <= set(content.splitlines())
    assert b"terrain" not in content


@pytest.mark.parametrize(
    ("changed", "outdated"),
    [
        ({"t_site_name": "RENAMED"}, []),
        ({"t_lat": "+463000"}, []),
        ({"ANTENNA-1.t_hgt_agl": "31"}, ["ANTENNA-1.ANT_HGT"]),
        ({"t_site_alt": "600"}, ["ANTENNA-1.ANT_HGT"]),
        ({"t_long": "7.6", FIRST_HEIGHT: "1"}, ["t_site_alt", "ANTENNA-1.ANT_HGT"]),
    ],
)
def test_heights_whose_inputs_changed_get_a_warning(web, owner, sited, changed, outdated):
    press(web, sited, "terrain:")
    change(owner, fresh(sited), changed)
    assert warned_of(owner, sited, "outdated-terrain") == outdated


@pytest.mark.parametrize(
    ("changed", "cause"),
    [({"t_long": "7.99"}, "N46E008"), ({"ANTENNA-1.t_hgt_agl": ""}, "height above ground")],
)
def test_a_missing_input_is_named_and_nothing_is_invented(web, owner, sited, changed, cause):
    change(owner, sited, changed)
    assert cause in str(press(web, sited, "terrain:").context["answer"].refusal)
    assert fresh(sited).version == 2


def test_the_operators_folder_serves_all_and_uploads_only_their_owner(
    owner, outsider, sited, settings, tmp_path
):
    (tmp_path / "N46E007.hgt").write_bytes(level_tile(100))
    settings.GE06_TERRAIN_DIR = str(tmp_path)
    theirs = example(outsider, "G12", **SITE)
    for member, draft in [(owner, sited), (outsider, theirs)]:
        answer_button(member, draft, TERRAIN, "")
    assert [fresh(d).notice.get("t_site_alt") for d in (sited, theirs)] == ["+500", "+100"]


def test_many_drafts_get_heights_and_typed_ones_are_kept(web, owner, sited):
    press(web, sited, "terrain:")
    change(owner, fresh(sited), {FIRST_HEIGHT: "31"})
    empty = example(owner, "G12", **SITE, t_site_alt="")
    change(owner, empty, do="remove:ANTENNA-1.ANT_HGT")
    url = "/SUI/heights/?all=1"

    page = web.post(url, {"seen": web.get(url).context["seen"]}, follow=True)

    assert "Drafts changed: 1. Left as they were: 1. Heights that were typed" in text_of(page)
    assert (fresh(empty).notice.get(FIRST_HEIGHT), fresh(sited).version) == ("+30", 3)


def test_a_bad_tile_is_named_and_the_others_are_added(web, owner):
    files = [upload("N46E007.hgt", b"cut"), upload("N46E008.hgt", level_tile(1))]
    page = web.post("/SUI/terrain/", {"tiles": files, "sea": "n54e003"}, follow=True)
    assert "N46E007.hgt is not added." in text_of(page)
    assert [tile.name for tile in owner.administration.tiles.all()] == ["N46E008.hgt", "N54E003"]


def test_swapped_coordinates_get_a_warning_and_a_fix(web, owner):
    draft = example(owner, "G12", t_lat="7.5", t_long="46.5")
    assert "outside Switzerland" in text_of(web.get(f"/SUI/export/?id={draft.pk}"))
    (fix,) = [offer for offer in advised(owner, draft).offers if offer.path == "t_lat"]

    press(web, draft, f"accept:{fix.token(draft.notice)}")

    assert (fresh(draft).latitude, fresh(draft).longitude) == (46.5, 7.5)
    assert warned_of(owner, draft, "outside-area") == []


def test_an_offer_never_replaces_a_value_that_its_page_did_not_show(web, owner, teammate):
    path = "ANTENNA-1.t_pwr_dens"
    draft = example(owner, "G12", **{path: ""})
    (offer,) = [offer for offer in advised(owner, draft).offers if offer.path == path]
    change(teammate, draft, {path: "-30"})
    assert "Look again" in text_of(press(web, draft, f"accept:{offer.token(draft.notice)}"))
    assert fresh(draft).notice.get(path) == "-30"


def test_a_pattern_is_kept_once_and_a_bad_one_is_explained(web, owner):
    for content in (PATTERN, PATTERN, PATTERN.replace(b"\n7 0.7", b"\n7 seven")):
        page = web.post("/SUI/patterns/", {"file": upload("panel.msi", content)})
    assert "13" in page.context["form"].errors["file"][0]
    assert owner.administration.patterns.count() == 1


def test_a_class_of_emission_is_chosen_in_words(web, owner, draft):
    url = owner.url("emission", draft.pk)
    assert "unmodulated carrier" in text_of(web.get(url))
    web.post(url, {f"symbol{number}": symbol for number, symbol in enumerate("F3EJN")})
    assert fresh(draft).notice.get("t_emi_cls") == "F3EJN"


def test_the_lists_map_follows_its_filter(web, owner, draft):
    example(owner, "G11")
    (site,) = web.get("/SUI/map/?notice_type=G12").context["sites"]
    assert site["position"] == (46.7, 6.9)


def test_a_diagram_from_a_pattern_is_offered_again_when_the_azimuth_changes(web, owner, draft):
    def turned():
        return [o for o in advised(owner, draft).offers if o.path == "ANTENNA-1.ANT_DIAGR_V"]

    kept = library.add_pattern(owner.administration, "panel.msi", PATTERN)
    url = f"{draft.get_absolute_url()}pattern/?antenna=ANTENNA-1&id={kept.pk}"
    web.post(url, {"taken": list(web.get(url).context["form"].offers)})
    assert turned() == []

    change(owner, fresh(draft), {"ANTENNA-1.t_azm_max_e": "200"})
    assert warned_of(owner, draft, "diagram-disagrees") == ["ANTENNA-1.ANT_DIAGR_V"]
    press(web, draft, f"accept:{turned()[0].token(fresh(draft).notice)}")
    diagram = fresh(draft).notice.find("ANTENNA-1.ANT_DIAGR_V").values
    assert (diagram["t_attn@azm200"], diagram["t_attn@azm120"]) == ("0.0", "8.0")
    assert turned() == warned_of(owner, draft, "diagram-disagrees") == []

    own = {"ANTENNA-1.t_azm_max_e": "10", "ANTENNA-1.ANT_DIAGR_V.t_attn@azm010": "0"}
    change(owner, fresh(draft), own)
    assert turned() == []


def test_one_click_takes_nd_in_place_of_nb(web, owner):
    draft = example(owner, "G12", t_system_type="NB")
    (offer,) = [o for o in advised(owner, draft).offers if o.path == "t_system_type"]
    press(web, draft, f"accept:{offer.token(draft.notice)}")
    assert (fresh(draft).notice.get("t_system_type"), fresh(draft).warning_count) == ("ND", 0)


def test_one_click_takes_the_later_category_with_its_footnote(visit, enrol):
    member = enrol("Amal", 4, "EGY")
    draft = example(member, "G12", t_ctry="EGY", t_freq_assgn="630", t_prov="RR11.2")
    assert "agreement under No. 9.21" in text_of(visit(member).get(draft.get_absolute_url()))
    (offer,) = [o for o in advised(member, draft).offers if o.path == "t_freq_assgn"]
    press(visit(member), draft, f"accept:{offer.token(draft.notice)}")
    notice = fresh(draft).notice
    assert (notice.get("category"), notice.get("category_reason")) == ("PRIMARY", "RR No. 5.307A")
    assert warned_of(member, draft, "later-allocation") == []
    assert fresh(draft).error_count == 0
