"""A false alarm teaches users to ignore the true ones, so a sound notice draws no finding."""

from random import Random

import pytest

from notices.ge06 import check_notice, validate, write_file
from tests.plausible import sound_notices
from tests.strategies import ADMINISTRATION, CONTEXTS, TODAY

MIX = CONTEXTS * 4


@pytest.fixture(scope="module", params=[False, True], ids=["sparse", "full"])
def notices(request):
    return list(sound_notices(MIX, Random(1), full=request.param))


def test_a_file_of_sound_notices_draws_no_finding(notices):
    report = validate(write_file(notices, administration=ADMINISTRATION, sent=TODAY), on=TODAY)
    assert report.findings == []
    assert report.notices == len(MIX)


def test_a_sound_draft_draws_no_finding(notices):
    for context, notice in zip(MIX, notices, strict=True):
        checked = check_notice(notice, administration=ADMINISTRATION, on=TODAY, typed=True)
        assert checked.findings == [], context
        if context.action in {"ADD", "MODIFY"}:
            assert checked.category is context.category


def test_no_two_sound_notices_share_a_site(notices):
    sites = [(n.get("t_lat"), n.get("t_long")) for n in notices if n.get("t_lat")]
    assert len(set(sites)) == len(sites) > len(notices) / 3
