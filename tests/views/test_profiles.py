import pytest

from notices.ge06.messages import Message
from notices.models import Draft, SavedProfile
from notices.operations.profiles import save_profile
from tests.helpers import change, example, fresh, text_of

ALL_DAY = {"t_op_hh_fr": "00:00", "t_op_hh_to": "24:00"}


def start(web, profile, provision="RR"):
    return web.post("/SUI/new/", {"profile": profile, "t_prov": provision})


def last_note(draft):
    return str(Message.from_json(draft.revisions.latest("pk").note))


def test_one_card_starts_an_lte_station_with_its_codes_and_no_measurement(web):
    response, draft = start(web, "lte"), Draft.objects.get()
    assert response.url == draft.get_absolute_url()
    assert draft.notice.flattened() == ALL_DAY | {
        "t_notice_type": "G12",
        "t_prov": "RR11.2",
        "t_action": "ADD",
        "t_adm_ref_id": "SUI-0001",
        "t_ctry": "SUI",
        "t_stn_cls": "FB",
        "t_emi_cls": "G7W--",
        "t_system_type": "ND",
        "t_nat_srv": "IM",
        "ANTENNA-1.t_pwr_xyz": "Y",
        "ANTENNA-1.RX_STATION-1.t_geo_type": "CIRCLE",
    }
    assert last_note(draft) == "Created from the profile “LTE or 5G base station”"


@pytest.mark.parametrize(
    ("profile", "path", "text"),
    [
        ("fixed-link", "ANTENNA-1.RX_STATION-1.t_geo_type", "POINT"),
        ("fixed-link", "ANTENNA-1.RX_STATION-1.t_ctry", "SUI"),
        ("lte-mobiles", "ANTENNA-1.TX_STATION-1.t_geo_type", "CIRCLE"),
        ("typical", "t_zone_id", "SUI"),
    ],
)
def test_each_type_starts_in_the_own_area(web, profile, path, text):
    start(web, profile)
    assert Draft.objects.get().notice.get(path) == text


def test_a_removal_gets_only_the_address_code_of_the_newest_draft(web, owner):
    example(owner, "G11", t_addr_code="C")
    web.post("/SUI/new/", {"t_notice_type": "G12", "t_prov": "RR", "t_action": "SUPPRESS"})
    assert Draft.objects.latest("pk").notice.flattened() == {
        "t_notice_type": "G12",
        "t_prov": "RR11.2",
        "t_action": "SUPPRESS",
        "t_addr_code": "C",
    }


def test_a_card_that_cannot_start_says_why(web, outsider):
    theirs = save_profile(outsider.administration, "Theirs", "G12", {"t_stn_cls": "FB"})
    assert "has been removed" in text_of(start(web, theirs.profile.key))
    assert "A G14 notice cannot follow" in text_of(start(web, "typical", "GE06-5.1.3"))
    assert not Draft.objects.exists()


def test_a_saved_profile_comes_first_and_starts_the_next_station(web, owner):
    draft = example(owner, "G12", t_op_hh_fr="06:00", band="Band 20")
    url = owner.url("save-profile", draft.pk)
    ticked = web.get(url).context["form"]["keep"].value()
    web.post(url, {"name": "<b>100%</b>", "keep": ticked, "seen": draft.version})
    page = text_of(web.get("/SUI/new/"))
    assert page.index("<b>100%</b>") < page.index("LTE or 5G base station")

    start(web, SavedProfile.objects.get().profile.key)
    started = Draft.objects.latest("pk")
    shared = ["t_op_hh_fr", "t_freq_assgn", "ANTENNA-1.t_pwr_dbw", "ANTENNA-1.t_gain_max"]
    for path in [*shared, "band", "ANTENNA-1.RX_STATION-1.t_radius"]:
        assert started.notice.get(path) == draft.notice.get(path) != ""
    for path in ["t_site_name", "t_d_inuse", "ANTENNA-1.t_azm_max_e", "ANTENNA-1.t_hgt_agl"]:
        assert started.notice.get(path) == ""
    assert last_note(started) == "Created from the profile “<b>100%</b>”"


@pytest.mark.parametrize(
    ("posted", "refusal"),
    [
        ({"name": "Taken"}, "There is a profile “Taken”"),
        ({"keep": []}, "Tick at least one value"),
        ({"keep": ["t_site_name"]}, "cannot take t_site_name"),
        ({"seen": "0"}, "The draft has changed"),
    ],
)
def test_a_profile_that_cannot_be_saved_says_why(web, owner, draft, posted, refusal):
    save_profile(owner.administration, "Taken", "G11", {"t_nat_srv": "CO"})
    form = {"name": "New", "keep": ["t_stn_cls"], "seen": draft.version} | posted
    assert refusal in text_of(web.post(owner.url("save-profile", draft.pk), form))
    assert SavedProfile.objects.get().values == {"t_nat_srv": "CO"}


def test_a_profile_is_listed_with_its_values_and_can_be_removed(web, owner):
    saved = save_profile(owner.administration, "Rural", "G12", {"ANTENNA.t_pwr_dbw": "1 kW"})
    assert "Antenna › Radiated power (e.r.p.) 1 kW" in text_of(web.get(owner.url("profiles")))
    web.post(owner.url("remove-profile", saved.pk))
    assert not SavedProfile.objects.exists()


def test_many_drafts_are_filled_only_as_they_were_previewed(web, owner):
    gappy, link = example(owner, "G12", t_emi_cls=""), example(owner, "G11", t_emi_cls="")
    url = f"{owner.url('fill-from-profile')}?all=1&profile=lte"
    preview = web.get(url)
    assert "Class of emission G7W--" in text_of(preview)
    assert "the profile is for G12 notices" in text_of(preview)

    before = change(owner, gappy, {"t_site_name": "MOVED"}).draft.notice.flattened()
    web.post(url, {"seen": preview.context["seen"]})
    assert fresh(gappy).notice.flattened() == before

    web.post(url, {"seen": web.get(url).context["seen"]})
    assert fresh(gappy).notice.flattened() == before | {"t_emi_cls": "G7W--"}
    assert last_note(gappy) == "Filled from the profile “LTE or 5G base station”"
    assert fresh(link).version == 1
