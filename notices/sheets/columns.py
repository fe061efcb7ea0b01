"""The columns of a spreadsheet: which place of a notice each holds, and what it is called.

One row is one antenna. A bare key belongs where the row's notice type has it. A value that a
draft holds anywhere else is named by its whole path, from `notice.` or `antenna.`.

>>> column_named(" RX2. Latitude").name
'rx2.t_lat'
>>> column_named("t_polar").place("G11"), column_named("t_polar").place("G13")
((('ANTENNA', 1),), ())
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from gettext import NullTranslations
from itertools import product

from notices.ge06 import Section, limits
from notices.ge06.messages import Message, _, joined
from notices.ge06.readings import read_item
from notices.ge06.rulebook import ALIASES, KNOWN_SECTIONS, NOTICE_SECTIONS, NOTICES, T_FORM_ITEMS
from notices.ge06.rulebook.procedure import DRAFT_ITEMS, NOTICE_TYPE
from notices.ge06.schema import Item, SectionSpec, optional
from notices.ge06.values.numbers import OverDipole, Power
from notices.ge06.values.radiators import unmarked
from notices.ge06.values.text import Text

from .languages import catalogues

#: Sections by name and number, the outermost first.
Steps = tuple[tuple[str, int], ...]

#: The sheets beside the notices in a workbook that we write.
HELPER_SHEETS = ("Help", "Lists")
NOTICE, ANTENNA, _HEIGHTS = ("NOTICE", 1), ("ANTENNA", 1), ("ANT_HGT", 1)
_PREFIXES = {
    "RX_STATION": "rx",
    "TX_STATION": "tx",
    "ROTATIONAL": "sector",
    "ANT_DIAGR_H": "h",
    "ANT_DIAGR_V": "v",
}
_LONGEST_REMEMBERED = 200
_ALWAYS_NUMBERED = {"ROTATIONAL", "POINT"}
_NUMBER = Item(
    "notice",
    _("Notice number"),
    _("Rows with the same number make one notice, whatever their references."),
    Text(),
    (optional(),),
)
_OTHER_ITEMS = T_FORM_ITEMS | DRAFT_ITEMS | {_NUMBER.key: _NUMBER}
_NOTICE_ITEMS = [item for spec in NOTICE_SECTIONS for item in spec.items]
_ITEMS = {item.key: item for item in reversed(_NOTICE_ITEMS)} | _OTHER_ITEMS
_ANTENNA_KEYS = {key for spec in NOTICE_SECTIONS if spec.key == "ANTENNA" for key in spec.item}


@dataclass(frozen=True, slots=True)
class Column:
    #: The steps that its header names.
    steps: Steps
    key: str

    @property
    def name(self) -> str:
        if self.steps == (_HEIGHTS,) and "@" in self.key:
            return self.key
        prefixes = (
            _PREFIXES.get(name, name.lower())
            + (str(number) if number > 1 or name in _ALWAYS_NUMBERED else "")
            for name, number in self.steps
        )
        return ".".join([*prefixes, self.key])

    @property
    def label(self) -> Message:
        parts: list[Message | str] = []
        for name, number in () if self.name == self.key else self.steps:
            label = KNOWN_SECTIONS[name].label if name in KNOWN_SECTIONS else name
            numbered = number > 1 or name in _ALWAYS_NUMBERED
            parts.append(joined([label, str(number)]) if numbered else label)
        return joined([*parts, self.item.label], " › ") if parts else self.item.label

    @property
    def item(self) -> Item:
        """Its declaration in the first notice type that has it."""
        if item := next(filter(None, map(self.item_in, NOTICES)), _ITEMS.get(self.key)):
            return item
        label = _("%(key)s", key=self.key)
        return Item(self.key, label, _("No notice has this item."), Text(), (optional(),))

    def item_in(self, notice_type: str) -> Item | None:
        spec = NOTICES.get(notice_type)
        for name, _number in self.place(notice_type):
            spec = spec.section.get(name) if spec else None
        return spec.item.get(self.key) if spec else None

    def place(self, notice_type: str) -> Steps:
        """The steps from the notice down to its section. `ANTENNA` is the row's antenna."""
        if not self.steps:
            on_notice = notice_type in NOTICES and self.key in NOTICES[notice_type].item
            on_antenna = self.key in _ANTENNA_KEYS or self.key in T_FORM_ITEMS
            return (ANTENNA,) if on_antenna and not on_notice else ()
        if self.steps[0] == NOTICE:
            return self.steps[1:]
        return self.steps if self.steps[0][0] in {"ANTENNA", "COORD"} else (ANTENNA, *self.steps)


NOTICE_NUMBER = Column((), _NUMBER.key)


def type_of(text: str) -> str:
    """The notice type that a text names; "" if none."""
    return text if text in NOTICES else read_item(NOTICE_TYPE, text, typed=True)[0]


def _is_usual(column: Column) -> bool:
    """Whether some notice type has this place, so that its short name will do."""
    if not column.steps and column.key in _OTHER_ITEMS:
        return True
    if column.key in T_FORM_ITEMS:
        return all(name in KNOWN_SECTIONS for name, _number in column.steps)
    return any(map(column.item_in, NOTICES))


@lru_cache(maxsize=20_000)
def column_at(place: Steps, key: str, notice_type: str) -> Column:
    """The column with the shortest name that leads to a place."""
    in_antenna = place[:1] == (ANTENNA,)
    short = Column(place[1:] if in_antenna else place, key)
    if short.place(notice_type) == place and _is_usual(short):
        return short
    return Column(place if in_antenna else (NOTICE, *place), key)


def _declared(spec: SectionSpec, place: Steps) -> Iterator[tuple[Steps, str]]:
    yield from ((place, key) for key in spec.item if key != "t_fragment")
    for section in spec.sections:
        for number in range(1, section.fewest + 1):
            yield from _declared(section, (*place, (section.key, number)))


def columns_for(notice_type: str) -> list[Column]:
    """The columns of a type in the rulebook's order, each section as often as it must occur."""
    places = [*_declared(NOTICES[notice_type], ()), *(((), key) for key in DRAFT_ITEMS)]
    return [column_at(place, key, notice_type) for place, key in places]


def cells_of(notice: Section) -> list[dict[Column, str]]:
    """One row for each antenna, each with the values of the notice itself too."""
    notice_type = type_of(notice.values.get(NOTICE_TYPE.key, ""))

    def gather(section: Section, place: Steps, cells: dict[Column, str]) -> dict[Column, str]:
        for key, text in section.values.items():
            if text and (key.startswith("t_") or key in DRAFT_ITEMS):
                cells[column_at(place, key, notice_type)] = text
        counts: Counter[str] = Counter()
        for child in section.children:
            if place or child.name != "ANTENNA":
                counts[child.name] += 1
                gather(child, (*place, (child.name, counts[child.name])), cells)
        return cells

    shared = gather(notice, (), {})
    rows = [gather(antenna, (ANTENNA,), dict(shared)) for antenna in notice.named("ANTENNA")]
    return rows or [shared]


def _folded(text: str) -> str:
    return (
        re.sub(r"[\s_\ufeff\u200b\u200e\u200f\u2066-\u2069]+", "", text)
        .casefold()
        .replace("’", "'")
    )


#: Keys and section names, by everything that a header may call them.
_Names = tuple[dict[str, str], dict[str, str]]


def _labelled(language: NullTranslations) -> Iterator[tuple[str, Item]]:
    for item in dict.fromkeys([*_NOTICE_ITEMS, *_OTHER_ITEMS.values()]):
        label = item.label.translated(language.gettext, language.ngettext)
        # A header may leave out a label's "(UTC)" or "(e.r.p.)", and may give a gain in plain dB.
        bare = unmarked(label).removesuffix(f"({item.kind.unit})")
        units = {item.kind.unit, item.kind.unit.replace("dBd", "dB")}
        for name, unit in product({item.key, label, bare}, units):
            yield _folded(name), item
            yield _folded(f"{name}({unit})"), item


@cache
def _english_names() -> _Names:
    keys = {_folded(alias): key for alias, key in ALIASES.items()}
    keys[_folded("Kind of area")] = "t_geo_type"  # its label in saved spreadsheets
    keys |= {name: item.key for name, item in _labelled(NullTranslations())}
    sections = {prefix: name for name, prefix in _PREFIXES.items()}
    for spec in NOTICE_SECTIONS:
        sections[_folded(spec.key)] = sections[_folded(spec.label.template)] = spec.key
    return keys, sections


@cache
def _names_in_all_languages() -> _Names:
    """A translated label names what its English label names, whoever reads the file."""
    english_keys, english_sections = _english_names()
    keys: dict[str, set[str]] = defaultdict(set)
    sections: dict[str, set[str]] = defaultdict(set)
    english = NullTranslations()
    for language in catalogues():
        for name, item in _labelled(language):
            label = item.label.translated(english.gettext, english.ngettext)
            keys[name].add(english_keys[_folded(label)])
        for spec in NOTICE_SECTIONS:
            label = spec.label.template
            sections[_folded(language.gettext(label))].add(english_sections[_folded(label)])
    return _unambiguous(keys) | english_keys, _unambiguous(sections) | english_sections


def _unambiguous(meanings: dict[str, set[str]]) -> dict[str, str]:
    return {name: min(found) for name, found in meanings.items() if len(found) == 1}


def column_named(header: str) -> Column | None:
    """The column that a key, an alias or a label names, in any language, case and spacing.

    That of a power or a gain may carry a mark such as dBi, which the reader has to heed.
    """
    return _remembered(header) if len(header) <= _LONGEST_REMEMBERED else _in_any_language(header)


def _in_any_language(header: str) -> Column | None:
    bare = unmarked(header)
    for names in (_english_names, _names_in_all_languages):
        column = _column_named(bare, *names()) if bare != header else None
        if column and isinstance(column.item.kind, OverDipole | Power):
            return column
        if column := _column_named(header, *names()):
            return column
    return None


_remembered = lru_cache(maxsize=4096)(_in_any_language)


def _column_named(header: str, keys: dict[str, str], sections: dict[str, str]) -> Column | None:
    *prefixes, last = (part.strip() for part in header.split("›"))
    # A label may hold full stops of its own.
    if _folded(last) not in keys:
        *prefixes, last = (part.strip() for part in re.split("[.›]", header))
    steps: list[tuple[str, int]] = []
    for prefix in prefixes:
        match = re.fullmatch(r"([^0-9]+)([1-9][0-9]{0,2})?", prefix)
        if not match or int(match[2] or 1) > limits.REPEATS or len(steps) >= limits.NESTING:
            return None
        name = sections.get(_folded(match[1]), match[1].upper())
        steps.append((name, int(match[2] or 1)))
    key = keys.get(_folded(last), last.lower())
    if not steps and key.startswith("t_eff_hgt@"):
        steps = [_HEIGHTS]
    column = Column(tuple(steps), key)
    if steps and steps[0][0] in {"NOTICE", "ANTENNA"}:
        # A second antenna is a second row, never a column.
        is_item = key.startswith("t_") or key in DRAFT_ITEMS
        return column if is_item and steps[0][1] == 1 else None
    return column if _is_usual(column) else None
