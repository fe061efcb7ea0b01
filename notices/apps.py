from django.apps import AppConfig
from django.core.checks import register
from django.utils.translation import gettext, ngettext

from .checks import check_environment
from .ge06.messages import use_translator


class NoticesConfig(AppConfig):
    name = "notices"

    def ready(self) -> None:
        use_translator(gettext, ngettext)
        register(check_environment)
