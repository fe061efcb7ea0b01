"""What comes before `serve` migrates a database."""

import sqlite3
from contextlib import closing
from pathlib import Path

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from notices.ge06.messages import ExplainedError, _

from . import archive, schema


def prepare() -> Path | None:
    """Refuse a later release's data. Copy an SQLite database that is about to change."""
    applied = schema.applied_migrations()
    schema.refuse_unknown(applied)
    executor = MigrationExecutor(connection)
    pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    if connection.vendor != "sqlite" or not applied or not pending:
        return None
    copy = Path(f"{connection.settings_dict['NAME']}.before-{timezone.now():%Y%m%d-%H%M%S}")
    try:
        # SQLite's own copy, because the file alone lacks what is still in the write-ahead log.
        with archive.replacing(copy) as part, closing(sqlite3.connect(part)) as target:
            connection.connection.backup(target)
    except (OSError, sqlite3.Error) as error:
        raise ExplainedError(
            _(
                "The database was not upgraded, because it cannot be copied to %(path)s: %(cause)s",
                path=str(copy),
                cause=str(error),
            )
        ) from error
    return copy
