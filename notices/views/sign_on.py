"""The ways in that need no password: single sign-on, and the operator's login link."""

from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import Resolver404, resolve, reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from notices.ge06.messages import ExplainedError
from notices.models import Invitation
from notices.operations.login_links import opened_by, use_login_link
from notices.operations.members import invitation_for
from notices.operations.sign_on import sign_on

from .accounts import SESSION_BACKEND
from .identity_provider import ProviderError, identify, send_to_provider


@login_not_required
@never_cache
@require_GET
def begin(request: HttpRequest) -> HttpResponse:
    """A link leads here, not a form: `form-action` would stop the redirect to the provider."""
    if not settings.GE06_OIDC_ISSUER:
        raise Http404
    try:
        return send_to_provider(request)
    except ExplainedError as refusal:
        return _refused(request, refusal, request.GET.get("next", ""))


@login_not_required
@never_cache
@require_GET
def finish(request: HttpRequest) -> HttpResponse:
    if not settings.GE06_OIDC_ISSUER:
        raise Http404
    wanted = request.session.get("oidc_login_next") or ""
    try:
        result = sign_on(identify(request), _invitation_at(wanted))
    except ExplainedError as refusal:
        return _refused(request, refusal, wanted)
    request.session.pop("oidc_login_next", None)
    login(request, result.user, SESSION_BACKEND)
    if result.news:
        messages.warning(request, str(result.news))
    if result.joined:
        return redirect(result.joined.administration)
    return HttpResponseRedirect(wanted or reverse("home"))


def _invitation_at(address: str) -> Invitation | None:
    try:
        page = resolve(urlsplit(address).path)
    except Resolver404:
        return None
    return invitation_for(page.kwargs["token"]) if page.url_name == "join" else None


def _refused(request: HttpRequest, refusal: ExplainedError, wanted: str) -> HttpResponse:
    context = {"reason": str(refusal.message), "next": wanted}
    status = 502 if isinstance(refusal, ProviderError) else 403
    return render(request, "accounts/not_signed_on.html", context, status=status)


@login_not_required
@never_cache
def login_link(request: HttpRequest, token: str) -> HttpResponse:
    account = opened_by(token).first()
    # Only the button uses the link up, because mail and chat programs open links to preview them.
    if account and request.method != "POST":
        return render(request, "accounts/login_link.html", {"account": account})
    if not (account and use_login_link(token)):
        return render(request, "accounts/login_link.html", status=404)
    login(request, account, SESSION_BACKEND)
    return redirect("home")
