"""Every route inside an administration, with the least role that each method needs."""

from typing import NamedTuple

from notices.models import Role
from tests.helpers import example, export

VIEWER, DRAFTER, APPROVER, MANAGER = Role


class Route(NamedTuple):
    #: Names of objects from `furnish`, for the URL.
    arguments: tuple[str, ...] = ()
    get: Role | None = None
    post: Role | None = None


ROUTES = {
    "drafts": Route(get=VIEWER),
    "new": Route(get=DRAFTER, post=DRAFTER),
    "delete": Route(get=DRAFTER, post=DRAFTER),
    "undelete": Route(get=DRAFTER, post=DRAFTER),
    "export": Route(get=DRAFTER, post=DRAFTER),
    "draft": Route(("draft",), get=VIEWER, post=DRAFTER),
    "duplicate": Route(("draft",), post=DRAFTER),
    "submissions": Route(get=VIEWER),
    "submission": Route(("submission",), get=VIEWER),
    "submission-file": Route(("submission",), get=VIEWER),
    "check": Route(get=VIEWER, post=VIEWER),
    "job": Route(("job",), get=VIEWER),
    "settings": Route(get=MANAGER, post=MANAGER),
}
#: Enough of a form for the editor to see an edit in it.
POSTED = {"version": "1", "t_site_name": "CHANGED"}


def furnish(member, **values):
    """One object of each kind that a URL can name."""
    draft, exported = example(member, "G12", **values), example(member, "G11")
    return {
        "draft": draft.pk,
        "submission": export(member, exported).number,
        "job": member.administration.jobs.create(title="Working").pk,
    }


def url_of(name, member, objects):
    arguments = [objects[kind] for kind in ROUTES[name].arguments]
    return f"{member.url(name, *arguments)}?id={objects['draft']}"
