"""Saving a profile, and choosing one."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from notices.content.profiles import Keepable, Profile


class ProfileChoiceForm(forms.Form):
    profile = forms.ChoiceField(
        label=_("Profile"),
        error_messages={"invalid_choice": _("This profile has been removed. Choose another.")},
    )

    def __init__(self, profiles: Mapping[str, Profile], **arguments: Any) -> None:
        super().__init__(**arguments)
        self.profiles = profiles
        field = self.fields["profile"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(key, f"{p.name} ({p.notice_type})") for key, p in profiles.items()]

    def clean_profile(self) -> Profile:
        return self.profiles[self.cleaned_data["profile"]]


class SaveProfileForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        max_length=60,
        help_text=_("Your colleagues see it too. For example: Band 20, rural site."),
    )
    keep = forms.MultipleChoiceField(
        error_messages={
            "required": _("Tick at least one value."),
            "invalid_choice": _("A profile cannot take %(value)s from this draft."),
        }
    )

    def __init__(self, offered: list[Keepable], **arguments: Any) -> None:
        suggested = [value.path for value in offered if value.is_suggested]
        super().__init__(initial={"keep": suggested}, **arguments)
        self.texts = {value.path: value.text for value in offered}
        field = self.fields["keep"]
        assert isinstance(field, forms.MultipleChoiceField)
        field.choices = list(self.texts.items())

    def clean_keep(self) -> dict[str, str]:
        return {path: self.texts[path] for path in self.cleaned_data["keep"]}
