"""The first account, and a person's own pages."""

from functools import wraps
from typing import Any

from axes.utils import reset
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm, PasswordResetForm
from django.contrib.messages.views import SuccessMessageMixin
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from notices.forms.accounts import SetupForm, SetupWithPasswordForm
from notices.operations import first_account
from notices.operations.accounts import note_address_proved, set_password
from notices.operations.languages import language_for_mail

from .access import View, user_of
from .responses import form_page, posted

#: A session names its backend. Every way in uses this one, so no setting logs anyone out.
SESSION_BACKEND = "django.contrib.auth.backends.ModelBackend"


def ways_in_context(_request: HttpRequest) -> dict[str, bool]:
    return {
        "has_sign_on": bool(settings.GE06_OIDC_ISSUER),
        "has_passwords": settings.GE06_PASSWORDS,
    }


def needs_passwords(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        if not settings.GE06_PASSWORDS:
            return passwords_are_off(request)
        return view(request, **arguments)

    return guarded


def passwords_are_off(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/no_passwords.html", status=403)


class Login(auth.LoginView):
    template_name = "accounts/login.html"

    def get_form(self, form_class: Any = None) -> Any:
        return super().get_form(form_class) if settings.GE06_PASSWORDS else None

    def post(self, request: HttpRequest, *arguments: Any, **options: Any) -> HttpResponse:
        if not settings.GE06_PASSWORDS:
            return passwords_are_off(request)
        return super().post(request, *arguments, **options)


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not first_account.may_set_up(token):
        raise Http404
    form_class = SetupWithPasswordForm if settings.GE06_PASSWORDS else SetupForm
    form = form_class(**posted(request))
    if form.is_valid():
        symbol, examples = form.cleaned_data["symbol"], form.cleaned_data["examples"]
        member = first_account.found(form.save(commit=False), symbol, with_examples=examples)
        login(request, member.user, SESSION_BACKEND)
        return redirect(member.administration)
    intro = _("This account manages the administration, and can invite colleagues.")
    return form_page(request, form, _("Create the first account"), _("Create account"), intro)


@require_safe
def home(request: HttpRequest, skip_if_one: bool = True) -> HttpResponse:
    memberships = user_of(request).memberships.select_related("administration")
    if len(memberships) == 1 and skip_if_one:
        return redirect(memberships[0].url("today"))
    return render(request, "accounts/home.html", {"memberships": memberships})


@needs_passwords
def change_password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(user_of(request), **posted(request))
    if form.is_valid():
        set_password(user_of(request), form.cleaned_data["new_password1"])
        update_session_auth_hash(request, user_of(request))
        messages.success(request, _("Your password is changed."))
        return redirect("home")
    return form_page(request, form, _("Change password"), _("Change password"))


class ResetInReadersLanguage(PasswordResetForm):
    def send_mail(self, *arguments: Any, **options: Any) -> None:
        with translation.override(language_for_mail(self.cleaned_data["email"])):
            super().send_mail(*arguments, **options)


class ResetRequest(SuccessMessageMixin[Any], auth.PasswordResetView):
    form_class = ResetInReadersLanguage
    template_name = "accounts/reset_request.html"
    subject_template_name = "mail/reset_subject.txt"
    email_template_name = "mail/reset.txt"
    success_url = reverse_lazy("login")
    success_message = gettext_lazy("If that address has an account, a link is on its way to it.")

    @property
    def extra_email_context(self) -> dict[str, str]:  # type: ignore[override]
        # Never the Host header, which whoever asks for the mail can choose.
        return {"site_url": settings.GE06_URL}

    def get_form(self, form_class: Any = None) -> Any:
        return super().get_form(form_class) if settings.GE06_MAIL_URL else None

    def post(self, request: HttpRequest, *arguments: Any, **options: Any) -> HttpResponse:
        handle = super().post if settings.GE06_MAIL_URL else self.get
        return handle(request, *arguments, **options)


class Reset(SuccessMessageMixin[Any], auth.PasswordResetConfirmView):
    template_name = "accounts/reset.html"
    success_url = reverse_lazy("login")
    success_message = gettext_lazy("Your password is set. Log in with it.")

    def form_valid(self, form: Any) -> HttpResponse:
        reset(username=form.user.email)
        response = super().form_valid(form)
        note_address_proved(form.user)
        return response
