"""Save, list and remove profiles, and fill many drafts from one."""

from collections import defaultdict

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST, require_safe

from notices.content.differences import differences
from notices.content.labels import label_of, place_of
from notices.content.profiles import Profile, keepable
from notices.forms.drafts import list_url, selected_drafts
from notices.forms.profiles import ProfileChoiceForm, SaveProfileForm
from notices.ge06 import Section
from notices.ge06.messages import ExplainedError, Message, _
from notices.ge06.progress import Progress
from notices.models import Membership, Role
from notices.operations import bulk_changes, profiles
from notices.operations.drafts import checker, versions_of
from notices.operations.jobs import Done
from notices.operations.seen import fingerprint
from notices.operations.workflow import EDIT

from .access import member_view
from .responses import page_of, posted, run_work


@member_view(Role.VIEWER)
@require_safe
def profile_list(request: HttpRequest, member: Membership) -> HttpResponse:
    page = page_of(request, member.administration.profiles.all())
    rows = [(saved, _labelled(saved.profile)) for saved in page]
    return render(request, "profiles/list.html", {"page": page, "rows": rows})


def _labelled(profile: Profile) -> list[tuple[str, str]]:
    notice = Section("NOTICE", {"t_notice_type": profile.notice_type})
    return sorted((str(label_of(notice, path)), text) for path, text in profile.values.items())


@member_view(Role.DRAFTER)
def save(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    draft = member.drafts.get(pk=pk)
    notice = draft.notice
    checked = checker(member)(notice)
    offered = keepable(checked)
    form = SaveProfileForm(offered, **posted(request))
    if form.is_bound and request.POST.get("seen") != str(draft.version):
        problem = gettext("The draft has changed. Check the values below, and save again.")
        form.add_error(None, problem)
    if form.is_valid():
        name, values = form.cleaned_data["name"], form.cleaned_data["keep"]
        notice_type = checked.values["t_notice_type"]
        try:
            profiles.save_profile(member.administration, name, notice_type, values)
        except ExplainedError as refusal:
            form.add_error("name", str(refusal.message))
        else:
            done = gettext("The profile “%(name)s” is saved. “New notice” now offers it.")
            messages.success(request, done % {"name": name})
            return redirect(draft)
    groups = defaultdict(list)
    for value in offered:
        groups[str(place_of(notice, value.path)) or str(value.item.topic)].append(value)
    context = {"draft": draft, "form": form, "groups": list(groups.items())}
    return render(request, "profiles/save.html", context)


@member_view(Role.DRAFTER)
@require_POST
def remove(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    saved = get_object_or_404(member.administration.profiles, pk=pk)
    profiles.remove_profile(saved)
    messages.success(request, gettext("The profile “%(name)s” is removed.") % {"name": saved.name})
    return redirect(member.url("profiles"))


@member_view(Role.DRAFTER)
def fill(request: HttpRequest, member: Membership) -> HttpResponseBase:
    drafts = EDIT.eligible(member, selected_drafts(member, request.GET))
    form = ProfileChoiceForm(
        profiles.profiles_of(member.administration),
        data=request.GET if "profile" in request.GET else None,
    )
    selection = [
        (name, value)
        for name, values in request.GET.lists()
        for value in values
        if name not in {*form.fields, "page"}
    ]
    page = page_of(request, drafts.order_by("reference", "pk"))
    context = {"form": form, "selection": selection, "page": page}
    if not form.is_valid():
        return render(request, "profiles/fill.html", context)
    profile, check = form.cleaned_data["profile"], checker(member)
    note = _("Filled from the profile “%(name)s”", name=profile.name)

    def change(notice: Section) -> Message | None:
        return note if profile.fill(notice, check) else None

    def work(progress: Progress) -> Done:
        count = bulk_changes.revise(member, drafts, request.POST.get("seen", ""), change, progress)
        return Done(
            list_url(member, request.GET), gettext("Drafts changed: %(count)s.") % {"count": count}
        )

    if request.method == "POST":
        title = gettext("Filling from the profile")
        return run_work(request, member, title, page.paginator.count, work)
    rows = []
    for draft in page:
        change(notice := draft.notice)
        rows.append((draft, profile.suits(notice), differences(draft.notice, notice)))
    context |= {"profile": profile, "rows": rows, "seen": fingerprint(versions_of(drafts))}
    return render(request, "profiles/fill.html", context)
