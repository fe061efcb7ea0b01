import logging
import re
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from ge06site.logs import DiscreetFormatter
from notices.api.access import WRONG_TOKENS
from notices.models import Role, Token, User
from notices.operations.accounts import note_address_proved
from notices.operations.members import remove_member
from tests.api.program import Program, refusal
from tests.helpers import text_of


def listing(client, token, **options):
    return client.get("/api/v1/SUI/drafts", headers={"Authorization": f"Bearer {token}"}, **options)


def test_a_token_is_shown_once_and_works_until_it_is_revoked(web, client):
    page = web.post("/SUI/tokens/", {"name": "Register", "role": 2})
    (secret,) = re.findall(r"ge06_[\w-]{43}", page.text)
    assert "no-store" in page["Cache-Control"]
    assert secret not in web.get("/SUI/tokens/").text + str(Token.objects.values().get())
    assert listing(client, secret).status_code == 200
    token = Token.objects.get()
    assert f"{token.used_at:%Y-%m-%d %H:%M}" in text_of(web.get("/SUI/tokens/"))
    web.post(f"/SUI/tokens/{token.pk}/revoke/")
    assert refusal(listing(client, secret)) == (401, "unauthorized")


def test_a_drafter_makes_no_higher_token_and_revokes_only_their_own(visit, teammate, api):
    web = visit(teammate)
    web.post("/SUI/tokens/", {"name": "Higher", "role": Role.MANAGER.value})
    Program(teammate)
    for token in Token.objects.all():
        web.post(f"/SUI/tokens/{token.pk}/revoke/")
    assert [token.member.user.name for token in Token.objects.all()] == ["Owner"]


def test_a_token_ends_with_its_time_and_with_the_membership(api, teammate):
    Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    theirs = Program(teammate)
    remove_member(teammate)
    assert [program("GET", "drafts").status_code for program in (api, theirs)] == [401, 401]


def test_proving_an_address_ends_the_tokens_of_whoever_held_it(api, owner, teammate):
    theirs = Program(teammate)
    User.objects.filter(pk=teammate.user_id).update(unproved_through="SUI")
    for member in (owner, teammate):
        note_address_proved(member.user)
    assert [program("GET", "drafts").status_code for program in (api, theirs)] == [200, 401]


def test_the_command_prints_a_token_as_its_last_line(teammate, client):
    call_command("addtoken", "SUI", "Teammate@example.org", "--days=2", stdout=(out := StringIO()))
    assert listing(client, out.getvalue().splitlines()[-1]).status_code == 200
    for arguments, cause in [
        (["F"], "not a member"),
        (["--role=manager", "SUI"], "higher role"),
        (["--days=0", "SUI"], "--days"),
    ]:
        with pytest.raises(CommandError, match=cause):
            call_command("addtoken", *arguments, "teammate@example.org")


def test_the_log_hides_a_token(api):
    record = logging.makeLogRecord({"msg": f"Not Found: /api/{api.token}/x"})
    assert DiscreetFormatter([]).format(record).endswith("/api/[hidden]/x")


def test_many_wrong_tokens_are_held_back_but_not_a_valid_one_or_another_address(api, client):
    assert {listing(client, "wrong").status_code for _ in range(WRONG_TOKENS)} == {401}
    held = listing(client, "wrong")
    assert (*refusal(held), held["Retry-After"]) == (429, "too-many-tries", "60")
    assert listing(client, api.token).status_code == 200
    assert listing(client, "wrong", REMOTE_ADDR="127.0.0.2").status_code == 401
