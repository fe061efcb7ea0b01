"""Say what each group of a register's rows is, and which rows to take at all."""

from collections import Counter
from dataclasses import replace
from itertools import count, takewhile
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from notices.content.document import storable
from notices.content.profiles import Profile
from notices.ge06.messages import ExplainedError, excerpt
from notices.sheets.registers.groups import OUTSIDE, Group, groups_of, span_of
from notices.sheets.registers.layout import Layout
from notices.sheets.registers.linked_sheets import Table, folded
from notices.sheets.registers.mapping import OPERATORS, TICKED, Choice, Filter, Mapping

from .drafts import ProfileStartForm, may_follow

#: A column with more different values than this is filtered by a condition.
MOST_TICKS = 40
MOST_FILTERS = 10
LEFT_OUT = "none"


class FilterRow(NamedTuple):
    number: int
    filter: Filter
    #: Each value of the column, how many rows have it, and whether they are taken.
    ticks: list[tuple[str, int, bool]]


class GroupRow(NamedTuple):
    group: Group
    frequencies: str
    profile: forms.BoundField | None
    band: forms.BoundField | None


def _values_in(table: Table, header: str) -> Counter[str]:
    headers = list(map(folded, table.headers))
    if folded(header) not in headers:
        return Counter()
    index = headers.index(folded(header))
    return Counter(" ".join(row[index].split()) for row in table.rows)


def _new_filter(table: Table, header: str) -> Filter:
    """It leaves no row out yet."""
    values = _values_in(table, header)
    if len(values) > MOST_TICKS:
        return Filter(header, "contains", "")
    return Filter(header, TICKED, "".join(f"{value}\n" for value in values))


def _posted_filters(table: Table, posted: QueryDict) -> tuple[Filter, ...]:
    filters = []
    for n in takewhile(lambda n: f"column{n}" in posted and n < MOST_FILTERS, count()):
        if posted.get("remove") != str(n):
            lines = "".join(f"{value}\n" for value in posted.getlist(f"values{n}"))
            operator = posted.get(f"operator{n}", "")
            value = lines if operator == TICKED else lines.strip()
            parts = posted.get(f"column{n}", ""), operator, value
            filters.append(Filter(*map(storable, parts)))
    if (header := posted.get("new_filter")) and header in table.headers:
        filters.append(_new_filter(table, header))
    return tuple(filters)


class RowGroupsForm(forms.Form):
    t_prov = ProfileStartForm.base_fields["t_prov"]
    new_filter = forms.ChoiceField(label=_("Take only some rows, by the column"), required=False)
    operators = OPERATORS

    def __init__(
        self, table: Table, mapping: Mapping, profiles: dict[str, Profile], data: QueryDict | None
    ) -> None:
        self.table = table
        #: Whether the person still builds a filter, and has not seen its groups.
        self.is_recount = data is not None and any(map(data.get, ("count", "remove", "new_filter")))
        if data is not None:
            mapping = replace(mapping, filters=_posted_filters(table, data))
        self._mapping, self.layout = mapping, Layout(table, mapping)
        self.groups = groups_of(self.layout)
        # A saved mapping keeps its copy of a profile that has been removed since.
        self.profiles = {c.profile.key: c.profile for c in mapping.choices if c.profile} | profiles
        initial = self._initial() | (data.dict() if data else {}) | {"new_filter": ""}
        super().__init__(None if self.is_recount else data, initial=initial)
        headers = [(header, header) for header in table.headers if header]
        self.fields["new_filter"].choices = [("", ""), *headers]  # type: ignore[attr-defined]
        for group in self.groups:
            self._add_fields(group)

    def _initial(self) -> dict[str, Any]:
        initial = {f"profile:{group.key}": group.proposal or LEFT_OUT for group in self.groups}
        for choice in self._mapping.choices:
            initial[f"profile:{choice.group}"] = choice.profile.key if choice.profile else LEFT_OUT
            initial[f"band:{choice.group}"] = choice.band
        return initial | {"t_prov": self._mapping.provision}

    def _add_fields(self, group: Group) -> None:
        if group.key == OUTSIDE:
            return
        self.fields[f"profile:{group.key}"] = forms.ChoiceField(
            label=str(group.description),
            choices=[
                *((key, profile.name) for key, profile in self.profiles.items()),
                (LEFT_OUT, gettext("Left out")),
            ],
            widget=forms.Select({"class": "form-select"}),
        )
        if len(group.bands) > 1:
            self.fields[f"band:{group.key}"] = forms.ChoiceField(
                label=gettext("Their band"),
                required=False,
                choices=[("", ""), *((band.name, gettext(band.name)) for band in group.bands)],
                widget=forms.Select({"class": "form-select"}),
            )

    def rows(self) -> list[GroupRow]:
        def field(name: str) -> forms.BoundField | None:
            return self[name] if name in self.fields else None

        return [
            GroupRow(g, self._frequencies(g), field(f"profile:{g.key}"), field(f"band:{g.key}"))
            for g in self.groups
        ]

    def _frequencies(self, group: Group) -> str:
        spans = sorted(set(filter(None, (span_of(self.layout, row) for row in group.rows[:500]))))
        edges = (dict.fromkeys(f"{edge.normalize():f}" for edge in span) for span in spans)
        return excerpt(", ".join(map("–".join, edges)), 70)

    def filters(self) -> list[FilterRow]:
        rows = []
        for number, one in enumerate(self._mapping.filters):
            values = _values_in(self.table, one.header)
            ticks = []
            if one.operator in {TICKED, "one_of", "not"} and len(values) <= MOST_TICKS:
                ticks = [(text, n, one.test()(text)) for text, n in values.most_common()]
            rows.append(FilterRow(number, one, ticks))
        return rows

    def clean(self) -> dict[str, Any]:
        for one in self._mapping.filters:
            try:
                one.test()
            except ExplainedError as refusal:
                self.add_error(None, str(refusal.message))
        if self.errors:
            return self.cleaned_data
        taken = [choice for choice in self._choices() if choice.profile]
        if not taken:
            self.add_error(None, _("All rows are left out. Say what at least one group is."))
        for choice in taken:
            assert choice.profile
            self._check(choice.group, choice.profile, choice.band)
        return self.cleaned_data

    def _check(self, group: str, profile: Profile, band: str) -> None:
        if not may_follow(profile.notice_type, self.cleaned_data["t_prov"]):
            problem = gettext("A %(type)s notice cannot follow this procedure.")
            self.add_error(f"profile:{group}", problem % {"type": profile.notice_type})
        if f"band:{group}" in self.fields and profile.is_imt and not band:
            self.add_error(f"band:{group}", _("Choose the band. It gives the mobiles' frequency."))

    def _choices(self) -> list[Choice]:
        answers = self.cleaned_data
        return [
            Choice(
                group.key,
                self.profiles.get(answers[f"profile:{group.key}"]),
                answers.get(f"band:{group.key}", ""),
            )
            for group in self.groups
            if group.key != OUTSIDE
        ]

    def mapping(self) -> Mapping:
        provision = self.cleaned_data["t_prov"]
        return replace(self._mapping, choices=tuple(self._choices()), provision=provision)
