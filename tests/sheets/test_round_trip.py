"""Drafts come back from a workbook and from a CSV file with every value, right or wrong."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from notices.content.document import storable
from notices.content.typed_form import as_draft
from notices.ge06 import Section, check_notice
from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_ITEMS, NOTICES, T_FORM_ITEMS
from notices.ge06.rulebook.procedure import DRAFT_ITEMS
from notices.sheets.formats.workbook import read_workbook
from notices.sheets.reader import read_notices
from notices.sheets.registers.mapping import Mapping
from notices.sheets.writer import write_csv, write_xlsx
from tests import strategies
from tests.strategies import ADMINISTRATION, CONTEXTS, SEEDED, TODAY

WRITERS = {"notices.xlsx": write_xlsx, "notices.csv": write_csv}
pytestmark = pytest.mark.parametrize("name", WRITERS)

HOSTILE = [
    *["=1+1", "+A1", "-A1", "@A1", "'=A1", "'", "''", "'s-Hertogenbosch", "{=A1}", "#N/A"],
    *["007", "+48", "-0003015", "1e3", "1,5", "1.50", "TRUE", "NA", "24:00", "0", "-", "12345"],
    *["_x000D_", "_x0041_x0042_", "_x0041\x01", "a\x01\x1fb", "a\rb", "a\nb", "a\tb", "a\x1a"],
    *['"', 'a,"b";c', "a;b;c;d;e;f;g;h", "<r>&amp;</r>", "\ufeffa", "a\uffff", "📡", "Ã©", "ا"],
    *["t_notice_type", "sep=;", "a\u2028b", "a\x85b"],
]
TYPED = st.sampled_from(HOSTILE) | st.text(min_size=1).map(storable).map(str.strip).filter(bool)


def back(drafts, name):
    return [read.notice for read in read_back(drafts, name).notices]


def read_back(drafts, name):
    return read_notices(read_workbook(WRITERS[name](drafts), name), Mapping())


def content(section, spec):
    """What is understood counts by its value, as import respells it; the rest by its text."""
    items = (spec.item if spec else {}) | DRAFT_ITEMS | T_FORM_ITEMS
    values = {
        key: read_item(items.get(key) or KNOWN_ITEMS[key], text, typed=True)[0] or text
        for key, text in section.values.items()
    }
    # Sections of one name keep their order. Those of different names have none.
    children = sorted(section.children, key=lambda child: child.name)
    return section.name, values, [content(c, spec and spec.section.get(c.name)) for c in children]


def assert_unchanged(drafts, name):
    for notice, draft in zip(back(drafts, name), drafts, strict=True):
        spec = NOTICES.get(draft.values["t_notice_type"].upper())
        assert content(notice, spec) == content(draft, spec)


def test_every_context_comes_back_with_all_that_it_can_hold(name):
    notices = [strategies.build(context, Random(str(context))) for context in CONTEXTS]
    drafts = [as_draft(notice) for notice in notices]
    reading = read_back(drafts, name)
    assert reading.findings == []
    for context, notice, read in zip(CONTEXTS, notices, reading.notices, strict=True):
        draft = read.notice
        assert (draft, read.findings) == (as_draft(notice), [])
        checked = check_notice(
            draft, administration=ADMINISTRATION, on=TODAY, typed=True, category=context.category
        )
        assert checked.root.clean() == notice


@settings(SEEDED, max_examples=40)
@given(st.lists(strategies.notices(), min_size=1, max_size=4))
def test_any_valid_notices_come_back(name, notices):
    drafts = [as_draft(notice) for notice in notices]
    assert back(drafts, name) == drafts


@st.composite
def unfinished(draw, spec=None):
    """Any text in any places of any type, as a draft holds them after a change of type."""
    spec = spec or draw(st.sampled_from(list(NOTICES.values())))
    keys = [key for key in spec.item if key != "t_fragment"]
    keys += {"NOTICE": [*DRAFT_ITEMS], "ANTENNA": [*T_FORM_ITEMS]}.get(spec.key, [])
    values = draw(st.dictionaries(st.sampled_from(keys), TYPED, min_size=1, max_size=4))
    section = Section(spec.key, values)
    for child in spec.sections:
        section.children += draw(st.lists(unfinished(child), max_size=min(child.most, 2)))
    if spec.key == "NOTICE":
        values["t_notice_type"] = draw(st.sampled_from([*NOTICES, "g12", "G1"]))
        if reference := draw(st.sampled_from(["", "A", "a", "B"])):
            values["t_adm_ref_id"] = reference
    return section


@settings(SEEDED, max_examples=60)
@given(st.lists(unfinished(), min_size=1, max_size=3))
def test_unfinished_drafts_come_back_with_their_wrong_and_hidden_values(name, drafts):
    assert_unchanged(drafts, name)


@pytest.mark.parametrize(
    "key", ["t_adm_ref_id", "t_site_name", "t_remarks", "t_lat", "t_op_hh_to", "t_d_inuse"]
)
def test_text_that_a_spreadsheet_would_take_for_something_else_comes_back(name, key):
    drafts = [Section("NOTICE", {"t_notice_type": "G12", key: text}) for text in HOSTILE]
    assert_unchanged(drafts, name)


def test_a_control_character_near_the_top_does_not_pass_for_damage(name):
    assert_unchanged([Section("NOTICE", {"t_notice_type": "G12", "t_remarks": "a\x08"})], name)


def test_notices_that_share_or_lack_a_reference_stay_apart_with_their_antennas(name):
    drafts = []
    for reference in [{}, {}, {"t_adm_ref_id": "A"}, {"t_adm_ref_id": "A"}]:
        drafts.append(notice := Section("NOTICE", {"t_notice_type": "G12", **reference}))
        for _twin in range(2):
            notice.add("ANTENNA").values["t_polar"] = "V"
    assert_unchanged(drafts, name)


@pytest.mark.parametrize(
    ("key", "typed", "expected"),
    [
        ("t_lat", ["46", "+463500", "100"], ["+460000", "+463500", "100°"]),
        ("t_lat", ["46.0", "+463500"], ["+460000", "+463500"]),
        ("t_d_inuse", ["20/09/2026", "01/02/2026"], ["2026-09-20", "01/02/2026"]),
    ],
)
def test_one_draft_does_not_decide_what_another_one_means(name, key, typed, expected):
    drafts = [Section("NOTICE", {"t_notice_type": "G12", key: text}) for text in typed]
    assert [notice.values[key] for notice in back(drafts, name)] == expected
