"""How the columns of a register become the items of notices."""

import json
import re
from collections.abc import Callable
from dataclasses import astuple, dataclass, field
from decimal import Decimal
from typing import Any

from notices.content.answers import Answers
from notices.content.profiles import Profile
from notices.ge06.messages import ExplainedError, Message, _, excerpt
from notices.ge06.values.base import RefusedError, plain
from notices.ge06.values.numbers import readings

from .linked_sheets import folded

#: Raise it when the layout of a stored mapping changes, and go on reading the old one.
FORMAT = 2
OPERATORS: dict[str, Message] = {
    "one_of": _("is one of"),
    "not": _("is not"),
    "contains": _("contains"),
    "between": _("is between"),
}
#: The operator of a filter that was built by ticking a column's values. Each is a line.
TICKED = "ticked"
DATE_ORDERS: dict[str, Message] = {
    "dmy": _("Day first: 01/02 is 1 February"),
    "mdy": _("Month first: 01/02 is 2 January"),
}
_POWER_UNITS = ("dBW", "dBm", "dBkW", "mW", "W", "kW", "dBW/Hz", "dBm/Hz")
UNITS = [
    *("Hz", "kHz", "MHz", "GHz", *_POWER_UNITS, "dB", "dBd", "dBi", "m", "ft", "km", "NM", "°"),
    *(f"{unit} {mark}" for mark in ("e.i.r.p.", "e.r.p.") for unit in _POWER_UNITS),
]


@dataclass(frozen=True)
class Match:
    header: str
    #: The name of a column or of a virtual target; "" to leave the column out.
    target: str
    #: For the cells that state none.
    unit: str = ""
    #: Values for whole cells, in any letter case.
    replacements: tuple[tuple[str, str], ...] = ()


def _number(text: str) -> Decimal | None:
    try:
        return readings(plain(text))[0]
    except RefusedError:
        return None


@dataclass(frozen=True)
class Filter:
    header: str
    operator: str
    #: Choices are parted by semicolons or commas. `between` takes pairs: "174-230; 470-862".
    value: str

    def test(self) -> Callable[[str], bool]:
        """Whether a row is kept, given its cell."""
        if self.operator == "between":
            return self._between()
        if self.operator == TICKED:
            ticked = set(map(folded, self.value.splitlines()))
            return lambda cell: folded(cell) in ticked
        parts = re.split("[;\n]" if re.search("[;\n]", self.value) else ",", self.value)
        choices = {folded(self.value), *filter(None, map(folded, parts))}
        if self.operator == "contains":
            return lambda cell: folded(self.value) in folded(cell)
        if self.operator in OPERATORS:
            return lambda cell: (folded(cell) in choices) != (self.operator == "not")
        raise ExplainedError(_("No filter is called “%(name)s”.", name=excerpt(self.operator)))

    def _between(self) -> Callable[[str], bool]:
        found = re.findall(r"(?<![0-9])-?[0-9]+(?:[.,][0-9]+)?", plain(self.value))
        ends = [Decimal(end.replace(",", ".")) for end in found]
        if not ends or len(ends) % 2:
            raise ExplainedError(_("The filter needs two numbers, such as 470-862."))
        ranges = [sorted(ends[start : start + 2]) for start in range(0, len(ends), 2)]

        def within(cell: str) -> bool:
            number = _number(cell)
            return number is not None and any(low <= number <= high for low, high in ranges)

        return within


@dataclass(frozen=True)
class Choice:
    """What the rows of one group are. See `groups`."""

    group: str
    #: None leaves the rows out. It is a copy, so that a downloaded mapping is whole.
    profile: Profile | None
    #: For blocks that lie in several bands of LTE or 5G.
    band: str = ""


@dataclass(frozen=True)
class Mapping:
    """With nothing set, the standard layout over all sheets."""

    #: The sheet that gives the rows; the others are then looked up from it.
    sheet: str = ""
    #: A column without a match is read by its header.
    matches: tuple[Match, ...] = ()
    #: Targets and their values, for wherever the sheet gives none.
    fixed: tuple[tuple[str, str], ...] = ()
    #: A row must pass them all.
    filters: tuple[Filter, ...] = ()
    #: For the columns that do not settle it.
    date_order: str = ""
    encoding: str = ""
    group_by_identity: bool = False
    #: With these, rows are made into stations, and no column needs to give the notice type.
    choices: tuple[Choice, ...] = ()
    #: For those stations: `RR` for each type's provision of the Radio Regulations, or a provision.
    provision: str = "RR"
    #: The columns whose cells, with the frequency, make a station's reference.
    reference_from: tuple[str, ...] = ()
    answers: Answers = field(default_factory=Answers)

    @property
    def gives_the_type(self) -> bool:
        return "t_notice_type" in {*(match.target for match in self.matches), *dict(self.fixed)}

    def to_json(self) -> dict[str, Any]:
        plain_fields = {name: getattr(self, name) for name in _PLAIN_FIELDS}
        stored = plain_fields | {
            "format": FORMAT,
            "matches": list(map(astuple, self.matches)),
            "fixed": self.fixed,
            "filters": list(map(astuple, self.filters)),
            "choices": [[c.group, c.profile and c.profile.to_json(), c.band] for c in self.choices],
            "reference_from": self.reference_from,
            "answers": self.answers.to_json(),
        }
        # With lists for tuples, as it will come back.
        return dict(json.loads(json.dumps(stored)))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Mapping":
        if stored["format"] > FORMAT:
            raise ValueError(f"mapping format {stored['format']} needs a newer release")
        filters = stored["filters"] if stored["format"] > 1 else filter(None, [stored["filter"]])
        return cls(
            matches=tuple(
                Match(header, target, unit, tuple(map(tuple, replacements)))
                for header, target, unit, replacements in stored["matches"]
            ),
            fixed=tuple(map(tuple, stored["fixed"])),
            filters=tuple(Filter(*parts) for parts in filters),
            choices=tuple(
                Choice(group, profile and Profile.from_json(profile), band)
                for group, profile, band in stored.get("choices", ())
            ),
            reference_from=tuple(stored.get("reference_from", ())),
            answers=Answers.from_json(stored.get("answers", {})),
            **{name: stored[name] for name in _PLAIN_FIELDS if name in stored},
        )


_PLAIN_FIELDS = ("sheet", "date_order", "encoding", "group_by_identity", "provision")
