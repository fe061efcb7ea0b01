import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from notices.models import Draft
from tests.helpers import example, fresh, text_of


@pytest.fixture
def drafts(owner):
    return [
        example(owner, "G11", t_adm_ref_id="A", t_site_name="ÉVOLÈNE"),
        example(owner, "G12", t_adm_ref_id="B", t_lat=""),
        example(owner, "G13", t_adm_ref_id="C", t_d_inuse="2999-01-01"),
        example(owner, "G14", t_adm_ref_id="D", t_action="SUPPRESS", t_trg_adm_ref_id="X"),
    ]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", "DCBA"),
        ("q=évolène", "A"),
        ("q=clair+806", "B"),
        ("q=%25", ""),
        ("q=_", ""),
        pytest.param("q=" + "a" * 60_000, "", id="a very long word"),
        ("notice_type=G13", "C"),
        ("provision=GE06-5.1.3", "B"),
        ("action=SUPPRESS", "D"),
        ("ready=yes", "DA"),
        ("ready=no", "CB"),
        ("action=ADD&sort=frequency", "BAC"),
        ("sort=-reference&page=99", "DCBA"),
        ("notice_type=nonsense", ""),
    ],
)
def test_the_list_searches_filters_and_sorts(web, drafts, query, expected):
    listed = web.get(f"/SUI/?{query}").context["drafts"]
    assert "".join(draft.reference for draft in listed) == expected


def test_a_full_page_takes_no_more_queries_than_one_row(web, owner, draft):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            web.get("/SUI/")
        return len(captured)

    few = queries()
    for _ in range(52):
        example(owner, "G14")
    assert queries() == few
    assert len(web.get("/SUI/?page=2").context["drafts"]) == 3


def test_a_new_draft_has_the_answers_the_address_code_and_a_free_reference(web, owner, draft):
    web.post("/SUI/settings/", {"address_code": "b", "spelling": "practice"})
    for _ in range(2):
        web.post("/SUI/new/", {"t_notice_type": "G13", "t_prov": "RR", "t_action": "ADD"})
    assert Draft.objects.latest("pk").notice.values == {
        "t_notice_type": "G13",
        "t_prov": "RR11.9",
        "t_action": "ADD",
        "t_ctry": "SUI",
        "t_op_hh_fr": "00:00",
        "t_op_hh_to": "24:00",
        "t_addr_code": "B",
        "t_adm_ref_id": "SUI-0002",
    }


def test_a_new_g11_has_the_only_class_that_it_allows(web):
    web.post("/SUI/new/", {"t_notice_type": "G11", "t_prov": "RR", "t_action": "ADD"})
    assert Draft.objects.get().notice.get("t_stn_cls") == "FX"


def test_a_g14_cannot_start_under_a_plan_entry(web):
    page = web.post(
        "/SUI/new/", {"t_notice_type": "G14", "t_prov": "GE06-5.1.3", "t_action": "ADD"}
    )
    assert "A G14 notice cannot follow this procedure" in text_of(page)


def test_a_copy_carries_on_the_numbering(web, owner):
    original = example(owner, "G11", t_adm_ref_id="LINK/099")
    example(owner, "G11", t_adm_ref_id="LINK/100")
    web.post(owner.url("duplicate", original.pk))
    copy = Draft.objects.latest("pk")
    assert copy.notice.flattened() == original.notice.flattened() | {"t_adm_ref_id": "LINK/101"}


def test_a_deleted_draft_can_be_brought_back_later(web, visit, teammate, draft):
    web.post(f"/SUI/delete/?id={draft.pk}")
    assert web.get(draft.get_absolute_url()).status_code == 404
    visit(teammate).post("/SUI/undelete/?all=1&state=deleted")
    assert not fresh(draft).is_deleted
