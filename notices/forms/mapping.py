"""Say what each column of a register means."""

from dataclasses import asdict
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from notices.editor.controls import Choices, Lists
from notices.ge06 import Section, check_notice
from notices.sheets.columns import column_named
from notices.sheets.formats.delimited import ENCODINGS
from notices.sheets.formats.workbook import Workbook
from notices.sheets.registers.mapping import (
    DATE_ORDERS,
    OPERATORS,
    UNITS,
    Filter,
    Mapping,
    Match,
)
from notices.sheets.registers.proposals import sources, targets

SPARE_FIXED_VALUES = 3
_A_COMMON_NOTICE = {"t_notice_type": "G12", "t_prov": "RR11.2", "t_action": "ADD"}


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
    """Pairs such as `Directif=D; Non directif=ND`."""

    def clean(self, value: Any) -> tuple[tuple[str, str], ...]:
        parts = [part.rpartition("=") for part in super().clean(value).split(";") if part.strip()]
        if not all(sign for _old, sign, _new in parts):
            raise forms.ValidationError(_("Write pairs such as: Directional=D; Omni=ND"))
        return tuple((old.strip(), new.strip()) for old, _sign, new in parts)


class MappingForm(forms.Form):
    filter_header = forms.ChoiceField(label=_("Take only the rows where"), required=False)
    filter_operator = forms.ChoiceField(label=_("Condition"), choices=OPERATORS.items())
    filter_value = forms.CharField(
        label=_("Values"),
        required=False,
        help_text=_("Part several by semicolons; ranges as 174-230; 470-862"),
    )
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

    def __init__(self, workbook: Workbook, mapping: Mapping, **arguments: Any) -> None:
        initial = {n: getattr(mapping, n) for n in ("date_order", "encoding", "group_by_identity")}
        if mapping.filters:
            initial |= {f"filter_{part}": text for part, text in asdict(mapping.filters[0]).items()}
        super().__init__(initial=initial, **arguments)
        self.sheet, self.sources = mapping.sheet, sources(workbook, mapping.sheet)
        headers = [("", gettext("(take all rows)")), *((s.header,) * 2 for s in self.sources)]
        self.fields["filter_header"].choices = headers  # type: ignore[attr-defined]
        offered = {name: str(label) for _group, choices in targets() for name, label in choices}
        for name in [*(match.target for match in mapping.matches), *dict(mapping.fixed)]:
            if column := name not in offered and column_named(name):
                offered[name] = str(column.label)
        self._targets = tuple((name, f"{label} ({name})") for name, label in offered.items())
        self._add_columns(mapping)
        self._add_fixed(mapping)

    def _add_columns(self, mapping: Mapping) -> None:
        matches, units = {m.header: m for m in mapping.matches}, tuple((u, u) for u in UNITS)
        for number, source in enumerate(self.sources):
            match = matches.get(source.header, Match(source.header, ""))
            named = {"column": source.header}
            pairs = "; ".join(f"{old}={new}" for old, new in match.replacements)
            words = _text(gettext("Replacements in %(column)s") % named, pairs)
            self.fields |= {
                f"target{number}": _choice(
                    (("", gettext("(left out)")), *self._targets),
                    gettext("Item in %(column)s") % named,
                    match.target,
                ),
                f"unit{number}": _choice(units, gettext("Unit of %(column)s") % named, match.unit),
                f"words{number}": Replacements(required=False, initial=pairs, widget=words.widget),
            }

    def _add_fixed(self, mapping: Mapping) -> None:
        given = {*(match.target for match in mapping.matches), *dict(mapping.fixed)}
        if "lower_edge" in given:
            given |= {"t_freq_assgn", "t_bdwdth_cde"}
        lacking = [(key, "") for key in _usually_needed() if key not in given]
        rows = [*mapping.fixed, *lacking, *[("", "")] * SPARE_FIXED_VALUES]
        self.fixed_count = len(rows)
        for number, (target, value) in enumerate(rows):
            numbered = {"number": number + 1}
            self.fields |= {
                f"fixed{number}": _choice(
                    self._targets, gettext("Fixed item %(number)s") % numbered, target
                ),
                f"value{number}": _text(gettext("Fixed value %(number)s") % numbered, value),
            }

    def columns(self) -> list[tuple[Any, ...]]:
        return [
            (source, *(self[f"{part}{number}"] for part in ("target", "unit", "words")))
            for number, source in enumerate(self.sources)
        ]

    def fixed(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"fixed{n}"], self[f"value{n}"]) for n in range(self.fixed_count)]

    def clean(self) -> dict[str, Any]:
        answers, taken = self.cleaned_data, set[str]()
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
        if "t_notice_type" not in taken:
            self.add_error(None, _("Give the notice type: a column, or a fixed value such as G12."))
        return answers

    def mapping(self) -> Mapping:
        answers = self.cleaned_data
        fixed = ((answers[f"fixed{n}"], answers[f"value{n}"]) for n in range(self.fixed_count))
        condition = [answers[f"filter_{part}"] for part in ("header", "operator", "value")]
        return Mapping(
            sheet=self.sheet,
            matches=tuple(
                Match(s.header, answers[f"target{n}"], answers[f"unit{n}"], answers[f"words{n}"])
                for n, s in enumerate(self.sources)
            ),
            fixed=tuple((target, value) for target, value in fixed if value),
            filters=(Filter(*condition),) if condition[0] else (),
            date_order=answers["date_order"],
            encoding=answers["encoding"],
            group_by_identity=answers["group_by_identity"],
        )
