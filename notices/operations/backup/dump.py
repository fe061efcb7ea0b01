"""Write a backup while the service goes on."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.db import connection, models, transaction
from django.db.models.functions import Cast

from notices.ge06.messages import ExplainedError, _

from . import archive, schema


def back_up(path: Path) -> Counter[str]:
    """Returns the number of rows of each table."""
    counts: Counter[str] = Counter()
    with _snapshot():
        migrations = schema.applied_migrations()
        if not migrations:
            raise ExplainedError(
                _(
                    "The database %(name)s was never used. Check DATABASE_URL and GE06_DATA_DIR.",
                    name=str(connection.settings_dict["NAME"]),
                )
            )
        archive.write(path, migrations, _lines(schema.models_at(migrations), counts))
    return counts


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every query inside sees the same moment, and no writer waits for it."""
    if connection.vendor == "postgresql":
        with transaction.atomic(durable=True), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    # Not `atomic`, whose BEGIN IMMEDIATE would take the write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.connection.rollback()


def _lines(tables: dict[str, schema.Model], counts: Counter[str]) -> Iterator[Any]:
    for table, model in tables.items():
        fields = schema.stored_fields(model)
        yield {"table": table, "columns": [field.name for field in fields]}
        # JSON travels as its text: no parsing, and its null stays apart from SQL's NULL.
        columns = [
            Cast(f.name, models.TextField()) if isinstance(f, models.JSONField) else f.attname
            for f in fields
        ]
        holds_files = any(isinstance(field, models.BinaryField) for field in fields)
        rows = model._base_manager.order_by("pk").values_list(*columns)
        for row in rows.iterator(chunk_size=1 if holds_files else 500):
            counts[table] += 1
            yield row
