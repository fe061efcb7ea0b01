"""Text for people, kept as a template and its values until it is shown.

>>> str(_("“%(label)s” is missing.", label=_("Latitude")))
'“Latitude” is missing.'
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from gettext import NullTranslations
from typing import Any

Gettext = Callable[[str], str]
Ngettext = Callable[[str, str, int], str]

_ENGLISH = NullTranslations()
_translator: tuple[Gettext, Ngettext] = (_ENGLISH.gettext, _ENGLISH.ngettext)


def use_translator(gettext: Gettext, ngettext: Ngettext) -> None:
    """Let the host supply the reader's language, which this package cannot know."""
    global _translator  # noqa: PLW0603 - set once, at start-up
    _translator = (gettext, ngettext)


@dataclass(frozen=True, slots=True)
class Message:
    template: str
    values: tuple[tuple[str, "Message | str | int"], ...] = ()
    #: The English plural of the template, and the number that chooses among a language's forms.
    plural: tuple[str, int] | None = None

    def __str__(self) -> str:
        return self.translated(*_translator)

    def translated(self, gettext: Gettext, ngettext: Ngettext) -> str:
        if self.plural:
            template = ngettext(self.template, *self.plural)
        else:
            template = gettext(self.template) if self.template else ""
        if not self.values:
            return template
        return template % {
            name: value.translated(gettext, ngettext) if isinstance(value, Message) else value
            for name, value in self.values
        }

    def to_json(self) -> list[Any]:
        values = {
            name: value.to_json() if isinstance(value, Message) else value
            for name, value in self.values
        }
        return [self.template, values, *(self.plural or ())]

    @classmethod
    def from_json(cls, stored: list[Any]) -> "Message":
        template, values, *plural = stored
        return cls(
            template,
            tuple(
                (name, cls.from_json(value) if isinstance(value, list) else value)
                for name, value in values.items()
            ),
            (plural[0], plural[1]) if plural else None,
        )


def _(template: str, /, **values: Message | str | int) -> Message:
    """Mark a template for translation and bind its values."""
    return Message(template, tuple(values.items()))


def ngettext(singular: str, plural: str, count: int, /, **values: Message | str | int) -> Message:
    """As `_`, where a number inflects a word. `%(count)s` is that number, unless it is given."""
    return Message(singular, tuple({"count": count, **values}.items()), (plural, count))


def grouped(number: int) -> Message | str:
    """A large count. In most languages, English 10,000 would read as ten."""
    thousands, units = divmod(number, 1000)
    if thousands <= 0:
        return str(number)
    # Translators: a number such as 10,000. Use a separator that is no decimal sign.
    return _("%(thousands)s,%(units)s", thousands=grouped(thousands), units=f"{units:03}")


def joined(parts: Iterable[Message | str], separator: str = " ") -> Message:
    values = tuple((str(number), part) for number, part in enumerate(parts))
    return Message(separator.join(f"%({number})s" for number, _part in values), values)


def excerpt(text: str, length: int = 60) -> str:
    """Quote a user's text briefly, with nothing in it that could steer a terminal."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:length])
    return shown + "…" if len(text) > length else shown


class ExplainedError(Exception):
    """A refusal whose message is fit to show to the user."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message
