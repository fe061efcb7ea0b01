"""Comments, assignees and outcomes."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from notices.models import Entry, Membership, Outcome, Role, User

from .uploads import UploadField

COMMITMENT_MEGABYTES = 10


class CommentForm(forms.Form):
    text = forms.CharField(label=_("Comment"), max_length=5000, widget=forms.Textarea({"rows": 3}))


class AssignForm(forms.Form):
    def __init__(self, member: Membership, **options: Any) -> None:
        super().__init__(**options)
        drafters = User.objects.filter(
            memberships__administration=member.administration, memberships__role__gte=Role.DRAFTER
        )
        self.fields["assignee"] = forms.ModelChoiceField(
            drafters.order_by("name"), label=_("Assignee"), required=False, empty_label=_("Nobody")
        )


class CommitmentForm(forms.Form):
    file = UploadField(megabytes=COMMITMENT_MEGABYTES)


class OutcomeForm(forms.ModelForm[Entry]):
    class Meta:
        model = Entry
        fields = ["outcome", "outcome_date", "circular", "remark"]
        widgets = {"outcome_date": forms.DateInput({"type": "date"}, "%Y-%m-%d")}

    def __init__(self, **options: Any) -> None:
        initial = {"outcome": Outcome.SENT, "outcome_date": timezone.localdate()}
        super().__init__(initial=initial, **options)
