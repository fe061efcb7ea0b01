"""Django's PostgreSQL engine, made to work behind a pooler such as PgBouncer too.

A pooler refuses start-up options, and may give each transaction another server session.
So nothing here counts on a session outlasting its transaction.
"""

from typing import Any

from django.db.backends.postgresql import base

# Without a limit, a held lock would keep a thread for ever. As the role's default in this
# database it reaches every session, and statements outside a transaction too.
_LIMIT_LOCK_WAITS = """
DO $$ BEGIN
    IF (SELECT source FROM pg_settings WHERE name = 'lock_timeout')
        IN ('default', 'configuration file')
    THEN
        -- This session began without the default.
        SET lock_timeout = '60s';
        IF current_setting('transaction_read_only') = 'off' THEN
            -- Processes that start together would collide in the catalogue.
            PERFORM pg_advisory_xact_lock(hashtext('ge06 lock_timeout'));
            EXECUTE format(
                'ALTER ROLE SESSION_USER IN DATABASE %I SET lock_timeout = ''60s''',
                current_database()
            );
        END IF;
    END IF;
END $$
"""


class DatabaseWrapper(base.DatabaseWrapper):
    def init_connection_state(self) -> None:
        super().init_connection_state()
        with self.wrap_database_errors:
            self.connection.execute(_LIMIT_LOCK_WAITS)

    def chunked_cursor(self) -> Any:
        """`iterator()` streams only inside a transaction. Outside, its cursor could be lost."""
        return super().chunked_cursor() if self.in_atomic_block else self.cursor()
