"""Sentences on why an item or section is missing, out of place or unknown.

Labels stand in quotes, so that a sentence reads well whatever the label's grammar.
"""

from collections.abc import Iterable
from functools import lru_cache

from .messages import Message, _, joined
from .schema import Presence, Rule


def explain(label: Message, rule: Rule) -> Message:
    """Say why an item's absence, or its presence, is a finding."""
    if rule.when is None:
        return _("“%(label)s” is missing.", label=label)
    reason = rule.when.explain()
    match rule.presence:
        case Presence.FORBIDDEN:
            return _(
                "“%(label)s” must not be notified, because %(reason)s.", label=label, reason=reason
            )
        case Presence.UNUSED:
            return _("“%(label)s” is of no use, because %(reason)s.", label=label, reason=reason)
        case Presence.EXPECTED:
            return _(
                "“%(label)s” is missing. The guidelines may want it even when %(reason)s.",
                label=label,
                reason=reason,
            )
    return _(
        "“%(label)s” is missing. It is required because %(reason)s.", label=label, reason=reason
    )


def unknown(name: str, candidates: Iterable[str]) -> Message:
    return _unknown(name, tuple(candidates))


@lru_cache(maxsize=2_000)  # the search is slow, and a file repeats its mistakes
def _unknown(name: str, candidates: tuple[str, ...]) -> Message:
    from difflib import get_close_matches  # noqa: PLC0415 - only a faulty file pays for the import

    hints = [
        _("Did you mean %(value)s?", value=near) for near in get_close_matches(name, candidates, 1)
    ]
    return joined([_("%(name)s is not part of the format.", name=name), *hints])
