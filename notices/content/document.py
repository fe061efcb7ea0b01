"""The stored form of a draft's notice."""

import re
from typing import Any

from notices.ge06 import Section

#: Raise it, with a data migration, when the layout of the document changes.
FORMAT = 1
Document = dict[str, Any]

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def document_of(notice: Section) -> Document:
    return {"format": FORMAT, "notice": notice.to_json()}


def notice_of(document: Document) -> Section:
    if document["format"] != FORMAT:
        raise ValueError(f"draft format {document['format']} needs a newer release")
    return Section.from_json(document["notice"])


def is_storable(text: str) -> bool:
    return not _UNSTORABLE.search(text)


def storable(text: str) -> str:
    """PostgreSQL cannot hold these characters. Their stand-in is refused by every check."""
    return _UNSTORABLE.sub("\ufffd", text.replace("\r\n", "\n"))
