"""All that there is to say about a stored draft. Nothing here writes."""

from notices.ge06 import CheckedNotice, Section
from notices.models import Membership

from . import drafting


def assess(member: Membership, notice: Section) -> CheckedNotice:
    return drafting.checker(member)(notice)
