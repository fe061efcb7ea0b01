from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from notices.models import Membership, Role
from notices.operations.tokens import MOST_DAYS


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("Which program uses it?"))
    role = forms.Field()
    days = forms.IntegerField(
        label=_("Days until it expires"),
        required=False,
        min_value=1,
        max_value=MOST_DAYS,
        help_text=_("Leave it empty for a token that does not expire."),
    )

    def __init__(self, member: Membership, **options: Any) -> None:
        super().__init__(**options)
        self.fields["role"] = forms.TypedChoiceField(
            label=_("Role"),
            coerce=int,
            choices=[(role.value, role.label) for role in Role if role <= member.role],
            initial=min(member.role, Role.DRAFTER.value),
        )
