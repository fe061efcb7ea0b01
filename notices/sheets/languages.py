"""The product's words in all its languages. A file means the same, whoever reads it."""

from functools import cache
from gettext import GNUTranslations
from io import BytesIO
from pathlib import Path

from notices.ge06.messages import Message

_LOCALE = Path(__file__).parents[2] / "ge06site" / "locale"


@cache
def catalogues() -> list[GNUTranslations]:
    paths = _LOCALE.glob("*/LC_MESSAGES/django.mo")
    return [GNUTranslations(BytesIO(path.read_bytes())) for path in paths]


def in_every_language(label: Message) -> set[str]:
    return {label.template, *(language.gettext(label.template) for language in catalogues())}
