"""The one door to an administration's data."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import url_has_allowed_host_and_scheme

from notices.ge06.messages import ExplainedError
from notices.models import Draft, Membership, Role, User

View = Callable[..., HttpResponseBase]


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)  # LoginRequiredMiddleware has seen to it
    return request.user


def require(member: Membership, role: Role) -> None:
    if member.role < role:
        raise PermissionDenied


def member_view(role: Role) -> Callable[[View], View]:
    """Turn the URL's symbol into a membership: 404 for an outsider, 403 without the role.

    An operation's refusal is shown on the page that the user came from.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, symbol: str, **arguments: Any) -> HttpResponseBase:
            memberships = user_of(request).memberships.select_related("administration")
            member = get_object_or_404(memberships, administration__symbol=symbol)
            request.member = member  # type: ignore[attr-defined]
            require(member, role)
            try:
                return view(request, member, **arguments)
            except Draft.DoesNotExist as error:
                raise Http404 from error
            except ExplainedError as refusal:
                messages.error(request, str(refusal.message))
                return redirect(previous_page(request, member))

        return guarded

    return decorate


def previous_page(request: HttpRequest, member: Membership) -> str:
    referrer = request.headers.get("Referer", "")
    is_ours = url_has_allowed_host_and_scheme(referrer, {request.get_host()})
    return referrer if is_ours and "/" in referrer else member.url("drafts")


def member_context(request: HttpRequest) -> dict[str, Any]:
    return {"member": getattr(request, "member", None)}
