from django.apps import AppConfig
from django.utils.translation import gettext

from .ge06.messages import use_translator


class NoticesConfig(AppConfig):
    name = "notices"

    def ready(self) -> None:
        use_translator(gettext)
