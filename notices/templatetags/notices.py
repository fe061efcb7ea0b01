"""Tags and filters that every template has."""

from typing import Any

from django import template
from django.conf import settings
from django.template.base import FilterExpression, Parser, Token
from django.template.context import RequestContext
from django.utils.html import format_html

from notices.content import labels
from notices.content.follow_ups import FollowUp
from notices.editor.controls import digest_of
from notices.forms.drafts import list_url
from notices.ge06 import Section
from notices.ge06.messages import Message
from notices.models import Outcome
from notices.models.drafts import State
from notices.procedure.standing import Standing

register = template.Library()


@register.simple_tag(takes_context=True)
def here(context: RequestContext, name: str, *arguments: object) -> str:
    """The URL of a page in the current administration."""
    return str(context["member"].url(name, *arguments))


@register.simple_tag(takes_context=True)
def back_to_list(context: RequestContext) -> str:
    return list_url(context["member"], context.request.GET)


@register.simple_tag
def follow_up_kinds() -> list[FollowUp]:
    return list(FollowUp)


@register.simple_tag(takes_context=True)
def nav_link(context: RequestContext, name: str, label: str) -> str:
    url = here(context, name)
    current = "page" if url == context.request.path else "false"
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, current, label)


@register.filter
def outcome_label(outcome: str) -> str:
    """An exported notice has none until it is judged by this release."""
    return str(Outcome(outcome).label if outcome else State.EXPORTED.label)


@register.filter
def standing_label(standing: str) -> str:
    return str(Standing(standing).label)


@register.simple_tag
def tile_server() -> dict[str, str]:
    return {"url": settings.GE06_TILE_URL, "credit": settings.GE06_TILE_CREDIT}


@register.inclusion_tag("parts/sort_heading.html", takes_context=True)
def sort_heading(context: RequestContext, column: str, label: str) -> dict[str, Any]:
    query = context.request.GET.copy()
    current = query.get("sort") or "-edited_at"
    query["sort"] = f"-{column}" if current == column else column
    query.pop("page", None)
    direction = {column: "ascending", f"-{column}": "descending"}.get(current)
    return {"label": label, "query": query.urlencode(), "direction": direction}


class Redrawn(template.Node):
    def __init__(self, name: str, state: list[FilterExpression], body: template.NodeList) -> None:
        self.name, self.state, self.body = name, state, body

    def render(self, context: template.Context) -> str:
        digest = digest_of([self.name, *(value.resolve(context) for value in self.state)])
        if digest in (context.get("drawn") or ""):
            return format_html('<div id="{}" data-unchanged></div>', self.name)
        body = self.body.render(context)
        return format_html('<div id="{}" data-digest="{}">{}</div>', self.name, digest, body)


@register.tag
def redrawn(parser: Parser, token: Token) -> Redrawn:
    """{% redrawn ID STATE... %} draws its body only if the browser shows another state."""
    _tag, name, *state = token.split_contents()
    body = parser.parse(["endredrawn"])
    parser.delete_first_token()
    return Redrawn(name.strip('"'), list(map(parser.compile_filter, state)), body)


@register.filter
def label_in(path: str, notice: Section) -> Message:
    return labels.label_of(notice, path)


@register.filter
def item_in(path: str, notice: Section) -> Message | str:
    """The last word of its label. A grid's cell stands for the grid."""
    steps = labels.steps_of(notice, path)
    return steps[-2] if "@" in path else steps[-1] if steps else ""


@register.filter
def place_in(path: str, notice: Section) -> str:
    return str(labels.place_of(notice, path))


@register.filter
def megahertz(frequency: float | None) -> str:
    return "" if frequency is None else f"{frequency:.9g}"


@register.filter
def code_in(value: str, codes: dict[str, str]) -> str:
    return codes.get(value, value)
