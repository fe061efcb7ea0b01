"""Terrain, antenna patterns and the class of emission."""

from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from notices.content.labels import label_of
from notices.ge06 import Section
from notices.ge06.values.emission import POSITIONS
from notices.radio.offers import Offer

from .uploads import UploadField


class SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class TilesForm(forms.Form):
    tiles = forms.Field(
        label=_("Terrain files"),
        required=False,
        widget=SeveralFiles,
        help_text=_(
            "SRTM .hgt, zipped or not, under its own name such as N46E007.hgt; or GeoTIFF."
        ),
    )
    sea = forms.CharField(
        label=_("Tiles that are all open sea"),
        required=False,
        max_length=2000,
        help_text=_(
            "SRTM has no file for these. Name them, and they count as 0 m: N54E003 N54E004"
        ),
    )


class PatternForm(forms.Form):
    file = UploadField(label=_("MSI or Planet file"), megabytes=1)


class FillForm(forms.Form):
    replaces = forms.BooleanField(
        label=_("Also replace altitudes and heights that were typed or imported"), required=False
    )


class OffersForm(forms.Form):
    taken = forms.MultipleChoiceField(label=_("Take over"), widget=forms.CheckboxSelectMultiple)

    def __init__(self, offers: list[Offer], notice: Section, **arguments: Any) -> None:
        self.offers = {offer.token(notice): offer for offer in offers}
        paths = [offer.path for offer in offers]
        certain = [token for token, offer in self.offers.items() if paths.count(offer.path) == 1]
        super().__init__(initial={"taken": certain}, **arguments)
        field = self.fields["taken"]
        field.choices = [  # type: ignore[attr-defined]
            (token, f"{label_of(notice, offer.path)}: {offer.label}. {offer.origin}")
            for token, offer in self.offers.items()
        ]
        field.error_messages["invalid_choice"] = _("The draft has changed meanwhile. Look again.")

    def clean_taken(self) -> list[Offer]:
        taken = [self.offers[token] for token in self.cleaned_data["taken"]]
        if len({offer.path for offer in taken}) < len(taken):
            raise forms.ValidationError(_("Two of these fill the same field. Take one."))
        return taken


class EmissionForm(forms.Form):
    def __init__(self, current: str, **arguments: Any) -> None:
        super().__init__(**arguments)
        for number, (name, meanings) in enumerate(POSITIONS):
            symbols = [(symbol, f"{symbol} – {meaning}") for symbol, meaning in meanings.items()]
            self.fields[f"symbol{number}"] = forms.ChoiceField(
                label=capfirst(str(name)),
                choices=[("", ""), *symbols],
                initial=current[number : number + 1] or ("-" if "-" in meanings else ""),
            )

    def symbols(self) -> str:
        return "".join(self.cleaned_data.values())
