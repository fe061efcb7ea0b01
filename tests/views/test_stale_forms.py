"""A form that replaces something is held to what its page showed."""

import re

import pytest

from notices.models import Administration, Entry, Import, Membership, Role, SavedMapping, Tile
from notices.operations import library
from notices.operations.imports import previews
from notices.sheets.registers.mapping import OPERATORS
from tests.helpers import example_bytes, export, level_tile, previewed, text_of

REGISTER = b"t_notice_type,t_site_name,t_d_inuse\nG11,ALPHA,01/02/2026\n"


def seen_in(page, position=0):
    return {"seen": re.findall(r'name="seen" value="(\w+)"', page.text)[position]}


def test_stale_settings_keep_the_typing_and_show_what_the_colleague_set(web):
    url = "/SUI/settings/"
    stale, mine = seen_in(web.get(url)), {"spelling": "practice", "email": "a@example.org"}
    web.post(url, {"spelling": "practice", "needs_approval": "on", "address_code": "B"} | stale)

    mistyped = web.post(url, mine | stale | {"email": "no address"})
    page = web.post(url, mine | seen_in(mistyped))

    assert Administration.objects.get().needs_approval
    assert "Default address code B" in text_of(page)
    assert 'value="a@example.org"' in page.text
    web.post(url, mine | seen_in(page))
    assert Administration.objects.get().email == "a@example.org"


@pytest.mark.parametrize("action", ["role", "remove"])
def test_a_member_whose_role_changed_meanwhile_is_left_alone(web, owner, teammate, action):
    stale = seen_in(web.get("/SUI/people/"), 1)
    web.post(owner.url("role", teammate.pk), {"role": Role.APPROVER} | stale)

    page = web.post(owner.url(action, teammate.pk), {"role": Role.VIEWER} | stale, follow=True)

    assert "Someone changed this member's role" in text_of(page)
    assert Membership.objects.get(pk=teammate.pk).role == Role.APPROVER


def test_a_stale_outcome_does_not_replace_a_newer_one(web, owner, draft):
    export(owner, draft)
    url, entry = "/SUI/submissions/1/outcome/", Entry.objects.get()
    stale = seen_in(web.get("/SUI/submissions/1/")) | {"id": entry.pk, "outcome_date": "2026-01-01"}
    web.post(url, stale | {"outcome": "published"})

    page = web.post(url, stale | {"outcome": "sent", "remark": "By courier"})

    assert Entry.objects.get().outcome == "published"
    assert "Someone recorded an outcome" in text_of(page)
    assert 'value="By courier"' in page.text
    assert f'value="{entry.pk}" checked' in page.text
    web.post(url, stale | seen_in(page) | {"outcome": "recorded"})
    assert Entry.objects.get().outcome == "recorded"


def test_a_tile_that_was_replaced_meanwhile_is_not_removed(web, owner):
    library.add_tile(owner.administration, "N46E007.hgt", level_tile(1))
    stale, url = seen_in(web.get("/SUI/terrain/")), owner.url("remove-tile", Tile.objects.get().pk)
    library.add_tile(owner.administration, "N46E007.hgt", level_tile(2))

    assert "Someone replaced N46E007.hgt" in text_of(web.post(url, stale, follow=True))
    web.post(url, seen_in(web.get("/SUI/terrain/")))
    assert not Tile.objects.exists()


@pytest.mark.parametrize(
    ("route", "name", "content"),
    [("import", "a.txt", example_bytes("G12")), ("import-answer", "a.csv", REGISTER)],
    ids=["preview again", "order of dates"],
)
def test_a_stale_form_does_not_replace_a_newer_preview(web, owner, route, name, content):
    batch = previewed(owner, name, content)
    form = seen_in(web.get(batch.get_absolute_url())) | {"date_order": "dmy"}
    web.post(owner.url(route, batch.pk), form)

    page = web.post(owner.url(route, batch.pk), form, follow=True)

    assert "previewed again in the meantime" in text_of(page)
    assert Import.objects.get().attempt == batch.attempt + 1


def test_stale_columns_are_kept_on_the_page_and_stored_only_when_sent_again(web, owner):
    batch = previewed(owner, "a.csv", REGISTER)
    url = owner.url("import-columns", batch.pk)
    page = web.get(url)
    typed = {field.name: field.value() for field in page.context["form"] if field.value()}
    typed |= {"date_order": "mdy", "filter_operator": next(iter(OPERATORS))}
    previews.begin(batch)

    page = web.post(url, typed | seen_in(page))

    assert "previewed again in the meantime" in text_of(page)
    assert 'value="mdy" selected' in page.text
    assert not SavedMapping.objects.exists()
    web.post(url, typed | seen_in(page))
    assert Import.objects.get().mapping == SavedMapping.objects.get().mapping
