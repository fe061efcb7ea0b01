"""Every route inside an administration, with the least role that each method needs."""

from typing import NamedTuple

from notices.models import Role
from notices.operations import library
from notices.operations.follow_ups import attach_commitment
from notices.operations.members import invite_member
from notices.operations.profiles import save_profile
from notices.operations.tokens import add_token
from notices.sheets.registers.mapping import Mapping
from tests.helpers import PATTERN, example, export, previewed

VIEWER, DRAFTER, APPROVER, MANAGER = Role


class Route(NamedTuple):
    #: Names of objects from `furnish`, for the URL.
    arguments: tuple[str, ...] = ()
    get: Role | None = None
    post: Role | None = None


ROUTES = {
    "drafts": Route(get=VIEWER),
    "today": Route(get=VIEWER),
    "new": Route(get=DRAFTER, post=DRAFTER),
    "delete": Route(get=DRAFTER, post=DRAFTER),
    "undelete": Route(get=DRAFTER, post=DRAFTER),
    "missing": Route(get=DRAFTER, post=DRAFTER),
    "export": Route(get=DRAFTER, post=DRAFTER),
    "draft": Route(("draft",), get=VIEWER, post=DRAFTER),
    "duplicate": Route(("draft",), post=DRAFTER),
    "presence": Route(("draft",), post=VIEWER),
    "comment": Route(("draft",), post=DRAFTER),
    "history": Route(("draft",), get=VIEWER),
    "restore": Route(("draft", "version"), post=DRAFTER),
    "print": Route(("draft",), get=VIEWER),
    "follow": Route(("draft",), post=DRAFTER),
    "attach": Route(("draft",), post=DRAFTER),
    "commitment": Route(("draft",), get=VIEWER),
    "assignment": Route(("draft",), get=VIEWER, post=DRAFTER),
    "assign": Route(get=DRAFTER, post=DRAFTER),
    "ask": Route(get=DRAFTER, post=DRAFTER),
    "approve": Route(get=APPROVER, post=APPROVER),
    "send-back": Route(get=APPROVER, post=APPROVER),
    "submission-zip": Route(("submission",), get=VIEWER),
    "outcome": Route(("submission",), post=DRAFTER),
    "cancel": Route(("submission",), post=DRAFTER),
    "members": Route(get=VIEWER),
    "invite": Route(get=MANAGER, post=MANAGER),
    "role": Route(("member",), post=MANAGER),
    "remove": Route(("member",), post=MANAGER),
    "revoke": Route(("invitation",), post=MANAGER),
    "submissions": Route(get=VIEWER),
    "submission": Route(("submission",), get=VIEWER),
    "submission-file": Route(("submission",), get=VIEWER),
    "follow-many": Route(get=DRAFTER, post=DRAFTER),
    "outcome-rows": Route(get=DRAFTER, post=DRAFTER),
    "set-item": Route(get=DRAFTER, post=DRAFTER),
    "spreadsheet": Route(get=VIEWER, post=VIEWER),
    "imports": Route(get=DRAFTER, post=DRAFTER),
    "import": Route(("import",), get=DRAFTER, post=DRAFTER),
    "import-groups": Route(("import",), get=DRAFTER, post=DRAFTER),
    "import-columns": Route(("import",), get=DRAFTER, post=DRAFTER),
    "import-mapping": Route(("import",), post=DRAFTER),
    "mapping-file": Route(("mapping",), get=DRAFTER),
    "remove-mapping": Route(("mapping",), post=DRAFTER),
    "import-answer": Route(("import",), post=DRAFTER),
    "import-confirm": Route(("import",), post=DRAFTER),
    "import-undo": Route(("import",), post=DRAFTER),
    "template": Route(("type",), get=VIEWER),
    "job-file": Route(("job",), get=VIEWER),
    "map": Route(get=VIEWER),
    "heights": Route(get=DRAFTER, post=DRAFTER),
    "use-pattern": Route(("draft",), get=DRAFTER, post=DRAFTER),
    "emission": Route(("draft",), get=DRAFTER, post=DRAFTER),
    "terrain": Route(get=VIEWER, post=MANAGER),
    "fetch-terrain": Route(post=DRAFTER),
    "remove-tile": Route(("tile",), post=MANAGER),
    "patterns": Route(get=VIEWER, post=DRAFTER),
    "remove-pattern": Route(("pattern",), post=DRAFTER),
    "profiles": Route(get=VIEWER),
    "remove-profile": Route(("profile",), post=DRAFTER),
    "save-profile": Route(("draft",), get=DRAFTER, post=DRAFTER),
    "fill-from-profile": Route(get=DRAFTER, post=DRAFTER),
    "check": Route(get=VIEWER, post=VIEWER),
    "job": Route(("job",), get=VIEWER),
    "tokens": Route(get=VIEWER, post=VIEWER),
    "revoke-token": Route(("token",), post=MANAGER),
    "settings": Route(get=MANAGER, post=MANAGER),
}
#: Enough of a form for the editor to see an edit in it.
POSTED = {"version": "1", "t_site_name": "CHANGED", "role": "2"}


def furnish(member, **values):
    """One object of each kind that a URL can name."""
    draft, exported = example(member, "G12", **values), example(member, "G11")
    attach_commitment(member, draft.pk, "signed.pdf", b"%PDF-1.7")
    invite_member(member.administration, "invited@example.org", DRAFTER, member.user)
    library.declare_sea(member.administration, "N54E003")
    add_token(member, "Register", VIEWER)
    return {
        "token": member.tokens.latest("pk").pk,
        "tile": member.administration.tiles.get().pk,
        "pattern": library.add_pattern(member.administration, "panel.msi", PATTERN).pk,
        "profile": save_profile(member.administration, "Rural", "G12", {"t_stn_cls": "FB"}).pk,
        "draft": draft.pk,
        "version": 1,
        "member": member.pk,
        "invitation": member.administration.invitations.get().pk,
        "submission": export(member, exported).number,
        "job": member.administration.jobs.create(title="Working", file_name="a.csv").pk,
        "import": previewed(member, "a.csv", b"t_notice_type,t_site_name\nG11,ALPHA\n").pk,
        "mapping": member.administration.mappings.create(
            name="Own", mapping=Mapping().to_json()
        ).pk,
        "type": "G11",
    }


def url_of(name, member, objects):
    arguments = [objects[kind] for kind in ROUTES[name].arguments]
    return f"{member.url(name, *arguments)}?id={objects['draft']}"
