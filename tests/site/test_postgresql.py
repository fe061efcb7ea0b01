"""What a pooler needs of our PostgreSQL engine: nothing may live in one server session."""

import os

import psycopg
import pytest
from django.db import connection, transaction

from notices.models import User
from notices.operations.presence import note_visit

pytestmark = [
    pytest.mark.skipif(connection.vendor != "postgresql", reason="it needs PostgreSQL"),
    pytest.mark.django_db(transaction=True),
]


def answer(sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return cursor.fetchone()[0]


def test_lock_waits_are_limited_in_this_session_and_in_any_other_that_a_pooler_opens():
    name = connection.settings_dict["NAME"]
    assert "options" not in connection.get_connection_params()
    assert answer("SHOW lock_timeout") == "1min"
    with psycopg.connect(os.environ["DATABASE_URL"], dbname=name) as other:
        assert other.execute("SHOW lock_timeout").fetchone() == ("1min",)


def test_the_operators_own_limit_is_kept():
    own = connection.copy()
    own.settings_dict["OPTIONS"]["options"] = "-c lock_timeout=7s"
    with own.cursor() as cursor:
        cursor.execute("SHOW lock_timeout")
        assert cursor.fetchone() == ("7s",)
    own.close()


def test_rows_are_streamed_only_inside_a_transaction(owner, teammate):
    def open_cursors():
        sql = "SELECT COUNT(*) FROM pg_cursors WHERE name <> ''"
        return [answer(sql) for _user in User.objects.iterator(chunk_size=1)]

    assert open_cursors() == [0, 0]
    with transaction.atomic():
        assert open_cursors() == [1, 1]


def test_a_visit_does_not_wait_for_the_disk_but_the_next_save_does(owner, draft):
    with transaction.atomic():
        note_visit(owner, draft)
        assert answer("SHOW synchronous_commit") == "off"
    assert answer("SHOW synchronous_commit") == "on"
