"""Long work, and its state."""

from collections.abc import Callable
from typing import Any

from django.urls import reverse
from ninja import Status

from notices.ge06.messages import Message
from notices.ge06.progress import Progress
from notices.models import Job, Membership, Role
from notices.operations import jobs

from . import schemas
from .access import Request, route


def path_of(member: Membership, view: str, key: int) -> str:
    return reverse(f"api:{view}", args=[member.symbol, key])


def start_job(member: Membership, title: Message, work: Callable[[Progress], str]) -> Any:
    """`work` gives the path of its result."""
    back = member.url("drafts")
    job = jobs.start(member, str(title), lambda progress: jobs.Done(work(progress)), back)
    return Status(202, _json(job))


def _json(job: Job) -> dict[str, Any]:
    if job.next_url:
        state = "failed" if job.has_failed else "done"
    else:
        state = "lost" if job.is_lost else "running"
    return {
        "id": job.pk,
        "title": job.title,
        "state": state,
        "percent": 100 if state == "done" else jobs.percent_of(job),
        "message": job.message,
        "result": job.next_url if state == "done" else None,
    }


@route("GET", "jobs/{int:id}", Role.VIEWER, {200: schemas.Job})
def get_job(request: Request, id: int) -> Any:
    """Lost work was interrupted. It is either wholly done, or not at all."""
    return _json(request.member.administration.jobs.defer("content").get(pk=id))
