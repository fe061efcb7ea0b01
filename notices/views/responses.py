"""Responses that many views give."""

from collections.abc import Callable
from functools import wraps
from io import BytesIO
from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.forms import BaseForm
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from notices.ge06.progress import Progress, unreported
from notices.models import Membership, Role
from notices.models.drafts import DraftQuerySet
from notices.operations import jobs, readiness
from notices.operations.drafts import versions_of
from notices.operations.seen import fingerprint

from .access import View, member_view, previous_page

PAGE_SIZE = 50


def posted(request: HttpRequest) -> dict[str, Any]:
    """A form's arguments. An empty POST still binds it, so that it reports what is missing."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def form_page(
    request: HttpRequest, form: BaseForm, title: str, submit: str, intro: str = ""
) -> HttpResponse:
    context = {"form": form, "title": title, "submit": submit, "intro": intro}
    return render(request, "form.html", context)


def warn_of_days_ahead(request: HttpRequest, form: BaseForm) -> None:
    """Any date is taken, but time limits count from it, so a mistyped year must show."""
    for name in ("outcome_date", "day", "addendum_on"):
        if (day := form.cleaned_data.get(name)) and day > timezone.localdate():
            said = gettext("%(day)s is after today. If that is a slip, enter the right date.")
            messages.warning(request, said % {"day": day.isoformat()})


def page_of(request: HttpRequest, things: Any) -> Page[Any]:
    return Paginator(things, PAGE_SIZE).get_page(request.GET.get("page"))


def confirmation(
    request: HttpRequest,
    drafts: DraftQuerySet,
    title: str,
    submit: str,
    form: BaseForm | None = None,
    seen: str = "",
    *,
    template: str = "drafts/confirm.html",
    extra: dict[str, Any] | None = None,
) -> HttpResponse:
    """The page that shows which drafts a bulk action would touch."""
    page = page_of(request, drafts.defer("document").order_by("reference", "pk"))
    seen = seen or fingerprint(versions_of(drafts))
    context = {"title": title, "submit": submit, "form": form, "page": page, "seen": seen}
    return render(request, template, context | (extra or {}))


#: Not from `mimetypes`, whose answers depend on what is installed on the machine.
_CONTENT_TYPES = {
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(content: bytes, name: str, content_type: str = "") -> FileResponse:
    suffix = PurePath(name).suffix
    content_type = content_type or _CONTENT_TYPES.get(suffix, "application/octet-stream")
    return FileResponse(
        BytesIO(content), as_attachment=True, filename=name, content_type=content_type
    )


def run_work(
    request: HttpRequest,
    member: Membership,
    title: str,
    size: int,
    work: Callable[[Progress], jobs.Done],
    back: str = "",
) -> HttpResponseBase:
    """`size` counts notices. `back` is where a refusal is shown, if not on the previous page."""
    if size > jobs.QUICK_WORK:
        started = jobs.start(member, title, work, back or previous_page(request, member))
        return redirect(member.url("job", started.pk))
    done = work(unreported)
    if done.file_name:
        return download(done.content, done.file_name)
    messages.success(request, done.message)
    return redirect(done.url)


def with_fresh_counts(view: View) -> View:
    """For pages that act on readiness. After an upgrade they first wait for the new counts."""

    @wraps(view)
    def guarded(request: HttpRequest, member: Membership, **arguments: Any) -> HttpResponseBase:
        def work(progress: Progress) -> jobs.Done:
            readiness.catch_up(member, progress)
            return jobs.Done(request.get_full_path())

        stale = len(readiness.stale_keys(member, jobs.QUICK_WORK + 1))
        if stale > jobs.QUICK_WORK and request.method == "GET":
            title = gettext("Checking the drafts by the rules of this release")
            return run_work(request, member, title, stale, work)
        if stale:
            readiness.catch_up(member)
        return view(request, member, **arguments)

    return guarded


@member_view(Role.VIEWER)
@require_safe
def job(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    found = get_object_or_404(member.administration.jobs.defer("content"), pk=pk)
    if request.headers.get("HX-Request") and (found.next_url or found.is_lost):
        return HttpResponseClientRefresh()
    if found.is_lost:
        problem = gettext("The work was interrupted. It is either wholly done, or not at all.")
        messages.error(request, problem)
        return redirect(member.url("drafts"))
    if found.next_url and not found.file_name:
        (messages.error if found.has_failed else messages.success)(request, found.message)
        return redirect(found.next_url)
    found.percent = jobs.percent_of(found)
    return render(request, "job.html", {"job": found})


@member_view(Role.VIEWER)
@require_safe
def job_file(request: HttpRequest, member: Membership, pk: int) -> FileResponse:
    found = get_object_or_404(member.administration.jobs.exclude(file_name=""), pk=pk)
    return download(bytes(found.content), found.file_name)
