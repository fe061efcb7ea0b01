"""Write many rows without making a model instance of each.

`bulk_create` spends several times as long in Python as the database does, and on SQLite
every other writer waits meanwhile. Only names from the models go into the SQL here.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models, transaction

T = TypeVar("T")
Row = Mapping[str, Any]
Field = models.Field[Any, Any]
_ENCODER = json.JSONEncoder(separators=(",", ":"), check_circular=False)


class Json(str):
    """The value of a JSON column, already written out. It takes a fraction of the memory."""

    @classmethod
    def of(cls, value: object) -> "Json":
        if isinstance(value, cls):
            return value
        return cls(_ENCODER.encode(value))


def batches(things: Iterable[T], size: int = 500) -> Iterator[list[T]]:
    """Few enough at a time for the parameters of one query."""
    remaining = iter(things)
    while batch := list(islice(remaining, size)):
        yield batch


def insert(model: type[models.Model], rows: Iterable[Row], **shared: object) -> None:
    """Each row has the same fields; the others take `shared` or their default."""
    for batch in batches(rows):
        own, others = _fields(model, batch[0]), _others(model, batch[0], shared)
        marks = ", ".join(["%s"] * (len(own) + len(others)))
        constants = _prepared(others)
        _execute(
            f"{_into(model, [*own, *others])} VALUES ({marks})",
            [values + constants for values in _values(own, batch)],
        )


def update(model: type[models.Model], rows: Iterable[Row], **shared: object) -> None:
    """Each row names its `id`."""
    for batch in batches(rows):
        own, others = _fields(model, batch[0]), _fields(model, shared)
        own.remove(model._meta.pk)
        settings = ", ".join(f"{_quoted(field.column)} = %s" for field in [*own, *others])
        constants = _prepared({field: shared[field.name] for field in others})
        _execute(
            f"UPDATE {_quoted(model._meta.db_table)} SET {settings} WHERE id = %s",
            [[*v, *constants, r["id"]] for v, r in zip(_values(own, batch), batch, strict=True)],
        )


def copy(
    model: type[models.Model],
    source: models.QuerySet[Any],
    columns: Mapping[str, str],
    **shared: object,
) -> None:
    """Insert a row for each of `source`, inside the database. `columns` says which from which."""
    others = _others(model, columns, shared)
    select, parameters = source.values_list(*columns.values()).query.sql_with_params()
    marks = "".join(", %s" for _field in others)
    with connection.cursor() as cursor:
        cursor.execute(
            f"{_into(model, [*_fields(model, columns), *others])} "
            f"SELECT chosen.*{marks} FROM ({select}) chosen",
            [*_prepared(others), *parameters],
        )


def _fields(model: type[models.Model], names: Iterable[str]) -> list[Field]:
    by_name = {field.name: field for field in model._meta.concrete_fields}
    return [by_name[name] for name in names]


def _others(model: type[models.Model], given: Row, shared: Row) -> dict[Field, object]:
    return {
        field: shared[field.name] if field.name in shared else field.get_default()
        for field in model._meta.concrete_fields
        if not field.primary_key and field.name not in given
    }


def _prepared(values: Mapping[Field, object]) -> list[Any]:
    return [
        str(Json.of(value))
        if isinstance(field, models.JSONField) and value is not None
        else field.get_db_prep_save(value, connection)
        for field, value in values.items()
    ]


def _values(fields: list[Field], rows: list[Row]) -> Iterator[list[Any]]:
    names = [field.name for field in fields]
    # The drivers take text and numbers as they are.
    special = [
        n for n, f in enumerate(fields) if isinstance(f, models.JSONField | models.DateField)
    ]
    for row in rows:
        values = [row[name] for name in names]
        for number in special:
            if values[number] is not None:
                (values[number],) = _prepared({fields[number]: values[number]})
        yield values


def _quoted(name: str | None) -> str:
    return connection.ops.quote_name(name or "")


def _into(model: type[models.Model], fields: list[Field]) -> str:
    columns = ", ".join(_quoted(field.column) for field in fields)
    return f"INSERT INTO {_quoted(model._meta.db_table)} ({columns})"


def _execute(sql: str, rows: list[list[Any]]) -> None:
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        cursor.executemany(sql, rows)
