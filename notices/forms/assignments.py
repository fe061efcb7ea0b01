"""The forms on an assignment's page. Each is about one exported notice."""

from typing import TYPE_CHECKING, Any, ClassVar

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from notices.ge06.reference import ADMINISTRATION_NAMES
from notices.models import Consultation, Membership, Outcome
from notices.operations import coordination
from notices.operations.outcomes import Entered
from notices.procedure.standing import Place, Step

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_MEANINGS: dict[Place, dict[str, "StrOrPromise"]] = {
    Place.LIST: {
        Outcome.PUBLISHED: _("Published in Part A"),
        Outcome.RECORDED: _("Recorded in the List (Part B)"),
    },
    Place.REGISTER: {
        Outcome.PUBLISHED: _("Published in Part I"),
        Outcome.RECORDED: _("Recorded in the Master Register"),
    },
}
_USUALLY_NEXT: dict[str, str] = {
    Outcome.NOT_SENT: Outcome.SENT,
    Outcome.SENT: Outcome.PUBLISHED,
    Outcome.PUBLISHED: Outcome.RECORDED,
}


def outcome_labels(place: Place) -> dict[str, "StrOrPromise"]:
    return dict(Outcome.choices) | _MEANINGS[place]


def _day(label: "StrOrPromise", *, required: bool = True, **options: Any) -> forms.DateField:
    return forms.DateField(
        label=label,
        required=required,
        initial=timezone.localdate if required else None,
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        **options,
    )


class StepForm(forms.Form):
    kind: ClassVar[str]
    title: ClassVar["StrOrPromise"]
    intro: ClassVar["StrOrPromise"] = ""
    submit: ClassVar["StrOrPromise"] = _("Save")

    def __init__(self, member: Membership, step: Step, **options: Any) -> None:
        super().__init__(auto_id=f"{self.kind}-{step.key}-%s", **options)
        self.member, self.step = member, step
        self.adapt()

    def adapt(self) -> None:
        """Fit the fields to the notice."""

    def save(self, seen: str | None) -> None:
        raise NotImplementedError


class SentForm(StepForm):
    kind, title, submit = "sent", _("Mark it sent"), _("Mark it sent")
    day = _day(_("Sent on"))

    def save(self, seen: str | None) -> None:
        coordination.mark_sent(self.member, self.step.key, seen, **self.cleaned_data)


class ReportForm(StepForm):
    kind, title = "outcome", _("Enter an outcome")
    intro = _("To take back what the Bureau did, an approver gives the reason as the remark.")
    outcome = forms.ChoiceField()
    outcome_date = _day(_("Date"))
    circular = forms.CharField(label=_("BR IFIC number"), max_length=10, required=False)
    remark = forms.CharField(label=_("Remark"), max_length=500, required=False)

    def adapt(self) -> None:
        self.fields["outcome"] = forms.ChoiceField(
            label=_("Outcome"),
            choices=list(outcome_labels(self.step.place).items()),
            initial=_USUALLY_NEXT.get(self.step.outcome, self.step.outcome),
        )

    def save(self, seen: str | None) -> None:
        coordination.enter_outcome(self.member, self.step.key, seen, Entered(**self.cleaned_data))


def _by_name(symbols: set[str]) -> list[tuple[str, str]]:
    named = [(symbol, f"{coordination.name_of(symbol)} ({symbol})") for symbol in symbols]
    return sorted(named, key=lambda choice: choice[1])


class NeighboursForm(StepForm):
    kind, title = "neighbours", _("Add administrations that the Bureau named")
    symbols = forms.MultipleChoiceField()
    addendum_on = _day(_("Date of the addendum, if they were named later"), required=False)

    def adapt(self) -> None:
        self.fields["symbols"] = forms.MultipleChoiceField(
            label=_("Administrations"),
            choices=_by_name(set(ADMINISTRATION_NAMES) - {self.member.symbol}),
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": _("Tick at least one administration.")},
        )

    def save(self, seen: str | None) -> None:
        coordination.name_neighbours(self.member, self.step.key, seen, **self.cleaned_data)


class AnswerForm(StepForm):
    kind, title = "answer", _("Enter an answer")
    symbol = forms.ChoiceField()
    answer = forms.ChoiceField(
        label=_("Answer"),
        choices=[
            ("", "–"),
            *Consultation.ANSWERS.items(),
            (coordination.NO_ANSWER, _("Correction: no answer yet")),
            (coordination.NOT_NAMED, _("Correction: it was not named")),
        ],
    )
    day = _day(_("Date"))
    until = _day(_("Agreed until, if it ends"), required=False)

    def adapt(self) -> None:
        named = _by_name({neighbour.symbol for neighbour in self.step.neighbours})
        self.fields["symbol"] = forms.ChoiceField(
            label=_("Administration"), choices=[("", "–"), *named]
        )

    def save(self, seen: str | None) -> None:
        coordination.enter_answer(self.member, self.step.key, seen, **self.cleaned_data)


class LetterForm(StepForm):
    kind, title = "letter", _("Final characteristics by letter")
    intro = _("If a letter gave the Bureau the final characteristics, no MODIFY is needed here.")
    day = _day(_("Date of the letter"), required=False, help_text=_("Clear it to take it back."))

    def adapt(self) -> None:
        self.initial = {"day": self.step.final_letter_on}

    def save(self, seen: str | None) -> None:
        coordination.enter_final_letter(self.member, self.step.key, seen, **self.cleaned_data)


class LapseForm(StepForm):
    kind, title, submit = "lapse", _("Confirm a lapse"), _("It has lapsed")
    intro = _(
        "This ends the assignment in this place, or only its change if one is with the Bureau. "
        "Only an approver can take it back."
    )
    day = _day(_("Lapsed on"))

    def save(self, seen: str | None) -> None:
        coordination.confirm_lapse(self.member, self.step.key, seen, **self.cleaned_data)


class NoLapseForm(StepForm):
    kind, title, submit = "no-lapse", _("Take back the lapse"), _("It has not lapsed")
    reason = forms.CharField(label=_("Reason"), max_length=500)

    def save(self, seen: str | None) -> None:
        coordination.take_back_lapse(self.member, self.step.key, seen, **self.cleaned_data)


FORMS = {form.kind: form for form in StepForm.__subclasses__()}
