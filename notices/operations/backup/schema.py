"""The app's tables as they were at some migration, which need not be this release's last."""

from typing import Any

from django.db import connection, models
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from notices.ge06.messages import ExplainedError, _, excerpt

APP = "notices"
Model = type[models.Model]


def applied_migrations() -> list[str]:
    applied = MigrationRecorder(connection).applied_migrations()
    return sorted(name for app, name in applied if app == APP)


def refuse_unknown(migrations: list[str]) -> None:
    known = MigrationLoader(None).graph.nodes
    if unknown := [name for name in migrations if (APP, name) not in known]:
        raise ExplainedError(
            _(
                "The data comes from a later release (migration %(name)s). Upgrade first.",
                name=excerpt(unknown[-1]),
            )
        )


def _last(migrations: list[str]) -> tuple[str, str]:
    # They are numbered, and form one line.
    return APP, max(migrations)


def models_at(migrations: list[str]) -> dict[str, Model]:
    refuse_unknown(migrations)
    apps = MigrationLoader(None).project_state(_last(migrations)).apps
    found = apps.get_app_config(APP).get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if model._meta.can_migrate(connection)}


def stored_fields(model: Model) -> list["models.Field[Any, Any]"]:
    return [field for field in model._meta.concrete_fields if not field.generated]


def migrate_to(migrations: list[str]) -> None:
    """Forwards or, in an empty database that a later release has prepared, backwards."""
    MigrationExecutor(connection).migrate([_last(migrations)])
