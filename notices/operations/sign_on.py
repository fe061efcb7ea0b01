"""Which account a person from the identity provider opens."""

from typing import NamedTuple

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from notices.ge06.messages import ExplainedError, Message, _
from notices.models import Invitation, Membership, Token, User

from .accounts import shut_out_holder
from .members import accept_invitation


class Identity(NamedTuple):
    """A person whose address the provider has verified."""

    issuer: str
    subject: str
    email: str
    name: str


class SignedOn(NamedTuple):
    user: User
    #: What happened to the account, for its owner to read.
    news: Message | None = None
    joined: Membership | None = None


def sign_on(identity: Identity, invitation: Invitation | None) -> SignedOn:
    """Only a newcomer's invitation is accepted here. Others confirm it on its own page."""
    try:
        with transaction.atomic():
            result = _open_account(identity) or _join(identity, invitation)
            if invitation and invitation.email != result.user.email:
                raise _for_someone_else(invitation, result.user.email)
            return result
    except IntegrityError as error:
        refusal = _("Your account was changed at the same moment. Sign on again.")
        raise ExplainedError(refusal) from error


def _open_account(identity: Identity) -> SignedOn | None:
    accounts = User.objects.select_for_update(no_key=True)
    tied = accounts.filter(issuer=identity.issuer, subject=identity.subject).first()
    user = tied or accounts.filter(email=identity.email).first()
    if user is None:
        return None
    if not user.is_active:
        raise ExplainedError(_("The account of %(email)s is closed.", email=identity.email))
    return SignedOn(user, _follow_address(user, identity) if tied else _tie(user, identity))


def _tie(user: User, identity: Identity) -> Message | None:
    if user.subject:
        raise ExplainedError(
            _(
                "The account of %(email)s is tied to another identity, which had this address"
                " before. Ask the operator of this site to untie the account if it is yours, or"
                " to close it if it is not.",
                email=user.email,
            )
        )
    user.issuer, user.subject = identity.issuer, identity.subject
    user.save(update_fields=["issuer", "subject"])
    if not user.unproved_since:
        return None
    news = _(
        "This account was made on %(day)s through a copied invitation of the administration"
        " %(symbol)s. In case someone else made it, its password, its other sessions and the open"
        " invitations from it have ended. Use single sign-on from now on.",
        day=user.unproved_since.isoformat(),
        symbol=user.unproved_through,
    )
    shut_out_holder(user)
    return news


def _follow_address(user: User, identity: Identity) -> Message | None:
    if user.email == identity.email:
        return None
    if User.objects.filter(email=identity.email).exists():
        return _(
            "Another account here has your new address %(new)s, so yours keeps %(old)s.",
            new=identity.email,
            old=user.email,
        )
    user.email = identity.email
    user.save(update_fields=["email"])
    return _("The address of your account is now %(email)s.", email=user.email)


def _join(identity: Identity, invitation: Invitation | None) -> SignedOn:
    if invitation is None:
        raise ExplainedError(
            _(
                "%(email)s has no account here. Open the link in your invitation, or ask a manager"
                " of your administration to invite you.",
                email=identity.email,
            )
        )
    if invitation.email != identity.email:
        raise _for_someone_else(invitation, identity.email)
    user = User(**identity._asdict())
    user.set_unusable_password()
    user.save()
    return SignedOn(user, joined=accept_invitation(invitation, user))


def _for_someone_else(invitation: Invitation, email: str) -> ExplainedError:
    return ExplainedError(
        _(
            "The invitation is for %(invited)s, but you signed on as %(email)s.",
            invited=invitation.email,
            email=email,
        )
    )


@transaction.atomic
def untie(accounts: QuerySet[User]) -> int:
    """Their sessions and tokens end too: the wrong person may have them. Returns the count."""
    tied = accounts.exclude(subject="")
    keys = {str(pk) for pk in tied.values_list("pk", flat=True)}
    for session in Session.objects.all():
        if session.get_decoded().get(SESSION_KEY) in keys:
            session.delete()
    Token.objects.filter(member__user__in=tied).delete()
    return tied.update(issuer="", subject="")
