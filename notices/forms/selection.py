"""What is asked before something is done to many drafts."""

from collections import defaultdict
from typing import Any

from django import forms
from django.utils.html import escape
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from notices.content.document import storable
from notices.content.labels import place_of
from notices.content.settable import SETTABLE
from notices.ge06 import Section
from notices.ge06.readings import read_item


def _items() -> list[tuple[str, Any]]:
    groups = defaultdict(list)
    for path, (item, *_others) in SETTABLE.items():
        group = str(place_of(Section("NOTICE"), path)) or gettext("Notice")
        groups[group].append((path, f"{item.label} ({item.key})"))
    by_label = [(group, sorted(items, key=lambda i: i[1])) for group, items in groups.items()]
    return [("", ""), *by_label]


class SetItemForm(forms.Form):
    item = forms.ChoiceField(
        label=_("Item"),
        choices=_items,
        help_text=_("An item of a section, such as an antenna, is set in each such section."),
    )
    value = forms.CharField(
        label=_("New value"),
        required=False,
        max_length=2000,
        help_text=_("As you would type it in the editor; for a list, the code. Empty clears it."),
    )

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        text = answers["value"] = storable(answers.get("value", ""))
        if text and "item" in answers:
            flaws = [read_item(item, text, typed=True)[1] for item in SETTABLE[answers["item"]]]
            if all(flaws):
                self.add_error("value", str(flaws[0][0].message))
            elif adjustment := (item := SETTABLE[answers["item"]][0]).kind.adjustment(text):
                echo = item.kind.echo(item.kind.parse(text))
                self["value"].help_text = escape(f"{echo} ({adjustment})")
        return answers


class SpreadsheetForm(forms.Form):
    extension = forms.ChoiceField(
        label=_("Format"),
        choices=[
            ("xlsx", _("Workbook (xlsx), for up to about 10,000 notices")),
            ("csv", _("CSV in UTF-8")),
        ],
        initial="xlsx",
        widget=forms.RadioSelect,
        help_text=_("It is a working copy: no draft is frozen, and you can import it again."),
    )
