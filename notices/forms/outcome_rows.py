"""Outcomes that are pasted or uploaded."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from notices.ge06.messages import ExplainedError
from notices.procedure.standing import Place
from notices.sheets.outcome_rows import as_text, read_outcomes
from notices.sheets.registers.mapping import DATE_ORDERS

from .uploads import UploadField

#: The rows travel in the form until they are confirmed, and a form's size is limited.
_MOST_BYTES = 2_000_000


class OutcomeRowsForm(forms.Form):
    """Cleans to `read`, the rows, and `notes`. An uploaded file takes the place of the text."""

    rows = forms.CharField(
        label=_("Rows"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "spellcheck": "false"}),
        help_text=_(
            "Reference, outcome, date, circular and, if you like, a remark. "
            "For example: SUI-0001; Part A; 2026-03-31; 3067"
        ),
    )
    file = UploadField(label=_("Or a spreadsheet with such rows"), required=False)
    procedure = forms.ChoiceField(
        label=_("Procedure"),
        required=False,
        choices=lambda: [("", _("Either")), *((place.value, str(place.label)) for place in Place)],
    )
    date_order = forms.ChoiceField(
        label=_("Order of dates"),
        required=False,
        choices=lambda: [
            ("", _("As the rows show it")),
            *((order, str(label)) for order, label in DATE_ORDERS.items()),
        ],
    )

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if self.errors:
            return answers
        try:
            text = as_text(*answers["file"]) if answers["file"][0] else answers["rows"]
            if len(text.encode()) > _MOST_BYTES:
                raise forms.ValidationError(
                    _("These rows are more than 2 MB. Enter them in parts.")
                )
            if not text.strip():
                raise forms.ValidationError(_("Paste rows, or choose a file."))
            self.data = {name: self.data.get(name) for name in self.fields} | {"rows": text}
            answers["read"], answers["notes"] = read_outcomes(text, answers["date_order"])
        except ExplainedError as refusal:
            raise forms.ValidationError(str(refusal.message)) from None
        return answers
