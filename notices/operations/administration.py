"""An administration's settings."""

from django.db import transaction

from notices.ge06.messages import _
from notices.models import Administration

from .plumbing.locks import lock
from .seen import Rows, hold_to

SETTINGS = ["email", "address_code", "spelling", "needs_approval"]


def settings_of(administration: Administration) -> Rows:
    return [(name, getattr(administration, name)) for name in SETTINGS]


@transaction.atomic
def change_settings(administration: Administration, seen: str | None, **values: object) -> None:
    lock(administration)
    administration.refresh_from_db()
    refusal = _("Someone changed the settings in the meantime, so yours are not saved yet.")
    hold_to(seen, settings_of(administration), refusal)
    Administration.objects.filter(pk=administration.pk).update(**values)
