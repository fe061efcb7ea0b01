"""How long work says how far it has come."""

from collections.abc import Callable

#: Takes the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]


def unreported(_share: float) -> None:
    """The progress of work that nobody watches."""
