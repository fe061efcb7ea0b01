from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.core.checks import register
from django.utils.translation import gettext, ngettext

from .checks import check_environment
from .ge06.messages import use_translator


class NoticesConfig(AppConfig):
    name = "notices"

    def ready(self) -> None:
        use_translator(gettext, ngettext)
        register(check_environment)

        from .operations.languages import note_login_language  # noqa: PLC0415 - needs the models

        user_logged_in.connect(note_login_language)
