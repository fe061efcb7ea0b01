"""Read what the editor posted.

The script posts only the fields that changed, each with the text that it replaces under
`was:` and its path. Without JavaScript the whole form comes, and the version that it
was drawn from tells which fields changed.
"""

from collections.abc import Callable
from functools import cache

from django.core.exceptions import BadRequest
from django.http import QueryDict

from notices.content.compound import BLOCK, block_of, spread
from notices.content.document import storable
from notices.content.edits import Batch, Edit
from notices.content.shape import item_at
from notices.ge06 import Section
from notices.ge06.readings import read_item
from notices.ge06.schema import Item
from notices.ge06.values.codes import Code

from .code_lists import BLOCK_ITEM


def _number(posted: QueryDict, name: str, default: str = "") -> int:
    text = posted.get(name, default)
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise BadRequest(f"The form has no {name}.")
    return int(text)


def batch_in(posted: QueryDict, notice_at: Callable[[int], Section]) -> Batch:
    version, page = _number(posted, "version"), storable(posted.get("page", ""))[:32]
    verb, _colon, about = posted.get("do", "").partition(":")
    # Most saves say what they replace, and need no look at the draft.
    seen = cache(lambda: notice_at(version))
    edits: dict[str, Edit] = {}
    for path, values in posted.lists():
        if (item := BLOCK_ITEM if path == BLOCK else item_at(path)) is None:
            continue
        now = storable(" ".join(filter(None, values)))
        if path == BLOCK:
            was = block_of(seen())
        else:
            told = posted.get(f"was:{path}")
            was = storable(seen().get(path) if told is None else told)
        if f"was:{path}" not in posted and _drawn_alike(item, was, now):
            continue
        # Half of a second coordinate must not be dealt out under the fingers of its typist.
        texts = {path: now} if path == posted.get("typing") else spread(path, now)
        for place, text in texts.items():
            edits[place] = Edit(place, was if place == path else seen().get(place), text)
    numbers = _number(posted, "batch", "0"), _number(posted, "pressed", "0")
    return Batch(version, list(edits.values()), verb, about, page, *numbers)


def _drawn_alike(item: Item, stored: str, posted: str) -> bool:
    """Lists show a code in its canonical form, and in their own order."""
    if stored == posted or not isinstance(item.kind, Code):
        return stored == posted
    codes = read_item(item, stored, typed=True)[0] or stored
    return sorted(codes.split()) == sorted(posted.split())
