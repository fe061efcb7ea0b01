"""The rulebook against the presence columns of the guidelines' tables."""

from itertools import combinations

import pytest

from notices.ge06 import Category
from notices.ge06.rulebook import NOTICES, facts
from notices.ge06.schema import Presence, plan_for
from tests.ge06.support import rows
from tests.strategies import CONTEXTS

REQUIRED, EXPECTED, OPTIONAL, UNDECIDED, UNUSED, FORBIDDEN = Presence
TABLE = rows("presence.csv")
#: What is left of a notice that takes an assignment away; see docs/guidelines.md.
IN_REMOVALS = (
    dict.fromkeys(["t_notice_type", "t_fragment", "t_prov", "t_action"], REQUIRED)
    | dict.fromkeys(["t_adm_ref_id", "t_stn_cls", "t_addr_code"], EXPECTED)
    | dict.fromkeys(["t_d_adm_ntc", "t_d_inuse", "t_remarks", "t_is_pub_req"], OPTIONAL)
)
NEVER_DEMANDED = {"t_d_expiry", "t_is_resub", "t_remarks_conds_met", "COORD", "ROTATIONAL"}
OF_THE_PLAN_ENTRY = {"t_plan_adm_ref_id", "t_remarks_conds_met", "ANT_DIAGR_H", "ANT_DIAGR_V"}


def table_rows(spec, path="NOTICE"):
    for key in dict.fromkeys(i.key[:-3] + "zzz" if spec.is_grid else i.key for i in spec.items):
        yield path, key
    for section in spec.sections:
        yield path, section.key
        yield from table_rows(section, f"{path}/{section.key}")


def presences(context, row):
    """Every presence that the item can have in this context, whatever else the notice says."""
    spec = NOTICES[context.notice_type]
    given = {"t_prov": context.provision, "t_action": context.action}
    settled = {fact for fact in spec.own_facts if fact.keys[0] in given}
    known = {fact for fact in settled if given[fact.keys[0]].startswith(fact.values)}
    known.add(facts.PRIMARY if context.category is Category.PRIMARY else facts.SECONDARY)
    for name in row["section"].split("/")[1:]:
        spec = spec.section[name]
    entry = (spec.item | spec.section)[row["item"].replace("zzz", "000")]
    free = {fact for rule in entry.rules if rule.when for fact in rule.when.facts()}
    free -= {*settled, facts.PRIMARY, facts.SECONDARY}
    return {
        plan_for(spec, frozenset(known.union(chosen))).rule[entry.key].presence
        for count in range(len(free) + 1)
        for chosen in combinations(free, count)
    } - {UNDECIDED}


def symbol_of(context, row):
    if context.category is Category.SECONDARY:
        if row["secondary"]:
            return {"optional": "O", "forbidden": "-"}[row["secondary"]]
        if row["item"] == "t_pwr_dens":
            return "O"  # §1.6.2: new with the Agreement, so not asked of a secondary service
    return row["article_4" if context.provision == "GE06-4.2" else "article_5"]


def assert_conditional(context, key, found):
    assert found != {FORBIDDEN}
    if key.startswith("t_trg_"):
        assert found == {UNUSED} if context.action == "ADD" else {REQUIRED, OPTIONAL} <= found
    elif key in OF_THE_PLAN_ENTRY and context.provision != "GE06-5.1.3":
        assert found == {UNUSED}
    elif key in NEVER_DEMANDED or (key, context.notice_type) == ("t_gain_max", "G14"):
        assert found - {UNUSED} == {OPTIONAL}
    else:
        assert REQUIRED in found


@pytest.mark.parametrize("notice_type", NOTICES)
def test_the_rulebook_has_the_tables_items_in_the_tables_order(notice_type):
    listed = [(r["section"], r["item"]) for r in TABLE if r["notice_type"] == notice_type]
    assert list(table_rows(NOTICES[notice_type])) == listed


@pytest.mark.parametrize("context", [c for c in CONTEXTS if c.action in {"ADD", "MODIFY"}], ids=str)
def test_a_notice_that_describes_an_assignment_follows_the_table(context):
    for row in (row for row in TABLE if row["notice_type"] == context.notice_type):
        key, symbol, found = row["item"], symbol_of(context, row), presences(context, row)
        if symbol == "-":
            assert found == {FORBIDDEN}, key
        elif symbol == "X":
            assert found == ({REQUIRED, FORBIDDEN} if key == "ANT_HGT" else {REQUIRED}), key
        elif symbol in "OC":
            assert found == ({OPTIONAL, UNUSED} if key == "t_bmwdth" else {OPTIONAL}), key
        else:
            assert_conditional(context, key, found)


@pytest.mark.parametrize(
    "context", [c for c in CONTEXTS if c.action in {"SUPPRESS", "WITHDRAW"}], ids=str
)
def test_a_removal_needs_its_procedure_and_a_target_and_nothing_technical(context):
    for row in TABLE:
        if (row["notice_type"], row["section"]) != (context.notice_type, "NOTICE"):
            continue
        key, found = row["item"], presences(context, row)
        if symbol_of(context, row) == "-":
            assert found == {FORBIDDEN}, key
        elif key in IN_REMOVALS:
            assert found == {IN_REMOVALS[key]}, key
        elif key.startswith(("t_trg_", "t_signed")) or key in NEVER_DEMANDED:
            assert_conditional(context, key, found)
        elif key == "t_plan_adm_ref_id" and context.provision == "GE06-5.1.3":
            assert found == {OPTIONAL}
        else:
            assert found == {UNUSED}, key
