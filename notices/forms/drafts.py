"""Starting a draft, and choosing among drafts."""

from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import BigIntegerField, Q
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from notices.ge06.rulebook import NOTICES, facts, procedure
from notices.models import ImportRow, Membership, Outcome
from notices.models.drafts import DraftQuerySet, State
from notices.operations.today import LINES, Line
from notices.procedure.standing import Standing

from .profiles import ProfileChoiceForm

#: Stands for each type's own provision of the Radio Regulations.
RADIO_REGULATIONS = "RR"
SORTS = ["reference", "notice_type", "site", "frequency", "error_count", "edited_at"]
#: Longer than any text that is searched, and short enough for SQLite's patterns.
_LONGEST_WORD = 1000
#: The filters that only an exported notice can meet, and their lookups.
_OF_OUTCOMES = {
    "standing": "standing",
    "outcome": "outcome",
    "since": "outcome_date__gte",
    "until": "outcome_date__lte",
}


class NewDraftForm(forms.Form):
    t_notice_type = forms.ChoiceField(
        label=_("What kind of station is it?"), choices=procedure.TYPES.items()
    )
    t_prov = forms.ChoiceField(
        label=_("Which procedure?"),
        help_text=_("A station in a secondary service can only be recorded under Article 5."),
        choices=[
            (facts.ARTICLE_4_PROVISION, procedure.COORDINATION),
            (RADIO_REGULATIONS, procedure.NOTIFICATION),
            (facts.PLAN_ENTRY_PROVISION, procedure.UNDER_PLAN_ENTRY),
        ],
    )
    t_action = forms.ChoiceField(
        label=_("What is the Bureau to do?"), choices=procedure.ACTIONS.items(), initial="ADD"
    )
    #: What to show as the code of an answer, where it is not the answer's value.
    codes = {RADIO_REGULATIONS: " / ".join(dict.fromkeys(procedure.RR_PROVISION.values()))}

    def clean(self) -> dict[str, Any]:
        _settle_provision(self, self.cleaned_data.get("t_notice_type"))
        return self.cleaned_data


class ProfileStartForm(ProfileChoiceForm):
    t_prov = forms.ChoiceField(
        label=_("How far along is the station?"),
        initial=RADIO_REGULATIONS,
        choices=[
            (RADIO_REGULATIONS, _("It is in use, or will be within three months: record it")),
            (
                facts.ARTICLE_4_PROVISION,
                _("It is planned and needs the neighbours' agreement first"),
            ),
            (facts.PLAN_ENTRY_PROVISION, _("It uses a broadcasting entry of the Plan")),
        ],
    )

    def clean(self) -> dict[str, Any]:
        if profile := self.cleaned_data.get("profile"):
            _settle_provision(self, profile.notice_type)
        return self.cleaned_data

    @property
    def answers(self) -> dict[str, str]:
        """Those that it stands for in a `NewDraftForm`."""
        return {
            "t_notice_type": self.cleaned_data["profile"].notice_type,
            "t_prov": self.cleaned_data["t_prov"],
            "t_action": "ADD",
        }


def may_follow(notice_type: str, provision: str) -> bool:
    provisions = NOTICES[notice_type].item["t_prov"].kind
    return provision == RADIO_REGULATIONS or bool(provisions.echo(provision))


def _settle_provision(form: forms.Form, notice_type: str | None) -> None:
    answers = form.cleaned_data
    if notice_type and answers.get("t_prov") == RADIO_REGULATIONS:
        answers["t_prov"] = procedure.RR_PROVISION[notice_type]
    elif notice_type and "t_prov" in answers and not may_follow(notice_type, answers["t_prov"]):
        problem = gettext("A %(type)s notice cannot follow this procedure.")
        form.add_error("t_prov", problem % {"type": notice_type})


def _filter(label: Any, anything: Any, choices: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", anything), *choices], required=False)


def _codes(*codes: str) -> list[tuple[str, str]]:
    return [(code, code) for code in dict.fromkeys(codes)]


def _day(label: Any) -> forms.DateField:
    widget = forms.DateInput({"type": "date"})
    return forms.DateField(label=label, required=False, input_formats=["%Y-%m-%d"], widget=widget)


class DraftFilter(forms.Form):
    q = forms.CharField(
        label=_("Search"),
        required=False,
        widget=forms.SearchInput({"placeholder": _("Reference, site, frequency, call sign")}),
    )
    notice_type = _filter(_("Type"), _("Any type"), _codes(*procedure.TYPES))
    provision = _filter(
        _("Provision"),
        _("Any provision"),
        _codes(
            facts.ARTICLE_4_PROVISION, facts.PLAN_ENTRY_PROVISION, *procedure.RR_PROVISION.values()
        ),
    )
    action = _filter(_("Action"), _("Any action"), _codes(*procedure.ACTIONS))
    ready = _filter(_("Ready"), _("Ready or not"), [("yes", _("Ready")), ("no", _("Not ready"))])
    state = _filter(_("State"), _("Any state"), [*State.choices, ("deleted", _("Deleted"))])
    mine = forms.BooleanField(label=_("Mine"), required=False)
    standing = _filter(_("Standing"), _("Any standing"), [(s.value, s.label) for s in Standing])
    outcome = _filter(_("Outcome"), _("Any outcome"), Outcome.choices)
    since = _day(_("Outcome from"))
    until = _day(_("Outcome until"))
    line = forms.ChoiceField(
        label=_("Line of today"), choices=_codes(*LINES), required=False, widget=forms.HiddenInput
    )
    imported = forms.IntegerField(
        required=False, min_value=1, max_value=BigIntegerField.MAX_BIGINT, widget=forms.HiddenInput
    )
    #: The first and the last key of the follow-ups that were started together.
    started = forms.RegexField(
        r"^[0-9]{1,17}-[0-9]{1,17}$", required=False, widget=forms.HiddenInput
    )
    sort = forms.ChoiceField(
        choices=_codes(*SORTS, *(f"-{column}" for column in SORTS)),
        required=False,
        widget=forms.HiddenInput,
    )

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", gettext("The last day lies before the first."))

    def first_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in _OF_OUTCOMES]

    def outcome_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _OF_OUTCOMES]

    def asks_for_outcomes(self) -> bool:
        return any(field.value() for field in self.outcome_fields())

    def chosen_line(self) -> Line | None:
        return LINES.get(self["line"].value())

    def matching(self, member: Membership) -> DraftQuerySet:
        # A filter that cannot be understood must not widen a bulk action to every draft.
        if not self.is_valid():
            return member.drafts.none()
        wanted = {name: value for name, value in self.cleaned_data.items() if value}
        if wanted.get("state") == "deleted":
            del wanted["state"]
            drafts = member.administration.drafts.filter(is_deleted=True)
        else:
            drafts = member.drafts
        if "ready" in wanted:
            ready = DraftQuerySet.is_ready()
            drafts = drafts.filter(ready if wanted["ready"] == "yes" else ~ready)
        if "mine" in wanted:
            drafts = drafts.filter(assignee=member.user)
        if "imported" in wanted:
            rows = ImportRow.objects.filter(batch=wanted["imported"])
            drafts = drafts.filter(Q(source__in=rows) | Q(pk__in=rows.values("draft")))
        if "started" in wanted:
            drafts = drafts.filter(pk__range=wanted["started"].split("-")).exclude(follows=None)
        if line := self.chosen_line():
            drafts = drafts.filter(line.condition(member))
        if lookups := {_OF_OUTCOMES[name]: wanted[name] for name in wanted.keys() & _OF_OUTCOMES}:
            # Naming the state lets the database use the index of exported notices.
            drafts = drafts.filter(state=State.EXPORTED, **lookups)
        exact = wanted.keys() & {"notice_type", "provision", "action", "state"}
        drafts = drafts.filter(**{name: wanted[name] for name in exact})
        # Last, so that the cheaper tests spare it most rows.
        for word in wanted.get("q", "").casefold().split()[:10]:
            drafts = drafts.filter(search_text__contains=word[:_LONGEST_WORD])
        sort = wanted.get("sort", "-edited_at")
        # Other columns are sorted in one pass, which is quickest if ties keep their order.
        order = sort, "-pk" if sort in {"-edited_at", "-reference"} else "pk"
        return drafts.order_by(*order)


def selected_drafts(member: Membership, query: QueryDict) -> DraftQuerySet:
    """The drafts that were ticked in the list, or with `all`, all that match its filter."""
    if query.get("all"):
        return DraftFilter(query).matching(member)
    return member.administration.drafts.filter(pk__in=ticked_keys(query))


def list_url(member: Membership, query: QueryDict, *flags: str) -> str:
    """The list, with the filter and the order from which a selection came."""
    kept = {name: query[name] for name in DraftFilter.base_fields if query.get(name)}
    parts = "&".join(filter(None, [urlencode(kept), *flags]))
    return member.url("drafts") + (parts and f"?{parts}")


def ticked_keys(query: QueryDict) -> list[int]:
    keys = query.getlist("id")
    return [int(key) for key in keys if key.isascii() and key.isdigit() and len(key) < 18]
