"""The first start: one account, its administration, and example drafts."""

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from notices.content.examples import example_drafts
from notices.content.follow_ups import FollowUp
from notices.ge06.messages import ExplainedError, _
from notices.models import Administration, Membership, Role, User

from .drafts import create_draft


def setup_token() -> str:
    """Only someone who can see the server's output or its secret key knows it."""
    return salted_hmac("first account", "", algorithm="sha256").hexdigest()[:32]


def may_set_up(token: str) -> bool:
    return constant_time_compare(token, setup_token()) and not User.objects.exists()


@transaction.atomic
def found(user: User, symbol: str, *, with_examples: bool) -> Membership:
    if User.objects.exists():
        raise ExplainedError(_("The first account exists already. Log in with it."))
    user.is_operator = True
    if not user.password:
        user.set_unusable_password()
    user.save()
    administration, _created = Administration.objects.get_or_create(symbol=symbol)
    member = administration.members.create(user=user, role=Role.MANAGER)
    if with_examples:
        for notice in example_drafts(settings.BASE_DIR / "examples", symbol, timezone.localdate()):
            draft = create_draft(member, notice, _("Added as an example"))
            if draft.notice_type == "G13":
                draft.follows, draft.follows_as = (
                    member.drafts.get(notice_type="G12"),
                    FollowUp.RECEIVE,
                )
                draft.save(update_fields=["follows", "follows_as"])
    return member
