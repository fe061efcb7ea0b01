import pytest

from notices.ge06 import limits
from notices.ge06.messages import ExplainedError
from notices.models import Draft, ImportRow
from notices.models.imports import Stage
from notices.operations import workflow
from notices.operations.drafts import checker
from notices.operations.follow_ups import start_follow_up
from notices.operations.imports import confirmation
from notices.sheets.registers.mapping import Mapping
from tests.helpers import (
    change,
    example,
    example_bytes,
    export,
    fresh,
    imported,
    notices_part,
    previewed,
    text_of,
    upload,
)

G11 = example_bytes("G11")
T12 = example_bytes("G12").replace(b"=G12", b"=T12")


def verdicts(batch):
    return list(batch.rows.order_by("pk").values_list("verdict", flat=True))


def said(thing):
    return " ".join(str(remark.message) for remark in thing.remarks)


@pytest.mark.parametrize("notice_type", ["G11", "G12", "G13", "G14"])
def test_an_imported_file_exports_as_it_came(owner, notice_type):
    content = example_bytes(notice_type)
    previewed(owner, "a.txt", content)
    assert not Draft.objects.exists()

    imported(owner, "a.txt", content)

    draft = owner.drafts.get()
    assert str(draft.revisions.get()) == "Imported from a.txt"
    assert notices_part(bytes(export(owner, draft).content)) == notices_part(content)


def test_the_same_file_twice_makes_no_duplicate(owner):
    imported(owner, "a.txt", G11)
    assert verdicts(imported(owner, "a.txt", G11)) == ["unchanged"]
    assert owner.drafts.get().version == 1


def test_two_previews_of_one_file_cannot_both_be_confirmed(owner):
    first = previewed(owner, "a.txt", G11)
    imported(owner, "a.txt", G11)
    with pytest.raises(ExplainedError, match="changed since"):
        confirmation.confirm(owner, first, "1")
    assert owner.drafts.count() == 1


def test_rows_without_a_reference_get_one_and_are_known_again(owner):
    sheet = b"t_notice_type,t_action,t_site_name\nG11,ADD,A\nG11,ADD,B\n"
    imported(owner, "a.csv", sheet)
    change(owner, owner.drafts.get(site="A"), {"t_site_name": "RENAMED"})
    assert verdicts(imported(owner, "a.csv", sheet)) == ["skipped", "unchanged"]
    assert sorted(draft.reference for draft in owner.drafts) == ["SUI-0001", "SUI-0002"]


def test_a_sheet_changes_only_the_items_that_it_has_columns_for(web, owner, draft):
    workflow.approve(owner, owner.drafts, workflow.APPROVE.seen(draft))
    sheet = b"t_notice_type,t_adm_ref_id,t_site_name,t_op_agcy\nG12,EXAMPLE-G12,NEW NAME,\n"
    batch = previewed(owner, "a.csv", sheet)
    assert f"{draft.site} NEW NAME" in text_of(web.get(batch.get_absolute_url()))

    confirmation.confirm(owner, batch, "1")

    expected = draft.notice
    expected.set("t_site_name", "NEW NAME")
    expected.set("t_op_agcy", "")
    assert fresh(draft).notice.flattened() == expected.flattened()
    assert (fresh(draft).version, fresh(draft).state) == (2, "draft")


def test_an_edit_after_the_preview_stops_the_whole_import(owner, draft):
    batch = previewed(owner, "a.csv", b"t_adm_ref_id,t_site_name\nOTHER,A\nEXAMPLE-G12,B\n")
    change(owner, draft, {"t_site_name": "MINE"})
    with pytest.raises(ExplainedError):
        confirmation.confirm(owner, batch, "1")
    assert [draft.site for draft in owner.drafts] == ["MINE"]


def test_an_exported_notice_is_never_altered(owner):
    export(owner, example(owner, "G11", t_site_name="AS SENT"))
    batch = imported(owner, "a.txt", G11)
    assert verdicts(batch) == ["skipped"]
    assert "never altered" in said(batch.rows.get())
    assert owner.drafts.get().site == "AS SENT"


def test_undo_takes_back_all_but_what_was_edited_since(owner, draft):
    batch = imported(owner, "a.csv", b"t_adm_ref_id,t_site_name\nA,A\nB,B\nEXAMPLE-G12,C\n")
    change(owner, owner.drafts.get(site="B"), {"t_site_name": "EDITED"})

    assert confirmation.undo(owner, batch) == 1

    assert {found.site for found in owner.drafts} == {"EDITED", draft.site}
    assert fresh(draft).notice == draft.notice
    with pytest.raises(ExplainedError):
        confirmation.undo(owner, batch)


def test_repairs_and_errors_are_shown_with_their_lines(web, owner):
    content = G11.replace(b"t_op_hh_to=2400", b"t_op_hh_to=24h").replace(b"=FX", b"=XX")
    line = content[: content.index(b"=XX")].count(b"\n") + 1
    page = web.post(
        "/SUI/imports/", {"file": upload("a.txt", b"\xef\xbb\xbf" + content)}, follow=True
    )
    assert f"Line {line}: Class of station" in text_of(page)
    assert "UTF-8" in text_of(page)
    web.post(page.request["PATH_INFO"] + "confirm/", {"attempt": "1"})
    assert owner.drafts.get().notice.get("t_stn_cls") == "XX"
    assert owner.drafts.get().error_count


@pytest.mark.parametrize(("symbol", "named"), [(b"F", "France"), (b"INS", "INS")])
def test_another_administrations_file_is_refused_by_name(owner, symbol, named):
    batch = previewed(owner, "a.txt", G11.replace(b"t_adm=SUI", b"t_adm=" + symbol, 1))
    assert (batch.stage, named in said(batch)) == (Stage.REFUSED, True)
    with pytest.raises(ExplainedError):
        confirmation.confirm(owner, batch, "1")


def test_a_file_that_may_be_cut_needs_a_tick(web, owner):
    batch = previewed(owner, "a.txt", G11.replace(b"t_num_notices=1", b"t_num_notices=2"))
    web.post(owner.url("import-confirm", batch.pk), {"attempt": "1"})
    assert not owner.drafts
    web.post(owner.url("import-confirm", batch.pk), {"attempt": "1", "accepted": "on"})
    assert owner.drafts.count() == 1


def test_a_t_form_in_the_bands_is_converted_only_on_request(web, owner):
    batch = previewed(owner, "a.txt", T12)
    assert (verdicts(batch), "can be converted" in said(batch.rows.get())) == (["skipped"], True)
    web.post(batch.get_absolute_url(), {"converts_t_forms": "on"})
    with pytest.raises(ExplainedError):
        confirmation.confirm(owner, batch, "1")
    confirmation.confirm(owner, batch, "2")
    assert (owner.drafts.get().notice_type, owner.drafts.get().error_count) == ("G12", 0)


def test_other_notices_are_listed_as_skipped(owner):
    content = T12.replace(b"=T12", b"=GT1")
    assert verdicts(imported(owner, "a.txt", content, converts_t_forms=True)) == ["skipped"]
    assert not owner.drafts


def test_a_sent_file_comes_in_as_a_submission_that_can_be_modified(owner):
    batch = imported(owner, "2019.txt", G11, was_sent=True)
    assert (bytes(batch.submission.content), batch.submission.entries.get().outcome) == (
        G11,
        "sent",
    )
    assert verdicts(imported(owner, "2019.txt", G11, was_sent=True)) == ["unchanged"]

    modification = start_follow_up(owner, owner.drafts.get(), "modify")

    assert b"t_trg_adm_ref_id=EXAMPLE-G11" in bytes(export(owner, modification).content)
    with pytest.raises(ExplainedError, match="follow from these"):
        confirmation.undo(owner, batch)


def test_an_open_date_order_is_asked_about(web, owner):
    batch = previewed(owner, "a.csv", b"t_notice_type,t_d_inuse\nG11,01/02/2026\n")
    assert "Month first" in text_of(web.get(batch.get_absolute_url()))
    web.post(owner.url("import-answer", batch.pk), {"date_order": "mdy"})
    assert ImportRow.objects.get().notice.get("t_d_inuse") == "2026-01-02"


def test_rows_that_disagree_leave_a_draft_that_cannot_be_exported(owner):
    sheet = b"t_notice_type,t_adm_ref_id,t_site_name,t_nat_srv\nG11,A,ONE,CV\nG11,A,TWO,OT\n"
    imported(owner, "a.csv", sheet)
    notice = owner.drafts.get().notice
    assert notice.get("t_site_name") == "ONE\nTWO"
    wrong = {f.key for f in checker(owner)(notice).findings if f.code != "required"}
    assert wrong == {"t_site_name", "t_nat_srv"}


def test_a_mapping_is_asked_for_once_and_then_remembered(web, owner):
    sheet = "Nom du site;Fréquence (kHz);Bande\nALPHA;793500;800\nBETA;1810000;1800\n"
    page = web.post("/SUI/imports/", {"file": upload("may.csv", sheet.encode())}, follow=True)
    page = web.get(page.request["PATH_INFO"].replace("groups", "columns"))
    form = page.context["form"]
    answers = {field.name: field.value() or "" for field in form} | {
        "target2": "",
        "value0": "G12",
        "filter_header": "Bande",
        "filter_operator": next(iter(dict(form.fields["filter_operator"].choices))),
        "filter_value": "800",
    }
    web.post(page.request["PATH_INFO"], answers)

    batch = imported(owner, "june.csv", sheet.encode())

    assert "the mapping “may.csv”" in said(batch)
    assert list(owner.drafts.values_list("notice_type", "site", "frequency")) == [
        ("G12", "ALPHA", 793.5)
    ]


@pytest.mark.parametrize(
    ("name", "content"), [("a.txt", G11 * 3), ("a.csv", b"t_notice_type\n" + b"G11\n" * 3)]
)
def test_a_file_past_the_limit_is_refused(owner, monkeypatch, name, content):
    monkeypatch.setattr(limits, "NOTICES", 2)
    batch = previewed(owner, name, content)
    assert (batch.stage, "limit of 2" in said(batch)) == (Stage.REFUSED, True)


def test_a_proposed_reference_outlasts_a_register_that_has_none(owner):
    content = G11.replace(b"t_adm_ref_id=EXAMPLE-G11\r\n", b"")
    example(owner, "G11", t_site_name="OLD")
    assert verdicts(imported(owner, "a.txt", content)) == ["update"]
    assert owner.drafts.get().reference == "EXAMPLE-G11"


def test_a_corrected_provision_makes_no_duplicate(owner):
    for provision in (b"RR112x", b"RR11.2"):
        imported(owner, "a.csv", b"t_notice_type,t_adm_ref_id,t_prov\nG11,A," + provision)
    assert owner.drafts.get().provision == "RR11.2"


@pytest.mark.parametrize(("cell", "radii"), [(b"9", ["9", "5"]), (b"", ["", "5"])])
def test_a_sheet_leaves_the_sections_that_it_has_no_columns_for(owner, draft, cell, radii):
    second = change(owner, draft, do="add:ANTENNA-1.RX_STATION").added
    change(owner, fresh(draft), {f"{second}.t_radius": "5"})
    imported(owner, "a.csv", b"t_notice_type,t_adm_ref_id,rx.t_radius\nG12,EXAMPLE-G12," + cell)
    areas = fresh(draft).notice.find("ANTENNA-1").named("RX_STATION")
    assert [area.get("t_radius") for area in areas] == radii


def test_rows_find_their_antennas_by_azimuth(owner, draft):
    second = change(owner, draft, do="add:ANTENNA").added
    change(owner, fresh(draft), {f"{second}.t_azm_max_e": "300"})
    rows = b"G12,EXAMPLE-G12,300,11\nG12,EXAMPLE-G12,120,22\n"
    imported(owner, "a.csv", b"t_notice_type,t_adm_ref_id,t_azm_max_e,t_hgt_agl\n" + rows)
    assert [a.get("t_hgt_agl") for a in fresh(draft).notice.named("ANTENNA")] == ["+22", "+11"]


def test_a_draft_that_comes_back_after_the_preview_stops_the_import(owner):
    example(owner, "G11")
    keys = workflow.DELETE.apply(owner, owner.drafts)
    batch = previewed(owner, "a.txt", G11)
    workflow.undo_deletion(owner, keys)
    with pytest.raises(ExplainedError, match="changed since"):
        confirmation.confirm(owner, batch, "1")


def test_undo_leaves_what_was_reviewed_or_has_an_outcome(owner):
    batch = imported(owner, "a.txt", G11)
    workflow.ASK.apply(owner, owner.drafts)
    with pytest.raises(ExplainedError, match="Nothing was undone"):
        confirmation.undo(owner, batch)
    sent = imported(owner, "b.txt", example_bytes("G12"), was_sent=True)
    sent.submission.entries.update(outcome="recorded")
    with pytest.raises(ExplainedError, match="Outcomes are recorded"):
        confirmation.undo(owner, sent)


def test_a_wrong_encoding_can_be_put_right(web, owner):
    sheet, mapping = "t_notice_type;t_site_name\nG11;PRÉ\n", Mapping(encoding="utf-8")
    batch = previewed(owner, "a.csv", sheet.encode("cp1252"), mapping=mapping.to_json())
    assert batch.stage == Stage.REFUSED
    assert "PRÉ" in text_of(web.get(owner.url("import-columns", batch.pk)))
