"""A member's tokens for the API. A manager sees, and can revoke, those of all members."""

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from notices.forms.tokens import TokenForm
from notices.models import Membership, Role, Token
from notices.operations.tokens import add_token, revoke_token

from .access import member_view, require
from .responses import posted


def _all_tokens(member: Membership) -> QuerySet[Token]:
    return Token.objects.filter(member__administration=member.administration)


@never_cache
@member_view(Role.VIEWER)
def token_list(request: HttpRequest, member: Membership) -> HttpResponse:
    form, secret = TokenForm(member, **posted(request)), ""
    if form.is_valid():
        # Shown in this answer, since a redirect would have to store it somewhere.
        secret, form = add_token(member, **form.cleaned_data), TokenForm(member)
    visible = _all_tokens(member) if member.may_manage else member.tokens.all()
    tokens = visible.select_related("member__user")
    return render(request, "tokens.html", {"form": form, "secret": secret, "tokens": tokens})


@member_view(Role.VIEWER)
@require_POST
def revoke(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    token = get_object_or_404(_all_tokens(member), pk=pk)
    if token.member_id != member.pk:
        require(member, Role.MANAGER)
    revoke_token(token)
    messages.success(request, _("The token is revoked."))
    return redirect(member.url("tokens"))
