"""Mail a person the lines of today, when something in them is new or its date has come closer."""

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from notices.models import Membership, Reminder

from . import today

#: A time limit is told again when this many days are left, and once more when it has passed.
AGAIN_AT = (30, 7, 1, -1)


def _marks(member: Membership, line: today.Line) -> list[str]:
    """One for each draft. It changes when the draft is worth another word."""
    marks, now = [], timezone.localdate()
    for row in line.rows(member):
        stage = sum((row[1] - now).days <= days for days in AGAIN_AT) if line.is_time_limit else 0
        marks.append(" ".join(map(str, [*row, stage])))
    return sorted(marks)


def _send(member: Membership, news: set[str]) -> None:
    context = {
        "administration": member.administration,
        "needs": today.needs_of(member),
        "news": news,
        "site_url": settings.GE06_URL,
        "path": member.url("today"),
    }
    subject = _("GE06 Notices: what needs you today in %(symbol)s") % {"symbol": member.symbol}
    send_mail(subject, render_to_string("mail/today.txt", context), None, [member.user.email])


def remind(member: Membership) -> bool:
    """Says whether a mail went. One that fails raises, and is tried again by the next run."""
    last = Reminder.objects.filter(member=member).first()
    told = last.told if last else {}
    marks = {line.key: found for line in today.lines_for(member) if (found := _marks(member, line))}
    news = {key for key, found in marks.items() if not set(found) <= set(told.get(key, ()))}
    if news:
        with translation.override(member.user.known_language or settings.LANGUAGE_CODE):
            _send(member, news)
    # What is settled is forgotten, so that it is news if it comes back.
    if marks != told:
        Reminder.objects.update_or_create(member=member, defaults={"told": marks})
    return bool(news)
