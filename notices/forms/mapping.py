"""Say what each column of a register means.

The fields go by column (`target3`, `unit3`). The page asks by item, so its lists of columns
(`source3`, `source-t_lat`) and of codes (`word3` with `code3`) are first put in those terms.
"""

from dataclasses import replace
from datetime import date
from itertools import count
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from notices.content.document import storable
from notices.editor.controls import Choices, Lists
from notices.ge06 import Section, check_notice
from notices.sheets.columns import column_named
from notices.sheets.formats.delimited import ENCODINGS
from notices.sheets.registers.linked_sheets import Table
from notices.sheets.registers.mapping import DATE_ORDERS, OPERATORS, UNITS, Filter, Mapping, Match
from notices.sheets.registers.proposals import sources, targets

SPARE_FIXED_VALUES = 3
#: A notice cannot do without these. Each is also given by the targets that are listed with it.
ESSENTIAL = {
    "t_freq_assgn": ("lower_edge",),
    "t_lat": ("t_lat:degrees", "t_zone_id", "tx.t_lat"),
    "t_long": ("t_long:degrees", "t_zone_id", "tx.t_long"),
}
_A_COMMON_NOTICE = {"t_notice_type": "G12", "t_prov": "RR11.2", "t_action": "ADD"}
_OPTIONS = ("date_order", "encoding", "group_by_identity")


def _usually_needed() -> list[str]:
    notice = Section("NOTICE", dict(_A_COMMON_NOTICE))
    findings = check_notice(notice, administration="", on=date.max, typed=True).findings
    missing = (f.path for f in findings if f.path.startswith("t_"))
    return [*_A_COMMON_NOTICE, *(key for key in missing if key != "t_adm_ref_id")]


def _choice(choices: Choices, label: str, initial: str) -> forms.Field:
    widget = Lists((choices,), {"aria-label": label}, is_repeated=False)
    return forms.ChoiceField(choices=choices, required=False, initial=initial, widget=widget)


def _text(label: str, initial: str) -> forms.Field:
    widget = forms.TextInput({"aria-label": label, "class": "form-control"})
    return forms.CharField(required=False, initial=initial, max_length=2000, widget=widget)


class Replacements(forms.CharField):
    """Pairs such as `Directif=D; Non directif=ND`, which scripts may send."""

    def clean(self, value: Any) -> tuple[tuple[str, str], ...]:
        parts = [part.rpartition("=") for part in super().clean(value).split(";") if part.strip()]
        if not all(sign for _old, sign, _new in parts):
            raise forms.ValidationError(_("Write pairs such as: Directional=D; Omni=ND"))
        return tuple((old.strip(), new.strip()) for old, _sign, new in parts)


class MappingForm(forms.Form):
    name = forms.CharField(label=_("Keep this mapping as"), required=False, max_length=255)
    # Filters belong to the step before. A script may still send one here.
    filter_header = forms.ChoiceField(required=False)
    filter_operator = forms.ChoiceField(required=False, choices=OPERATORS.items())
    filter_value = forms.CharField(required=False)
    date_order = forms.ChoiceField(
        label=_("Order in dates"),
        required=False,
        choices=[("", _("As the column shows")), *DATE_ORDERS.items()],
    )
    encoding = forms.ChoiceField(
        label=_("Encoding of a CSV file"),
        required=False,
        choices=[("", _("As the file shows")), *ENCODINGS.items()],
    )
    group_by_identity = forms.BooleanField(
        label=_("Join rows without a reference that have the same identity, as antennas"),
        required=False,
    )

    def __init__(
        self, table: Table, mapping: Mapping, name: str, data: QueryDict | None = None
    ) -> None:
        initial = {option: getattr(mapping, option) for option in _OPTIONS} | {"name": name}
        self._sent = QueryDict() if data is None else data.copy()
        super().__init__(None if data is None else self._sent, initial=initial)
        self.table, self._stored, self.sources = table, mapping, sources(table)
        headers = [(source.header, source.header) for source in self.sources]
        self.fields["filter_header"].choices = headers  # type: ignore[attr-defined]
        self.labels = {key: str(label) for _group, choices in targets() for key, label in choices}
        for key in [*(match.target for match in mapping.matches), *dict(mapping.fixed)]:
            if column := key not in self.labels and column_named(key):
                self.labels[key] = str(column.label)
        self._targets = tuple((key, f"{label} ({key})") for key, label in self.labels.items())
        self._add_columns(mapping)
        self._add_fixed(mapping)
        #: The numbers of the columns that were just chosen for an item.
        self.newly_chosen: set[int] = set()
        self._clashes: list[str] = []
        self._move_items()

    def _add_columns(self, mapping: Mapping) -> None:
        matches, units = {m.header: m for m in mapping.matches}, tuple((u, u) for u in UNITS)
        for number, source in enumerate(self.sources):
            match = matches.get(source.header, Match(source.header, ""))
            named = {"column": source.header}
            pairs = "; ".join(f"{old}={new}" for old, new in match.replacements)
            self.fields |= {
                f"target{number}": _choice(
                    (("", gettext("(left out)")), *self._targets),
                    gettext("Item in %(column)s") % named,
                    match.target,
                ),
                f"unit{number}": _choice(units, gettext("Unit of %(column)s") % named, match.unit),
                f"words{number}": Replacements(required=False, initial=pairs),
            }

    def _add_fixed(self, mapping: Mapping) -> None:
        given = {*(match.target for match in mapping.matches), *dict(mapping.fixed)}
        if "lower_edge" in given:
            given |= {"t_freq_assgn", "t_bdwdth_cde"}
        # Where rows become stations, their profile gives what is lacking.
        lacking = [] if mapping.choices else [k for k in _usually_needed() if k not in given]
        rows = [*mapping.fixed, *((key, "") for key in lacking), *[("", "")] * SPARE_FIXED_VALUES]
        sent = next(number for number in count(len(rows)) if f"fixed{number}" not in self._sent)
        rows += [("", "")] * (sent - len(rows))
        self.fixed_count = len(rows)
        for number, (target, value) in enumerate(rows):
            numbered = {"number": number + 1}
            self.fields |= {
                f"fixed{number}": _choice(
                    self._targets, gettext("Fixed item %(number)s") % numbered, target
                ),
                f"value{number}": _text(gettext("Fixed value %(number)s") % numbered, value),
            }

    def _move_items(self) -> None:
        """Give each item to the column that was chosen for it. Units and words stay behind."""
        sent, numbers = self._sent, {str(n): n for n in range(len(self.sources))}
        moves = [(key, sent.get(f"source-{key}", "")) for key in ESSENTIAL]
        left = {n for n in numbers if sent.get(f"source{n}", n) != n}
        moves += [(sent.get(f"target{n}", ""), sent.get(f"source{n}", "")) for n in sorted(left)]
        moves = [(target, number) for target, number in moves if number in numbers]
        chosen = [number for _target, number in moves]
        self._clashes = [
            self.sources[numbers[n]].header
            for n in dict.fromkeys(chosen)
            if chosen.count(n) > 1 or (n not in left and sent.get(f"target{n}"))
        ]
        if self._clashes:
            return
        for number in left:
            for part in ("target", "unit", "word", "code"):
                sent.pop(f"{part}{number}", None)
        for target, number in moves:
            sent[f"target{number}"] = target
            self.newly_chosen.add(numbers[number])

    def fixed(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"fixed{n}"], self[f"value{n}"]) for n in range(self.fixed_count)]

    def clean(self) -> dict[str, Any]:
        answers, taken = self.cleaned_data, set[str]()
        for header in self._clashes:
            clash = _("The column “%(header)s” can give only one item, so no column was changed.")
            self.add_error(None, clash % {"header": header})
        used = [f"target{number}" for number in range(len(self.sources))]
        used += [f"fixed{n}" for n in range(self.fixed_count) if answers.get(f"value{n}")]
        for name in used:
            target = answers.get(name, "")
            if target in taken:
                self.add_error(name, _("This item is already taken from somewhere else."))
            elif target:
                taken.add(target)
            elif name.startswith("fixed"):
                self.add_error(name, _("Choose the item that has this value."))
        if answers.get("filter_header") and not answers.get("filter_operator"):
            self.add_error(None, _("The filter lacks its condition."))
        if not set(self._reference_from()) <= {source.header for source in self.sources}:
            self.add_error(None, _("Build the reference from columns that the file has."))
        return answers

    def _reference_from(self) -> tuple[str, ...]:
        """The page sends the numbers of columns, since a browser may alter a header."""
        headers = {str(number): source.header for number, source in enumerate(self.sources)}
        chosen = filter(None, self._sent.getlist("reference_from"))
        return tuple(dict.fromkeys(headers.get(number, "") for number in chosen))

    def _match(self, number: int, answers: dict[str, Any]) -> Match:
        words, codes = (self._sent.getlist(f"{part}{number}") for part in ("word", "code"))
        chosen = ((storable(w), storable(c)) for w, c in zip(words, codes, strict=False))
        # An empty field of a list means no choice; one that is typed empties the cell.
        keeps_empty = f"typed{number}" in self._sent
        return Match(
            self.sources[number].header,
            answers.get(f"target{number}") or "",
            answers.get(f"unit{number}") or "",
            (*answers.get(f"words{number}", ()), *(p for p in chosen if p[1] or keeps_empty)),
        )

    def mapping(self) -> Mapping:
        """With a match for every column. Of a form with errors, as much as is right."""
        stored = self._stored
        if not self.is_bound:
            known = {match.header: match for match in stored.matches}
            matches = (known.get(s.header, Match(s.header, "")) for s in self.sources)
            return replace(stored, matches=tuple(matches))
        self.is_valid()
        answers = self.cleaned_data
        fixed = [
            (answers.get(f"fixed{n}"), answers.get(f"value{n}")) for n in range(self.fixed_count)
        ]
        if "filter_header" in self._sent:
            parts = [answers.get(f"filter_{part}", "") for part in ("header", "operator", "value")]
            stored = replace(stored, filters=(Filter(*parts),) if parts[0] else ())
        if "reference_from" in self._sent:
            stored = replace(stored, reference_from=self._reference_from())
        return replace(
            stored,
            matches=tuple(self._match(number, answers) for number in range(len(self.sources))),
            fixed=tuple((target, value) for target, value in fixed if target and value),
            **{option: answers[option] for option in _OPTIONS if option in answers},
        )
