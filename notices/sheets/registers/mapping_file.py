"""Read a mapping that comes as a file, and so may be anything."""

import json
from collections.abc import Callable
from typing import Any

from notices.content.shape import item_at
from notices.ge06.messages import ExplainedError, _, excerpt
from notices.ge06.rulebook import NOTICES

from ..formats.delimited import ENCODINGS
from .mapping import DATE_ORDERS, FORMAT, Mapping

#: Takes a part of the JSON and the way to it, and refuses what does not fit.
Shape = Callable[[Any, tuple[str, ...]], None]


def _require(is_right: bool, place: tuple[str, ...]) -> None:
    if not is_right:
        raise ExplainedError(
            _("It is damaged at “%(place)s”. Download it again.", place=excerpt("/".join(place)))
        )


def _text(value: Any, place: tuple[str, ...]) -> None:
    _require(isinstance(value, str), place)


def _one_of(*choices: object) -> Shape:
    return lambda value, place: _require(value in choices, place)


def _optional(shape: Shape) -> Shape:
    return lambda value, place: None if value is None else shape(value, place)


def _row(*shapes: Shape) -> Shape:
    def check(value: Any, place: tuple[str, ...]) -> None:
        _require(isinstance(value, list) and len(value) == len(shapes), place)
        for number, (shape, part) in enumerate(zip(shapes, value, strict=True), 1):
            shape(part, (*place, str(number)))

    return check


def _list(shape: Shape) -> Shape:
    def check(value: Any, place: tuple[str, ...]) -> None:
        _require(isinstance(value, list), place)
        _row(*[shape] * len(value))(value, place)

    return check


def _record(required: dict[str, Shape], **optional: Shape) -> Shape:
    def check(value: Any, place: tuple[str, ...]) -> None:
        _require(isinstance(value, dict), place)
        for key, shape in (required | optional).items():
            if key in required or key in value:
                shape(value.get(key), (*place, key))

    return check


def _values_by_path(value: Any, place: tuple[str, ...]) -> None:
    _require(isinstance(value, dict), place)
    for path, text in value.items():
        _require(item_at(path) is not None and isinstance(text, str), (*place, path))


_PAIRS, _TRIPLE = _list(_row(_text, _text)), _row(_text, _text, _text)
_PROFILE = _record(
    {"key": _text, "name": _text, "notice_type": _one_of(*NOTICES), "values": _values_by_path}
)
_ANSWERS = _record(
    {},
    values=_list(_TRIPLE),
    own_values=_list(_TRIPLE),
    corrections=_list(_TRIPLE),
    offers=_list(_text),
)
_MAPPING = _record(
    {"matches": _list(_row(_text, _text, _text, _PAIRS)), "fixed": _PAIRS},
    sheet=_text,
    date_order=_one_of("", *DATE_ORDERS),
    encoding=_one_of("", *ENCODINGS),
    group_by_identity=_one_of(True, False),
    choices=_list(_row(_text, _optional(_PROFILE), _text)),
    provision=_text,
    reference_from=_list(_text),
    answers=_ANSWERS,
)


def mapping_in(content: bytes) -> Mapping:
    """ExplainedError says why the file is no mapping, or where it is damaged."""
    try:
        stored = json.loads(content)
    except json.JSONDecodeError as error:
        raise ExplainedError(_("It is not JSON, from line %(line)s.", line=error.lineno)) from None
    except (ValueError, RecursionError):
        raise ExplainedError(_("It is not JSON.")) from None
    if not (isinstance(stored, dict) and isinstance(stored.get("format"), int)):
        raise ExplainedError(_("It is not a mapping. Download one from the service."))
    if stored["format"] > FORMAT:
        raise ExplainedError(_("It was made by a newer release. Upgrade this one."))
    _MAPPING(stored, ())
    key, shape = ("filters", _list) if stored["format"] > 1 else ("filter", _optional)
    _require(key in stored, (key,))
    shape(_TRIPLE)(stored[key], (key,))
    return Mapping.from_json(stored)
