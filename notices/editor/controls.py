"""One item as a form field."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from hashlib import blake2b
from html import escape
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from notices.ge06 import Finding
from notices.ge06.schema import Item, Repeat
from notices.ge06.values.codes import Code, OpenCode
from notices.ge06.values.text import Text
from notices.ge06.values.times import Day

from .aids import Aid

#: Pairs of code and label.
Choices = tuple[tuple[str, str], ...]


#: A list that holds one of these has codes which say no more than their meanings.
_PLAIN_WORDS = ("TRUE", "CIRCLE", "POINT", "PRIMARY", "Band 20")


#: Few people type these, so the cursor passes over them.
_WORKED_OUT = ("t_site_alt", "t_pwr_dens", "t_eff_hgtmax")


def digest_of(state: object) -> str:
    """Stands for all that is drawn from this state."""
    return blake2b(repr(state).encode(), digest_size=8).hexdigest()


#: A list may be long, and is the same at every save.
_digest_of_lists = lru_cache(maxsize=1024)(digest_of)


def choices_of(kind: Code, codes: Iterable[str]) -> Choices:
    """The meaning comes first, since that is what people choose by."""
    labels = ((code, str(kind.meanings[code])) for code in codes)
    is_plain = any(code in kind.meanings for code in _PLAIN_WORDS)
    return tuple((code, label if is_plain else f"{label} ({code})") for code, label in labels)


# Never changed once made. Freezing it would slow the making, and each save makes them all.
@dataclass(unsafe_hash=True)
class Control:
    path: str
    item: Item
    #: What the field shows, and the stored text that an edit of it would replace.
    text: str
    saved: str
    is_required: bool = False
    echo: str = ""
    findings: tuple[Finding, ...] = ()
    #: The choices of each list. The system type has a list for each protection.
    lists: tuple[Choices, ...] = ()
    aids: tuple[Aid, ...] = ()
    is_worked_out: bool = False
    #: Values to choose from by their meanings, in a field that takes any text.
    suggestions: Choices = ()

    @cached_property
    def digest(self) -> str:
        return _digest_of_control(self)

    @property
    def is_folded(self) -> bool:
        """Optional and empty, with nothing to say."""
        is_offered = any(aid.command for aid in self.aids) and self.item.key != "t_site_alt"
        return not (self.is_required or self.text or self.saved or self.findings or is_offered)

    @property
    def is_wrong(self) -> bool:
        return any(finding.is_error for finding in self.findings)

    @property
    def echo_adds_something(self) -> bool:
        bare = self.echo.removesuffix(self.item.kind.unit).strip()
        return bool(bare) and self.text not in {bare, bare.removeprefix("+").removesuffix(".0")}

    @property
    def unit(self) -> str:
        """None beside a value that was typed with its own."""
        return "" if any(map(str.isalpha, self.text)) else self.item.kind.unit

    @property
    def meanings(self) -> list[str]:
        """The labels of the codes that are chosen."""
        codes = self.text.split()
        return [label for choices in self.lists for code, label in choices if code in codes]

    @property
    def is_ticked(self) -> bool:
        return len(self.lists) == 1 and self.item.key == "t_nat_srv"

    @property
    def width(self) -> str:
        if self.item.repeat is Repeat.LINES or (self.is_ticked and not self.text):
            return "full"
        if self.item.key == "t_system_type":
            return "full"
        if self.lists and self.item.repeat and not self.is_ticked:
            return "wide"
        long_text = isinstance(self.item.kind, Text) and self.item.kind.longest > 30
        return "wide" if long_text else ""

    @property
    def html(self) -> SafeString:
        widget = self.widget()
        attrs = {"id": self.path, "class": "form-control"}
        attrs |= {"disabled": ""} if self.is_worked_out else {}
        if not isinstance(widget, forms.TextInput):
            return widget.render(self.path, self.text, attrs)
        # Nearly every save draws one of these, and Django's templates for it are slow.
        attrs |= {"name": self.path, "value": self.text} | widget.attrs
        written = "".join(f' {name}="{escape(value)}"' for name, value in attrs.items())
        return SafeString(f'<input type="text"{written}>')

    def widget(self) -> forms.Widget:
        attrs = {"aria-describedby": f"{self.path}-notes"}
        attrs |= {"aria-required": "true"} if self.is_required else {}
        attrs |= {"aria-invalid": "true"} if self.is_wrong else {}
        if self.is_ticked:
            return Ticks(self.lists[0], is_open=isinstance(self.item.kind, OpenCode))
        if self.lists:
            return Lists(self.lists, attrs, is_repeated=bool(self.item.repeat))
        # A one-line input would drop the line breaks of an imported value without a word.
        if self.item.repeat is Repeat.LINES or "\n" in self.text:
            return forms.Textarea(attrs | {"rows": 3})
        if self.item.key in _WORKED_OUT:
            attrs["data-worked-out"] = ""
            attrs["placeholder"] = gettext("is worked out")
        attrs |= {"placeholder": gettext("YYYY-MM-DD")} if isinstance(self.item.kind, Day) else {}
        attrs |= {"list": f"{self.path}-suggestions"} if self.suggestions else {}
        return forms.TextInput(attrs | {"spellcheck": "false"})


@lru_cache(maxsize=8192)  # most fields are the same at every save
def _digest_of_control(control: Control) -> str:
    item = (control.item.label.template, control.item.help.template)
    return digest_of({**vars(control), "item": item, "lists": _digest_of_lists(control.lists)})


class Lists(forms.Widget):
    """Drop-down lists that share a name. A wrong value stays on offer until it is replaced."""

    def __init__(self, lists: tuple[Choices, ...], attrs: dict[str, str], *, is_repeated: bool):
        super().__init__(attrs)
        self.lists, self.is_repeated = lists, is_repeated

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        # Django's template for each option would take longer than all the rest of a save.
        left = Repeat.CODES.split(value or "") if self.is_repeated else [value] if value else []
        chosen = []
        for choices in self.lists:
            code = next((code for code, _label in choices if code in left), "")
            chosen.append(code)
            if code:
                left.remove(code)
        if left:
            free = chosen.index("") if "" in chosen else -1
            chosen[free] = " ".join(filter(None, [chosen[free], *left]))
        lists = enumerate(zip(self.lists, chosen, strict=True))
        return format_html_join("", "{}", ([self._select(name, n, *pair)] for n, pair in lists))

    def _select(self, name: str, number: int, choices: Choices, chosen: str) -> SafeString:
        options = {"": "", **dict(choices)}
        options.setdefault(chosen, chosen)
        attrs = {"id": name} | self.attrs | {"name": name, "class": "form-select"}
        if chosen:
            attrs["title"] = options[chosen]  # a narrow list cuts a long meaning off
        if number:
            attrs |= {"id": f"{name}-{number}", "aria-labelledby": f"{name}-label"}
        return format_html(
            "<select{}>{}</select>",
            format_html_join("", ' {}="{}"', attrs.items()),
            format_html_join(
                "",
                '<option value="{}"{}>{}</option>',
                ((code, " selected" * (code == chosen), label) for code, label in options.items()),
            ),
        )


class Ticks(forms.Widget):
    """A tick box for each code, and a field for codes that the list lacks."""

    def __init__(self, choices: Choices, *, is_open: bool) -> None:
        super().__init__()
        self.choices, self.is_open = dict(choices), is_open

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        codes = Repeat.CODES.split(value or "")
        spare = "folded" if codes else ""
        boxes = format_html_join(
            "",
            '<label class="{}"><input type="checkbox" class="form-check-input" name="{}" '
            'value="{}"{}> <span>{}</span></label>',
            (
                ("" if c in codes else spare, name, c, " checked" * (c in codes), label)
                for c, label in self.choices.items()
            ),
        )
        others = " ".join(code for code in codes if code not in self.choices)
        if others or self.is_open:
            boxes += format_html(
                '<label class="{}"><span>{}</span> <input type="text" class="form-control" '
                'name="{}" value="{}"></label>',
                "" if others else spare,
                gettext("Other codes"),
                name,
                others,
            )
        return format_html(
            '<div class="ticks" id="{0}" tabindex="-1" role="group" aria-labelledby="{0}-label">'
            "{1}</div>",
            name,
            boxes,
        )
