"""Read what the editor posted.

The script posts only the fields that changed, each with the text that it replaces under
`was:` and its path. Without JavaScript the whole form comes, and the version that it
was drawn from tells which fields changed.
"""

from collections.abc import Callable

from django.core.exceptions import BadRequest
from django.http import QueryDict

from notices.content import grids
from notices.content.document import storable
from notices.content.edits import Edit
from notices.content.shape import item_at
from notices.ge06 import Section
from notices.ge06.readings import read_item
from notices.ge06.schema import Item
from notices.ge06.values.codes import Code
from notices.operations.edits import Changes


def changes_in(posted: QueryDict, notice_at: Callable[[int], Section]) -> Changes:
    version = posted.get("version", "")
    if not (version.isascii() and version.isdigit() and len(version) < 10):
        raise BadRequest("The form has no version.")
    verb, _colon, about = posted.get("do", "").partition(":")
    changes, seen = Changes(int(version), verb=verb, path=about), notice_at(int(version))
    edits: dict[str, Edit] = {}
    for path, values in posted.lists():
        if (item := item_at(path)) is None:
            continue
        now = storable(" ".join(filter(None, values)))
        was = storable(posted.get(f"was:{path}", seen.get(path)))
        if f"was:{path}" not in posted and _drawn_alike(item, was, now):
            continue
        for cell, text in grids.spread(path, now).items():
            edits[cell] = Edit(cell, was if cell == path else seen.get(cell), text)
    changes.edits = list(edits.values())
    return changes


def _drawn_alike(item: Item, stored: str, posted: str) -> bool:
    """Lists show a code in its canonical form, and in their own order."""
    if stored == posted or not isinstance(item.kind, Code):
        return stored == posted
    codes = read_item(item, stored, typed=True)[0] or stored
    return sorted(codes.split()) == sorted(posted.split())
