"""The checker enforces the rulebook for every type, provision, category and action."""

from random import Random

import pytest

from notices.ge06 import Category
from notices.ge06.notice import join_path
from notices.ge06.rulebook import NOTICES
from notices.ge06.schema import Presence
from tests.strategies import CONTEXTS, TODAY, build, value_of

from .support import check

every_context = pytest.mark.parametrize("context", CONTEXTS, ids=str)


def checked(notice, context):
    # A removal has no frequency to tell its category by.
    return check(notice, on=TODAY, category=context.category)


def entries(notice, context, *presences):
    for section in checked(notice, context).root.walk():
        for entry in section.spec.entries[:: 17 if section.spec.is_grid else 1]:
            if (presence := section.plan.rule[entry.key].presence) in presences:
                yield section.path, entry, presence


def findings(notice, context):
    return {(f.severity, f.code, f.path) for f in checked(notice, context).findings}


@every_context
def test_dropping_a_required_item_gives_one_error_that_names_it(context):
    notice = build(context, Random(str(context)), full=False)
    for path, entry, _presence in entries(notice, context, Presence.REQUIRED):
        changed = notice.copy()
        section = changed.find(path)
        section.values.pop(entry.key, None)
        section.children = [child for child in section.children if child.name != entry.key]
        errors = [finding for finding in findings(changed, context) if finding[0] == "error"]
        assert errors == [("error", "required", join_path(path, entry.key))]


@every_context
def test_adding_a_forbidden_item_is_an_error_and_an_unused_one_a_warning(context):
    random = Random(str(context))
    notice = build(context, random)
    before = findings(notice, context)
    for path, entry, presence in entries(notice, context, Presence.FORBIDDEN, Presence.UNUSED):
        changed = notice.copy()
        if entry.key.isupper():
            changed.find(path).add(entry.key)
        else:
            changed.find(path).values[entry.key] = value_of(entry, random)
        severity = "error" if presence is Presence.FORBIDDEN else "warning"
        added = findings(changed, context) - before
        assert added == {(severity, presence, join_path(path, entry.key))}
        assert checked(changed, context).root.clean() == notice


@pytest.mark.parametrize("notice_type", NOTICES)
def test_an_item_of_another_type_is_forbidden(notice_type):
    context = next(context for context in CONTEXTS if context.notice_type == notice_type)
    random = Random(notice_type)
    everything = {key: item for spec in NOTICES.values() for key, item in spec.item.items()}
    for key in sorted(everything.keys() - NOTICES[notice_type].item.keys()):
        notice = build(context, random)
        notice.values[key] = value_of(everything[key], random)
        assert ("error", "forbidden", key) in findings(notice, context)


@pytest.mark.parametrize("notice_type", NOTICES)
def test_built_notices_have_their_category_and_between_them_hold_every_item(notice_type):
    random, seen = Random(notice_type), set()
    for context in [context for context in CONTEXTS if context.notice_type == notice_type] * 12:
        notice = build(context, random)
        result = check(notice, on=TODAY)
        assert not any(finding.is_error for finding in result.findings)
        assert result.category is (context.category if notice.named("ANTENNA") else None)
        seen |= {(part.name, key) for _path, part in notice.walk() for key in part.values}
    assert seen == {(spec.key, key) for spec in NOTICES[notice_type].walk() for key in spec.item}


@pytest.mark.parametrize("context", [c for c in CONTEXTS if c.provision[:2] == "GE"], ids=str)
def test_the_agreements_provisions_are_closed_to_a_secondary_service(context):
    notice = build(context, Random(str(context)))
    secondary = context._replace(category=Category.SECONDARY)
    assert ("error", "secondary-provision", "t_prov") in findings(notice, secondary)
