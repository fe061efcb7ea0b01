"""Download and remove the mappings that an administration has saved."""

import json

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from notices.models import Membership, Role
from notices.operations.imports.mappings import forget

from .access import member_view
from .responses import download


@member_view(Role.DRAFTER)
@require_safe
def mapping_file(request: HttpRequest, member: Membership, pk: int) -> FileResponse:
    saved = get_object_or_404(member.administration.mappings, pk=pk)
    content = json.dumps(saved.mapping, ensure_ascii=False, indent=1).encode()
    return download(content, f"mapping-{saved.pk}.json", "application/json")


@member_view(Role.DRAFTER)
@require_POST
def remove(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    saved = get_object_or_404(member.administration.mappings, pk=pk)
    forget(saved)
    messages.success(request, _("The mapping “%(name)s” is removed.") % {"name": saved.name})
    return redirect(member.url("imports"))
