"""Do a request's work once, however often the request comes."""

from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from notices.ge06.messages import ExplainedError, _
from notices.models import KeptAnswer, Membership

KEPT = timedelta(days=7)


class KeyReusedError(ExplainedError):
    pass


def answer_once(
    member: Membership, key: str, request_sha256: str, work: Callable[[], tuple[int, bytes]]
) -> KeptAnswer:
    """`work` gives a status and a body. They are stored in the transaction of the work itself."""
    member.kept_answers.filter(created_at__lt=timezone.now() - KEPT).delete()
    with transaction.atomic():
        # A repeat that comes meanwhile waits here, at the unique key, for the first to commit.
        kept, is_first = member.kept_answers.get_or_create(
            key=key, defaults={"request_sha256": request_sha256}
        )
        if is_first:
            kept.status, kept.content = work()
            kept.save(update_fields=["status", "content"])
    if kept.request_sha256 != request_sha256:
        raise KeyReusedError(_("This Idempotency-Key was used for another request."))
    return kept
