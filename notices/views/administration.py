from copy import copy

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from notices.forms.administration import SettingsForm
from notices.models import Membership, Role

from .access import member_view
from .responses import form_page, posted


@member_view(Role.MANAGER)
def settings(request: HttpRequest, member: Membership) -> HttpResponse:
    form = SettingsForm(**posted(request), instance=copy(member.administration))
    if form.is_valid():
        form.save()
        messages.success(request, _("The settings are saved."))
        return redirect(member.url("settings"))
    title = _("Settings of %(administration)s") % {"administration": member.administration}
    return form_page(request, form, title, _("Save"))
