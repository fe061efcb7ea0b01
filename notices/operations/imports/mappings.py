"""Remember how a register's columns were mapped, for the next time that it comes."""

from dataclasses import replace
from hashlib import sha256

from django.db import transaction

from notices.content.answers import Answers
from notices.models import Import, Membership, SavedMapping
from notices.operations.plumbing.locks import lock
from notices.sheets.formats.workbook import Workbook, read_workbook
from notices.sheets.registers.mapping import Mapping


def workbook_of(batch: Import, encoding: str = "") -> Workbook:
    return read_workbook(bytes(batch.content), batch.file_name, encoding=encoding)


def _headers_sha256(workbook: Workbook) -> str:
    headers = {header.casefold() for sheet in workbook.sheets for header in sheet.headers}
    return sha256(repr(sorted(headers)).encode()).hexdigest()


def remember(member: Membership, batch: Import, workbook: Workbook, mapping: Mapping) -> None:
    member.administration.mappings.update_or_create(
        headers_sha256=_headers_sha256(workbook),
        defaults={"mapping": mapping.to_json(), "file_name": batch.file_name},
    )


def recall(member: Membership, workbook: Workbook) -> SavedMapping | None:
    """The mapping for just these columns, or else the newest for most of them."""
    saved = member.administration.mappings.order_by("-saved_at")
    if same := saved.filter(headers_sha256=_headers_sha256(workbook)).first():
        return same
    headers = {header for sheet in workbook.sheets for header in sheet.headers}
    for candidate in saved[:50]:
        mapped = {match.header for match in Mapping.from_json(candidate.mapping).matches}
        if len(mapped & headers) > 0.8 * len(mapped | headers):
            return candidate
    return None


@transaction.atomic
def keep_answers(batch: Import, answers: Answers) -> None:
    """Add them to the import's mapping, and to the saved mapping that it used."""
    lock(batch.administration)
    batch.refresh_from_db(fields=["mapping"])
    if not batch.mapping or not answers:
        return
    holders: list[Import | SavedMapping] = [batch]
    holders += [s for s in batch.administration.mappings.all() if s.mapping == batch.mapping]
    for holder in holders:
        mapping = Mapping.from_json(holder.mapping or {})
        holder.mapping = replace(mapping, answers=mapping.answers.followed_by(answers)).to_json()
        holder.save(update_fields=["mapping"])
