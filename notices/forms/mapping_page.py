"""The mapping form as its page shows it: item by item, with what needs a decision first."""

from dataclasses import dataclass, field

from django.forms import BoundField
from django.utils.html import format_html
from django.utils.translation import gettext

from notices.editor.controls import Choices, Lists, choices_of
from notices.ge06.messages import _
from notices.sheets.registers.cells import fits
from notices.sheets.registers.composed_values import measured_column
from notices.sheets.registers.linked_sheets import folded
from notices.sheets.registers.mapping import UNITS, Match
from notices.sheets.registers.proposals import Source
from notices.sheets.registers.samples import Outcome, Trial, codes_of

from .mapping import ESSENTIAL, MappingForm


@dataclass
class ItemRow:
    label: str
    #: The name of its list of columns, and that list.
    name: str
    columns: str
    outcome: Outcome
    #: Of the column; None while the item has none.
    number: int | None = None
    target: str = ""
    unit: str = ""
    #: Each word with the field for its meaning.
    words: list[tuple[str, str]] = field(default_factory=list)
    has_typed_words: bool = False
    errors: list[str] = field(default_factory=list)

    @property
    def needs_decision(self) -> bool:
        return bool(self.outcome.doubt or self.errors)


def _select(name: str, choices: Choices, chosen: str, label: str = "", html_id: str = "") -> str:
    attrs = {"id": html_id or name} | ({"aria-label": label} if label else {})
    return Lists((choices,), attrs, is_repeated=False).render(name, chosen)


class MappingPage:
    def __init__(self, form: MappingForm) -> None:
        self.form, self.mapping = form, form.mapping()
        self.trial = Trial(form.table, self.mapping)
        self._columns = tuple((str(n), source.header) for n, source in enumerate(form.sources))
        matches = list(enumerate(self.mapping.matches))
        rows = [*self._lacking(), *(self._row(n, match) for n, match in matches if match.target)]
        self.undecided = [row for row in rows if row.needs_decision]
        self.settled = [row for row in rows if not row.needs_decision]
        self.unused: list[tuple[Source, BoundField, BoundField]] = [
            (form.sources[n], form[f"target{n}"], form[f"unit{n}"])
            for n, match in matches
            if not match.target
        ]
        errors = self.trial.errors
        self.faults = [error.message for error in errors]
        self.asks_date_order = any(error.code == "date-order" for error in errors)

    @property
    def doubts_a_new_choice(self) -> bool:
        return any(row.number in self.form.newly_chosen for row in self.undecided)

    @property
    def builds_references(self) -> bool:
        given = any(match.target == "t_adm_ref_id" for match in self.mapping.matches)
        return self.trial.makes_stations and not given

    def reference_lists(self) -> list[str]:
        numbers = {header: number for number, header in self._columns}
        chosen = [numbers[header] for header in self.mapping.reference_from if header in numbers]
        return [
            _select(
                "reference_from",
                (("", gettext("(and…)") if at > 1 else gettext("(the place)")), *self._columns),
                number,
                gettext("Column %(number)s of the reference") % {"number": at},
                f"reference_from-{at}",
            )
            for at, number in enumerate([*chosen, ""], 1)
        ]

    def _column_list(self, name: str, chosen: str) -> str:
        return _select(name, (("", gettext("(no column)")), *self._columns), chosen)

    def _lacking(self) -> list[ItemRow]:
        given = {*(match.target for match in self.mapping.matches), *dict(self.mapping.fixed)}
        outcome = Outcome(doubt=_("No column was found for it."))
        return [
            ItemRow(self.form.labels[key], name, self._column_list(name, ""), outcome)
            for key, others in ESSENTIAL.items()
            if given.isdisjoint({key, *others}) and (name := f"source-{key}")
        ]

    def _row(self, number: int, match: Match) -> ItemRow:
        name, outcome = f"source{number}", self.trial.outcome(match.header)
        parts = (self.form[f"{part}{number}"] for part in ("target", "unit", "words"))
        return ItemRow(
            self.form.labels.get(match.target, match.target),
            name,
            self._column_list(name, str(number)),
            outcome,
            number,
            match.target,
            self._units(number, match),
            self._words(number, match, outcome),
            has_typed_words=bool(match.replacements) and not _has_lists(match),
            errors=[str(error) for part in parts for error in part.errors],
        )

    def _units(self, number: int, match: Match) -> str:
        """Only those that suit the item, and no list where there is nothing to choose."""
        column = measured_column(match.target)
        units = [unit for unit in UNITS if column and fits(unit, column.item.kind)]
        if len(units) < 2 and not match.unit:
            return ""
        choices = (("", gettext("(unit)")), *((unit, unit) for unit in units))
        label = gettext("Unit of %(column)s") % {"column": match.header}
        return _select(f"unit{number}", choices, match.unit, label)

    def _words(self, number: int, match: Match, outcome: Outcome) -> list[tuple[str, str]]:
        """Replacements for words that this file lacks are kept for its next edition."""
        pairs = {folded(word): (word, "") for word in outcome.words}
        pairs |= {folded(word): (word, code) for word, code in match.replacements}
        kind, name, fields = codes_of(match.target), f"code{number}", []
        for at, (word, code) in enumerate(pairs.values()):
            label = gettext("Meaning of “%(word)s”") % {"word": word}
            if kind and _has_lists(match):
                choices = choices_of(kind, kind.meanings)
                fields.append((word, _select(name, choices, code, label, f"{name}-{at}")))
            elif (word, code) in match.replacements:
                box = '<input class="form-control" name="{}" value="{}" aria-label="{}">'
                fields.append((word, format_html(box, name, code, label)))
        return fields


def _has_lists(match: Match) -> bool:
    """An older mapping may replace words by any text, or by none."""
    return bool(codes_of(match.target)) and all(code for _word, code in match.replacements)
