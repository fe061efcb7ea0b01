"""Members, invitations and new administrations."""

import logging

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import BadRequest, PermissionDenied
from django.core.mail import send_mail
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from notices.forms.accounts import InvitationForm, JoinForm, NewAdministrationForm
from notices.ge06.messages import ExplainedError
from notices.models import Administration, Membership, Role, User
from notices.operations.languages import language_for_mail
from notices.operations.members import (
    INVITATION_DAYS,
    accept_invitation,
    add_administration,
    invitation_for,
    invite_member,
    note_mailed,
    open_invitations,
    remove_member,
    revoke_invitation,
    role_of,
    set_role,
)
from notices.operations.seen import fingerprint

from .access import member_view, user_of
from .accounts import SESSION_BACKEND, passwords_are_off
from .responses import form_page, posted

logger = logging.getLogger(__name__)


@member_view(Role.VIEWER)
@require_safe
def members(request: HttpRequest, member: Membership) -> HttpResponse:
    colleagues = member.administration.members.select_related("user").order_by("user__name")
    context = {
        "colleagues": [(each, fingerprint(role_of(each))) for each in colleagues],
        "invitations": open_invitations().filter(administration=member.administration),
        "roles": Role.choices,
    }
    return render(request, "administration/members.html", context)


@member_view(Role.MANAGER)
def invite(request: HttpRequest, member: Membership) -> HttpResponse:
    form = InvitationForm(**posted(request))
    if form.is_valid():
        email, role = form.cleaned_data["email"], form.cleaned_data["role"]
        path = invite_member(member.administration, email, role, member.user)
        return _deliver(request, member.administration, email, path)
    return form_page(request, form, _("Invite a colleague"), _("Invite"))


def new_administration(request: HttpRequest) -> HttpResponse:
    if not user_of(request).is_operator:
        raise PermissionDenied
    form = NewAdministrationForm(**posted(request))
    if form.is_valid():
        symbol, email = form.cleaned_data["symbol"], form.cleaned_data["email"]
        try:
            administration, path = add_administration(symbol, email)
            return _deliver(request, administration, email, path)
        except ExplainedError as refusal:
            form.add_error("symbol", str(refusal.message))
    return form_page(request, form, _("Add an administration"), _("Add and invite"))


def _deliver(
    request: HttpRequest, administration: Administration, email: str, path: str
) -> HttpResponse:
    link = settings.GE06_URL + path if settings.GE06_URL else request.build_absolute_uri(path)
    context = {
        "administration": administration,
        "email": email,
        "link": link,
        "days": INVITATION_DAYS,
    }
    if settings.GE06_MAIL_URL:
        with translation.override(language_for_mail(email)):
            subject = _("Invitation to GE06 Notices")
            text = render_to_string("mail/invitation.txt", context, request)
        try:
            context["is_mailed"] = send_mail(subject, text, None, [email])
            note_mailed(administration, email)
        # Django raises ValueError for an address that it cannot put into a header.
        except (OSError, ValueError) as error:
            logger.warning("An invitation could not be mailed: %s", type(error).__name__)
            messages.warning(request, _("The mail could not be sent."))
    return render(request, "administration/invited.html", context)


@login_not_required
def join(request: HttpRequest, token: str) -> HttpResponse:
    invitation = invitation_for(token)
    if invitation is None:
        return render(request, "administration/join.html", status=404)
    account = User.objects.filter(email=invitation.email).first()
    if account and request.user != account:
        if account.unproved_since:
            context = {"account": account, "sends_mail": bool(settings.GE06_MAIL_URL)}
            return render(request, "administration/address_taken.html", context)
        advice = _(
            "Log in as %(email)s to accept. If you did not make that account, ask the operator "
            "of this site to close it and to give you a new one."
        )
        messages.info(request, advice % {"email": account.email})
        return redirect_to_login(request.path)
    if request.method == "POST" and not (account or settings.GE06_PASSWORDS):
        return passwords_are_off(request)
    form = JoinForm(**posted(request))
    if request.method != "POST" or not (account or form.is_valid()):
        context = {"invitation": invitation, "join_form": None if account else form}
        return render(request, "administration/join.html", context)
    try:
        member = accept_invitation(invitation, account or form.save(commit=False))
    except ExplainedError:
        return render(request, "administration/join.html", status=404)
    login(request, member.user, SESSION_BACKEND)
    return redirect(member.administration)


@member_view(Role.MANAGER)
@require_POST
def change_role(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    colleague = get_object_or_404(member.administration.members, pk=pk)
    role = request.POST.get("role", "")
    if role not in map(str, Role.values):
        raise BadRequest("There is no such role.")
    set_role(colleague, int(role), request.POST.get("seen"))
    messages.success(request, _("The role of %(name)s is changed.") % {"name": colleague.user})
    return redirect(member.url("members"))


@member_view(Role.MANAGER)
@require_POST
def remove(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    colleague = get_object_or_404(member.administration.members, pk=pk)
    remove_member(colleague, request.POST.get("seen"))
    messages.success(request, _("%(name)s is no longer a member.") % {"name": colleague.user})
    return redirect("home" if pk == member.pk else member.url("members"))


@member_view(Role.MANAGER)
@require_POST
def revoke(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    revoke_invitation(get_object_or_404(member.administration.invitations, pk=pk))
    return redirect(member.url("members"))
