from notices.content.edits import Batch, Edit
from notices.models import Draft
from tests.helpers import change, example_bytes, fresh, imported, saved, text_of

SECOND = "ANTENNA-v2"


def choose(member, draft, verb, edit):
    return saved(member, draft, Batch(draft.version, [edit], verb, edit.path))


def test_changes_to_different_items_are_all_kept_around_a_new_antenna(owner, teammate, draft):
    change(teammate, draft, {"t_site_name": "THEIRS"}, do="add:ANTENNA")
    answer = change(owner, draft, {"ANTENNA-1.t_polar": "H"}, do="add:ANTENNA")
    notice = fresh(draft).notice
    assert answer.conflicts == []
    assert (notice.get("t_site_name"), notice.get("ANTENNA-1.t_polar")) == ("THEIRS", "H")
    assert len(notice.named("ANTENNA")) == 3


def test_an_edit_finds_its_antenna_after_the_one_before_it_is_removed(owner, teammate, draft):
    draft = change(owner, draft, do="add:ANTENNA").draft
    change(teammate, draft, do="remove:ANTENNA-1")
    change(owner, draft, {f"{SECOND}.t_polar": "H"})
    assert [antenna.values for antenna in fresh(draft).notice.named("ANTENNA")] == [
        {"t_polar": "H"}
    ]


def test_the_second_to_change_an_item_sees_both_values_and_who(web, teammate, draft):
    change(teammate, draft, {"t_site_name": "THEIRS"})
    page = web.post(draft.get_absolute_url(), {"version": 1, "t_site_name": "MINE", "t_lat": "46"})
    for part in ["Teammate changed this too", "Keep mine: “MINE”", "Keep theirs: “THEIRS”"]:
        assert part in text_of(page)
    assert (fresh(draft).site, fresh(draft).notice.get("t_lat")) == ("THEIRS", "46")


def test_keeping_mine_does_not_overwrite_a_third_value(owner, teammate, draft):
    shown = change(teammate, draft, {"t_site_name": "THEIRS"}).draft
    change(teammate, shown, {"t_site_name": "THEIRS AGAIN"})
    mine = Edit("t_site_name", "MONT CLAIR", "MINE")
    assert choose(owner, shown, "mine", mine).conflicts[0].theirs == "THEIRS AGAIN"
    assert choose(owner, fresh(draft), "mine", mine).draft.site == "MINE"


def test_an_edit_in_a_removed_antenna_can_bring_it_back(owner, teammate, draft):
    draft = change(owner, draft, do="add:ANTENNA").draft
    removed = change(teammate, draft, do="remove:ANTENNA-1").draft
    (conflict,) = change(owner, draft, {"ANTENNA-1.t_polar": "H"}).conflicts
    assert conflict.theirs is None

    notice = choose(owner, removed, "mine", conflict.edit).draft.notice

    assert notice.flattened() == draft.notice.flattened() | {"ANTENNA-1.t_polar": "H"}
    assert [antenna.step for antenna in notice.named("ANTENNA")] == ["ANTENNA-1", SECOND]


def test_an_antenna_that_a_colleague_has_just_changed_is_not_removed(owner, teammate, draft):
    draft = change(owner, draft, do="add:ANTENNA").draft
    change(teammate, draft, {f"{SECOND}.t_polar": "H"})
    assert "was not removed" in str(change(owner, draft, do=f"remove:{SECOND}").refusal)
    assert fresh(draft).notice.get(f"{SECOND}.t_polar") == "H"


def test_a_batch_that_comes_again_changes_nothing_and_gets_the_same_answer(owner, teammate, draft):
    change(teammate, draft, {"t_site_name": "THEIRS"})
    edits = [
        Edit("t_site_name", "MONT CLAIR", "MINE"),
        Edit("t_remarks", draft.notice.get("t_remarks"), "x"),
    ]
    batch = Batch(1, edits, "add", "ANTENNA", page="p", number=1)
    first = saved(owner, draft, batch)
    later = change(teammate, first.draft, {"t_remarks": draft.notice.get("t_remarks")}).draft

    again = saved(owner, draft, batch)

    assert (again.conflicts, again.added) == (first.conflicts, "ANTENNA-v3")
    assert (fresh(draft).version, fresh(draft).notice) == (later.version, later.notice)


def test_a_batch_that_was_overtaken_is_ignored(owner, draft):
    there = Batch(1, [Edit("t_site_name", "MONT CLAIR", "A")], page="p", number=1)
    back = Batch(2, [Edit("t_site_name", "A", "MONT CLAIR")], page="p", number=2)
    for batch in (there, back, there):
        saved(owner, draft, batch)
    assert fresh(draft).site == "MONT CLAIR"


def test_an_import_never_reuses_the_id_of_a_removed_section(owner, teammate):
    raw = example_bytes("G12")
    start, end = raw.index(b"<RX_STATION>"), raw.index(b"</ANTENNA>")
    two = raw[:end] + raw[start:end] + raw[end:]
    imported(owner, "a.txt", two)
    seen = Draft.objects.get()
    change(teammate, seen, do="remove:ANTENNA-1.RX_STATION-2")
    imported(teammate, "b.txt", two)
    assert len(fresh(seen).notice.find("ANTENNA-1").named("RX_STATION")) == 2

    (conflict,) = change(owner, seen, {"ANTENNA-1.RX_STATION-2.t_radius": "99"}).conflicts
    assert conflict.theirs is None


def test_a_section_that_must_be_there_comes_back_under_a_new_id(owner, teammate, draft):
    change(teammate, draft, do="remove:ANTENNA-1.RX_STATION-1")
    (conflict,) = change(owner, draft, {"ANTENNA-1.RX_STATION-1.t_radius": "99"}).conflicts
    assert conflict.theirs is None


def test_a_button_that_waited_removes_its_own_typing_but_not_a_colleagues(owner, teammate, draft):
    for typist, is_removed in [(teammate, False), (owner, True)]:
        pressed = change(owner, fresh(draft), do="add:ANTENNA")
        later = change(typist, pressed.draft, {f"{pressed.added}.t_polar": "H"}).draft
        batch = Batch(later.version, [], "remove", pressed.added, pressed_at=pressed.draft.version)
        assert (saved(owner, draft, batch).draft.notice.find(pressed.added) is None) == is_removed
