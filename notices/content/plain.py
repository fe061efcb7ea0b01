"""A notice as plain JSON, under the file's own names.

>>> notice = Section("NOTICE")
>>> apply_plain(notice, {"t_nat_srv": ["CP", "CV"], "ANTENNA": [{"t_pwr_dbw": "100 W"}]})
>>> notice.flattened()
{'t_nat_srv': 'CP CV', 'ANTENNA-1.t_pwr_dbw': '100 W'}
>>> plain_of(notice)
{'t_nat_srv': ['CP', 'CV'], 'ANTENNA': [{'t_pwr_dbw': '100 W'}]}
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from notices.ge06 import Section, limits
from notices.ge06.messages import ExplainedError, _, excerpt
from notices.ge06.notice import SINGLE_SECTIONS, join_path
from notices.ge06.schema import Item

from .document import storable
from .shape import add_section, item_at, specs_at


class UnknownKeyError(ExplainedError):
    pass


class WrongShapeError(ExplainedError):
    pass


_item_at = lru_cache(maxsize=1024)(item_at)


def plain_of(section: Section, path: str = "") -> dict[str, Any]:
    plain: dict[str, Any] = {}
    for key, text in section.values.items():
        item = _item_at(join_path(path, key))
        plain[key] = item.repeat.split(text) if item and item.repeat else text
    for child in section.children:
        plain.setdefault(child.name, []).append(plain_of(child, join_path(path, child.name)))
    return plain


def apply_plain(notice: Section, given: Mapping[str, object], version: int = 1) -> None:
    """The keys given replace theirs, and None removes. The notice is to become this `version`."""
    # Counted first too, since building a huge notice only to refuse it takes long.
    if _count_sections(given) > limits.SECTIONS_PER_NOTICE:
        raise WrongShapeError(limits.too_many_sections())
    _apply(notice, "", given, version)
    if sum(1 for _section in notice.walk()) > limits.SECTIONS_PER_NOTICE:
        raise WrongShapeError(limits.too_many_sections())


def _count_sections(given: Mapping[str, object]) -> int:
    sections = [given]
    for section in sections:  # it grows on the way
        lists = (value for value in section.values() if isinstance(value, list))
        sections += [one for value in lists for one in value if isinstance(one, dict)]
    return len(sections)


def _apply(section: Section, path: str, given: Mapping[str, object], version: int) -> None:
    for key, value in given.items():
        place = join_path(path, key)
        is_name = bool(key) and not set(key) & set(".-")
        if value is None and (key in section.values or section.named(key)):
            # Known or not: an imported file may have brought it.
            section.values.pop(key, None)
            section.children = [child for child in section.children if child.name != key]
        elif is_name and (item := item_at(place)):
            section.values[key] = "" if value is None else _text(item, place, value)
            if not section.values[key]:
                del section.values[key]
        elif is_name and specs_at(place):
            _replace_sections(section, key, place, [] if value is None else value, version)
        elif value is None or value != plain_of(section, path).get(key):
            # What an imported file brought may be sent back as it was read.
            raise UnknownKeyError(_("A notice has no key “%(key)s”.", key=excerpt(place)))


def _text(item: Item, place: str, value: object) -> str:
    if item.repeat:
        if not (isinstance(value, list) and all(isinstance(one, str) for one in value)):
            raise WrongShapeError(_("%(key)s must be a list of texts.", key=place))
        return storable(item.repeat.join(value))
    if not isinstance(value, str):
        raise WrongShapeError(_("%(key)s must be text, in quotation marks.", key=place))
    return storable(value)


def _replace_sections(parent: Section, name: str, place: str, given: object, version: int) -> None:
    if not (isinstance(given, list) and all(isinstance(one, dict) for one in given)):
        raise WrongShapeError(_("%(key)s must be a list of objects.", key=place))
    if len(given) > (most := 1 if name in SINGLE_SECTIONS else limits.REPEATS):
        raise WrongShapeError(
            _("%(label)s: there can be at most %(most)s.", label=place, most=most)
        )
    sections = parent.named(name)
    if len(sections) != len(given):
        # Which is which cannot be told. New ids keep a colleague's late edit out of the wrong one.
        parent.children = [child for child in parent.children if child.name != name]
        sections = [add_section(parent, name, version) for _one in given]
    for section, values in zip(sections, given, strict=True):
        _apply(section, place, dict.fromkeys(plain_of(section, place)) | values, version)
