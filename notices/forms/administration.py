from django import forms

from notices.ge06.values.base import Kind, RefusedError
from notices.ge06.values.text import AddressCode, Text
from notices.models import Administration
from notices.operations.administration import SETTINGS


def parsed(kind: Kind, typed: str) -> str:
    try:
        return typed and kind.parse(typed)
    except RefusedError as refusal:
        raise forms.ValidationError(str(refusal.message)) from refusal


class SettingsForm(forms.ModelForm[Administration]):
    class Meta:
        model = Administration
        fields = SETTINGS

    def clean_email(self) -> str:
        return parsed(Text(), self.cleaned_data["email"])

    def clean_address_code(self) -> str:
        return parsed(AddressCode(), self.cleaned_data["address_code"])
