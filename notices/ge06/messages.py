"""Text for people, kept as a template and its values until it is shown.

>>> str(_("“%(label)s” is missing.", label=_("Latitude")))
'“Latitude” is missing.'
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

_translate: Callable[[str], str] = str


def use_translator(translate: Callable[[str], str]) -> None:
    """Let the host supply its gettext, which this package must not import."""
    global _translate  # noqa: PLW0603 - set once, at start-up
    _translate = translate


@dataclass(frozen=True, slots=True)
class Message:
    template: str
    values: tuple[tuple[str, "Message | str | int"], ...] = ()

    def __str__(self) -> str:
        template = _translate(self.template) if self.template else ""
        return template % dict(self.values) if self.values else template

    def to_json(self) -> list[Any]:
        values = {
            name: value.to_json() if isinstance(value, Message) else value
            for name, value in self.values
        }
        return [self.template, values]

    @classmethod
    def from_json(cls, stored: list[Any]) -> "Message":
        template, values = stored
        return cls(
            template,
            tuple(
                (name, cls.from_json(value) if isinstance(value, list) else value)
                for name, value in values.items()
            ),
        )


def _(template: str, /, **values: Message | str | int) -> Message:
    """Mark a template for translation and bind its values."""
    return Message(template, tuple(values.items()))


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
