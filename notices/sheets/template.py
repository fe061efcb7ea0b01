"""A blank workbook for one notice type, with the rulebook's help and code lists."""

import io
from collections.abc import Iterator
from itertools import zip_longest
from textwrap import shorten
from typing import Any

from xlsxwriter.utility import xl_range_abs

from notices.ge06 import limits
from notices.ge06.messages import Message, _
from notices.ge06.rulebook import NOTICES
from notices.ge06.rulebook.antennas import MAXIMUM_HEIGHT
from notices.ge06.rulebook.procedure import NOTICE_TYPE
from notices.ge06.schema import Item, Presence, Rule
from notices.ge06.values.codes import Code, OpenCode

from .columns import HELPER_SHEETS, Column, columns_for
from .formats import xlsx

_HELP, _LISTS = HELPER_SHEETS
_HELP_WIDTHS = {
    _("Column"): 22,
    _("Item"): 36,
    _("Unit"): 10,
    _("Help"): 50,
    _("Value"): 40,
    _("When it is needed (the first line that holds decides)"): 80,
}
_PRESENCE = {
    Presence.REQUIRED: _("Required"),
    Presence.EXPECTED: _("Expected"),
    Presence.OPTIONAL: _("Optional"),
    Presence.UNUSED: _("Not used"),
    Presence.FORBIDDEN: _("Not notified"),
}
#: What Excel allows in the prompt of a cell.
_TITLE_LENGTH, _PROMPT_LENGTH = 32, 255


def template(notice_type: str) -> bytes:
    columns = columns_for(notice_type)
    items = [column.item_in(notice_type) or column.item for column in columns]
    output = io.BytesIO()
    with xlsx.book(output) as book:
        sheet = book.sheet(xlsx.NOTICES_SHEET, [column.name for column in columns])
        help_sheet = book.sheet(_HELP, [str(heading) for heading in _HELP_WIDTHS])
        for index, width in enumerate(_HELP_WIDTHS.values()):
            help_sheet.set_column(index, index, width, book.prose)
        sources = _write_lists(book, columns, items, notice_type)
        for index, (column, item) in enumerate(zip(columns, items, strict=True)):
            label = _label(column, notice_type, item)
            needed = "\n".join(_when_needed(column, notice_type, item))
            about = [label, item.kind.unit, str(item.help), str(item.kind.expected()), needed]
            for position, text in enumerate([column.name, *about]):
                help_sheet.write_string(index + 1, position, text)
            note = "\n".join(filter(None, about))
            sheet.write_comment(0, index, note, {"width": 420, "height": 80 + len(note) // 2})
            validation = _validation(label, item, sources.get(column))
            sheet.data_validation(1, index, limits.ROWS, index, validation)
    return output.getvalue()


def _write_lists(
    book: xlsx.Book, columns: list[Column], items: list[Item], notice_type: str
) -> dict[Column, str]:
    """Each column's codes beside their meanings. Returns the range that holds the codes."""
    lists = {
        column: [
            (code, str(meaning))
            for code, meaning in item.kind.meanings.items()
            if item is not NOTICE_TYPE or code == notice_type
        ]
        for column, item in zip(columns, items, strict=True)
        if isinstance(item.kind, Code)
    }
    sheet = book.sheet(_LISTS, [text for c in lists for text in (c.name, str(_("Meaning")))])
    for index in range(len(lists)):
        sheet.set_column(2 * index + 1, 2 * index + 1, 40)
    for row, entries in enumerate(zip_longest(*lists.values(), fillvalue=()), 1):
        for index, entry in enumerate(entries):
            for offset, text in enumerate(entry):
                sheet.write_string(row, 2 * index + offset, text)
    return {
        column: f"={_LISTS}!{xl_range_abs(1, 2 * index, len(codes), 2 * index)}"
        for index, (column, codes) in enumerate(lists.items())
    }


def _validation(label: str, item: Item, source: str | None) -> dict[str, Any]:
    heading = f"{label} ({item.kind.unit})" if item.kind.unit else label
    prompt = {
        "input_title": item.key[:_TITLE_LENGTH],
        "input_message": shorten(f"{heading}. {item.help}", _PROMPT_LENGTH, placeholder="…"),
    }
    if source is None:
        return prompt | {"validate": "any"}
    # A cell may hold several codes, or one that an incomplete list lacks.
    is_closed = not (item.repeat or isinstance(item.kind, OpenCode))
    return prompt | {"validate": "list", "source": source, "show_error": is_closed}


def _label(column: Column, notice_type: str, item: Item) -> str:
    """As this type calls it: one type's receiving station is another's receiving area."""
    spec, labels = NOTICES[notice_type], []
    for name, number in column.place(notice_type):
        spec = spec.section[name]
        if name != "ANTENNA":
            labels.append(f"{spec.label} {number}" if spec.fewest > 1 else str(spec.label))
    return " › ".join([*labels, str(item.label)])


def _when_needed(column: Column, notice_type: str, item: Item) -> Iterator[str]:
    yield from map(str, _sentences(item.rules))
    if item is MAXIMUM_HEIGHT:
        yield str(_("Left empty, it is taken from the effective heights."))
    spec = NOTICES[notice_type]
    for name, _number in column.place(notice_type):
        spec = spec.section[name]
        if spec.rules[0].when or spec.rules[0].presence is not Presence.REQUIRED:
            rules = " ".join(map(str, _sentences(spec.rules)))
            yield str(_("“%(label)s” as a whole: %(rules)s", label=spec.label, rules=rules))


def _sentences(rules: tuple[Rule, ...]) -> Iterator[Message]:
    for rule in rules:
        presence = _PRESENCE[rule.presence]
        if rule.when:
            yield _("%(presence)s when %(reason)s.", presence=presence, reason=rule.when.explain())
        elif len(rules) > 1:
            yield _("%(presence)s otherwise.", presence=presence)
        else:
            yield _("%(presence)s.", presence=presence)
