from django import forms
from django.contrib.auth.forms import BaseUserCreationForm
from django.utils.translation import gettext_lazy as _

from notices.editor.controls import choices_of
from notices.ge06.values.codes import PLANNING_ADMINISTRATION
from notices.models import Invitation, User


def administration_field() -> forms.ChoiceField:
    def choices() -> list[tuple[str, str]]:
        listed = choices_of(PLANNING_ADMINISTRATION, PLANNING_ADMINISTRATION.meanings)
        return [("", ""), *sorted(listed, key=lambda choice: choice[1])]

    return forms.ChoiceField(label=_("Administration"), choices=choices)


class SetupForm(forms.ModelForm[User]):
    symbol = administration_field()
    examples = forms.BooleanField(
        label=_("Add a made-up example draft of each notice type"), required=False, initial=True
    )
    field_order = ["symbol", "name", "email", "password1", "password2", "examples"]

    class Meta:
        model = User
        fields = ["name", "email"]


class SetupWithPasswordForm(SetupForm, BaseUserCreationForm[User]):
    pass


class JoinForm(BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ["name"]


class InvitationForm(forms.ModelForm[Invitation]):
    class Meta:
        model = Invitation
        fields = ["email", "role"]


class NewAdministrationForm(forms.Form):
    symbol = administration_field()
    email = forms.EmailField(label=_("E-mail address of its first manager"), max_length=254)
