from django.apps import AppConfig
from django.core.checks import register
from django.utils.translation import gettext

from .checks import check_environment
from .ge06.messages import use_translator


class NoticesConfig(AppConfig):
    name = "notices"

    def ready(self) -> None:
        use_translator(gettext)
        register(check_environment)
