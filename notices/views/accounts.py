"""The first account, and a person's own pages."""

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from notices.forms.accounts import SetupForm
from notices.operations import founding

from .access import user_of
from .responses import form_page, posted

BY_PASSWORD = "django.contrib.auth.backends.ModelBackend"


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not founding.may_set_up(token):
        raise Http404
    form = SetupForm(**posted(request))
    if form.is_valid():
        symbol, examples = form.cleaned_data["symbol"], form.cleaned_data["examples"]
        member = founding.found(form.save(commit=False), symbol, with_examples=examples)
        login(request, member.user, BY_PASSWORD)
        return redirect(member.administration)
    intro = _("This account manages the administration, and can invite colleagues.")
    return form_page(request, form, _("Create the first account"), _("Create account"), intro)


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    memberships = user_of(request).memberships.select_related("administration")
    if len(memberships) == 1:
        return redirect(memberships[0].administration)
    return render(request, "accounts/home.html", {"memberships": memberships})


def change_password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(user_of(request), **posted(request))
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password is changed."))
        return redirect("home")
    return form_page(request, form, _("Change password"), _("Change password"))
