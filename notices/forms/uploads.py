from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from notices.content.document import storable
from notices.ge06 import limits
from notices.models import Import


class UploadField(forms.FileField):
    """Cleans to the file's name and its bytes."""

    def __init__(self, *, megabytes: int = limits.FILE_BYTES // 10**6, **options: Any) -> None:
        super().__init__(**options)
        self.megabytes = megabytes

    def clean(self, data: Any, initial: Any = None) -> tuple[str, bytes]:
        file = super().clean(data, initial)
        if not file:
            return "", b""
        if file.size > self.megabytes * 10**6:
            problem = _("The file is larger than the limit of %(limit)s MB.")
            raise forms.ValidationError(problem, params={"limit": self.megabytes})
        return storable(file.name), file.read()


class CheckForm(forms.Form):
    file = UploadField(label=_("Notice file"), help_text=_("It is checked, and not kept."))
    category = forms.ChoiceField(
        label=_("Allocation category"),
        required=False,
        choices=[
            ("", _("Automatic, from Table 1")),
            ("PRIMARY", _("Primary, for every notice")),
            ("SECONDARY", _("Secondary, for every notice")),
        ],
    )


class ImportForm(forms.Form):
    file = UploadField(
        label=_("Notice file or spreadsheet"),
        help_text=_("xlsx, xls, ods, CSV or a notice file. You see a preview first."),
    )


class NoticeFileOptions(forms.ModelForm[Import]):
    class Meta:
        model = Import
        fields = ["converts_t_forms", "was_sent"]

    def clean(self) -> None:
        if self.cleaned_data.get("converts_t_forms") and self.cleaned_data.get("was_sent"):
            raise forms.ValidationError(_("A converted notice was never sent. Tick only one."))
