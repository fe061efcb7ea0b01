from copy import copy

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from notices.forms.administration import SettingsForm
from notices.models import Membership, Role
from notices.operations.administration import change_settings, settings_of
from notices.operations.seen import ChangedMeanwhileError, fingerprint

from .access import member_view
from .responses import posted


@member_view(Role.MANAGER)
def settings(request: HttpRequest, member: Membership) -> HttpResponse:
    administration, seen, current = member.administration, request.POST.get("seen"), None
    form = SettingsForm(**posted(request), instance=copy(administration))
    if form.is_valid():
        try:
            change_settings(administration, seen, **form.cleaned_data)
            messages.success(request, _("The settings are saved."))
            return redirect(member.url("settings"))
        except ChangedMeanwhileError as refusal:
            messages.error(request, str(refusal.message))
            seen, current = None, SettingsForm(instance=administration)
    seen = seen or fingerprint(settings_of(administration))
    context = {"form": form, "current": current, "seen": seen}
    return render(request, "administration/settings.html", context)
