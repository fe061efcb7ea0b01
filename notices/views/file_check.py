"""Check an uploaded notice file, and show the findings beside its lines."""

from collections import defaultdict
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from notices.forms.uploads import CheckForm
from notices.ge06 import Category, Finding, validate
from notices.ge06.encodings import decode
from notices.ge06.messages import excerpt
from notices.models import Membership, Role

from .access import member_view
from .responses import posted

FINDINGS_SHOWN = 1000
#: A longer file is shown only around its findings.
WHOLE_FILE_LINES = 400


class Line(NamedTuple):
    number: int
    text: str
    findings: list[Finding]
    follows_gap: bool


@member_view(Role.VIEWER)
def check_file(request: HttpRequest, member: Membership) -> HttpResponse:
    form = CheckForm(**posted(request))
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        (name, content), category = form.cleaned_data["file"], form.cleaned_data["category"]
        report = validate(
            content, on=timezone.localdate(), category=Category(category) if category else None
        )
        errors = sum(finding.is_error for finding in report.findings)
        shown = sorted(report.findings, key=lambda f: not f.is_error)[:FINDINGS_SHOWN]
        context |= {
            "name": name,
            "report": report,
            "errors": errors,
            "warnings": len(report.findings) - errors,
            "not_shown": len(report.findings) - len(shown),
            "general": [finding for finding in shown if not finding.line],
            "lines": _lines(content, shown),
        }
    return render(request, "check.html", context)


def _lines(content: bytes, findings: list[Finding]) -> list[Line]:
    by_line = defaultdict(list)
    for finding in findings:
        if finding.line:
            by_line[finding.line].append(finding)
    text = decode(content)[0].removesuffix("\n")
    count = text.count("\n") + 1
    wanted = {line + offset for line in by_line for offset in range(-2, 3)}
    if count <= WHOLE_FILE_LINES:
        wanted |= set(range(1, count + 1))
    lines, start = [], 0
    # Not split: a hundred million empty lines would fill the memory.
    for number in range(1, min(max(wanted, default=0), max([count, *by_line])) + 1):
        end = text.find("\n", start) % (len(text) + 1)
        if number in wanted:
            shown = excerpt(text[start : min(end, start + 201)].expandtabs(), 200)
            lines.append(
                Line(number, shown, by_line[number], number > 1 and number - 1 not in wanted)
            )
        start = end + 1
    return lines
