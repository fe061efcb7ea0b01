"""Fill an empty database from a backup of this release or an earlier one."""

from collections import Counter
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, models, transaction

from notices.ge06.messages import ExplainedError, _
from notices.operations.plumbing import sql

from . import archive, schema


def restore(path: Path) -> Counter[str]:
    """Returns the number of rows of each table. After a failure the database is still empty."""
    migrations = archive.verify(path)
    tables = schema.models_at(migrations)
    _refuse_unless_empty()
    schema.migrate_to(migrations)
    counts = _load(path, tables)
    call_command("migrate", verbosity=0, interactive=False)
    return counts


def _refuse_unless_empty() -> None:
    # What `migrate` or a visit to the login page leaves behind is nobody's data.
    housekeeping = {"django_migrations"} | {
        model._meta.db_table
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label != schema.APP
    }
    with connection.cursor() as cursor:
        for table in sorted(set(connection.introspection.table_names()) - housekeeping):
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
            if cursor.fetchone():
                raise ExplainedError(
                    _(
                        "The database %(name)s is not empty: %(table)s has rows. Name a new one in"
                        " DATABASE_URL or GE06_DATA_DIR. Nothing was changed.",
                        name=str(connection.settings_dict["NAME"]),
                        table=table,
                    )
                )


def _load(path: Path, tables: dict[str, schema.Model]) -> Counter[str]:
    counts: Counter[str] = Counter()
    table = ""
    try:
        # Foreign keys are checked at the end, so tables may refer to each other.
        with transaction.atomic(), connection.cursor() as cursor:
            _refuse_unless_empty()
            for heading, rows in archive.read(path):
                table = heading["table"]
                _insert(tables[table], heading["columns"], rows)
                counts[table] += len(rows)
            for table in tables:
                if table not in counts:
                    raise ValueError(_("The backup lacks this table."))
                connection.check_constraints([table])
            for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
                cursor.execute(statement)
    except (DataError, IntegrityError, ValidationError, ValueError, KeyError) as error:
        raise ExplainedError(
            _(
                "The backup does not fit the database, near the table %(table)s: %(cause)s"
                " Nothing was restored.",
                table=table,
                cause=str(error),
            )
        ) from error
    return counts


def _insert(model: schema.Model, columns: list[str], rows: list[list[Any]]) -> None:
    fields = {field.name: field for field in schema.stored_fields(model)}
    if different := set(columns) ^ set(fields):
        raise ValueError(_("The columns differ: %(names)s.", names=", ".join(sorted(different))))
    readers = {
        name: sql.Json if isinstance(field, models.JSONField) else field.to_python
        for name, field in fields.items()
        if isinstance(field, models.JSONField | models.DateField | models.BinaryField)
    }
    named = [dict(zip(columns, row, strict=True)) for row in rows]
    for row in named:
        for name, read in readers.items():
            if row[name] is not None:
                row[name] = read(row[name])
    sql.insert(model, named)
