"""Keeps values left to right inside a page that runs right to left.

A browser would show “-53.0” as “53.0-”, and a date with its day first. The marks that prevent
this are added to the finished page, so that no stored text, file or JSON can hold one.
"""

import html
import re
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.translation import get_language_bidi

START, END = "\N{LEFT-TO-RIGHT ISOLATE}", "\N{POP DIRECTIONAL ISOLATE}"

_LETTER = "A-Za-zÀ-ÖØ-öø-\u024f\u0370-\u052f"
_CHARACTER = f"[0-9{_LETTER}]"
_SIGN = "[-+\N{MINUS SIGN}±]"
_WORD = f"{_SIGN}?{_CHARACTER}+[°%′″'\"]*"
_JOINT = "[-+\N{EN DASH}.,:/_@=]{0,3}|[,;]? | [-\N{EN DASH}×=] "
_ENDING = r"(?<=\.[a-z])\.|--"  # as in e.r.p. and G7W--
# Possessive, so that the time taken grows only with the length of the text.
_VALUE = re.compile(f"(?>{_WORD})(?>(?:{_JOINT}){_WORD})*+(?:{_ENDING})?")
# Such as a reference or an address, which is thus copied without marks.
_NEEDS_NO_MARKS = re.compile(f"[0-9]+|[{_LETTER}](.*{_CHARACTER})?")

# What a form posts back or a script reads stays as it is. The stylesheet turns code and pre.
_MARKUP_OR_TEXT = re.compile(
    r"<(?P<kept>textarea|script|pre|code|option(?![^>]* value=))\b.*?</(?P=kept)>"
    r"""|(?P<tag><(?:[^>"']+|"[^"]*"|'[^']*')*+>)|(?P<text>[^<]+)""",
    re.DOTALL,
)
_TOOLTIP = re.compile(r'(?<= title=")[^"]+')


def isolated(text: str) -> str:
    return _VALUE.sub(
        lambda value: value[0] if _NEEDS_NO_MARKS.fullmatch(value[0]) else START + value[0] + END,
        text,
    )


def _in_escaped(text: re.Match[str]) -> str:
    marked = isolated(html.unescape(text[0]))
    return html.escape(marked) if START in marked else text[0]


def _in_piece(piece: re.Match[str]) -> str:
    if piece["text"]:
        return _in_escaped(piece)
    return _TOOLTIP.sub(_in_escaped, piece[0]) if piece["tag"] else piece[0]


def with_isolated_values(page: str) -> str:
    return _MARKUP_OR_TEXT.sub(_in_piece, page)


def isolate_values(
    get_response: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        is_page = response.get("Content-Type", "").startswith("text/html")
        if is_page and get_language_bidi() and isinstance(response, HttpResponse):
            response.content = with_isolated_values(response.content.decode())
        return response

    return middleware
