"""Remember how a register was read, under a name, for the next time that it comes."""

from dataclasses import replace
from hashlib import sha256

from django.db import transaction

from notices.content.answers import Answers
from notices.ge06.messages import ExplainedError
from notices.models import Import, Membership, SavedMapping
from notices.operations.plumbing.locks import lock
from notices.sheets.formats.workbook import Workbook, read_workbook
from notices.sheets.registers.mapping import Mapping
from notices.sheets.registers.proposals import propose


def workbook_of(batch: Import, encoding: str = "") -> Workbook:
    return read_workbook(
        bytes(batch.content),
        batch.file_name,
        encoding=encoding,
        administration=batch.administration.symbol,
    )


def to_decide(batch: Import, sheet: str | None = None) -> tuple[Workbook, Mapping]:
    """The file and its mapping. Without one, or for another sheet, a mapping is proposed."""
    mapping = Mapping.from_json(batch.mapping) if batch.mapping else Mapping()
    try:
        workbook = workbook_of(batch, mapping.encoding)
    except ExplainedError:
        # A wrong encoding must not close the page on which it is put right.
        workbook, mapping = workbook_of(batch), replace(mapping, encoding="")
    names = [one.name for one in workbook.sheets]
    sheet = mapping.sheet if sheet is None else sheet
    if sheet != mapping.sheet or sheet not in names or not mapping.matches:
        proposal = propose(workbook, sheet if sheet in names else "")
        mapping = replace(proposal, date_order=mapping.date_order, encoding=mapping.encoding)
    return workbook, mapping


def _headers_sha256(workbook: Workbook) -> str:
    headers = {header.casefold() for sheet in workbook.sheets for header in sheet.headers}
    return sha256(repr(sorted(headers)).encode()).hexdigest()


def name_for(batch: Import) -> str:
    return batch.saved_mapping.name if batch.saved_mapping else batch.file_name


@transaction.atomic
def remember(batch: Import, workbook: Workbook, mapping: Mapping, name: str = "") -> None:
    """Under a new name it is a further mapping for these columns."""
    batch.saved_mapping, _is_new = batch.administration.mappings.update_or_create(
        headers_sha256=_headers_sha256(workbook),
        name=name or name_for(batch),
        defaults={"mapping": mapping.to_json()},
    )
    batch.save(update_fields=["saved_mapping"])


def forget(saved: SavedMapping) -> None:
    """Its imports keep their own copies."""
    saved.delete()


def others_than(saved: SavedMapping | None) -> list[SavedMapping]:
    """The further mappings of its register."""
    if saved is None:
        return []
    alike = saved.administration.mappings.filter(headers_sha256=saved.headers_sha256)
    return list(alike.exclude(pk=saved.pk).defer("mapping"))


def fitting(member: Membership, workbook: Workbook) -> list[SavedMapping]:
    """The mappings for just these columns, or else for most of them. The newest come first."""
    saved = member.administration.mappings.all()
    if same := list(saved.filter(headers_sha256=_headers_sha256(workbook))):
        return same
    headers = {header for sheet in workbook.sheets for header in sheet.headers}

    def is_alike(candidate: SavedMapping) -> bool:
        mapped = {match.header for match in Mapping.from_json(candidate.mapping).matches}
        return len(mapped & headers) > 0.8 * len(mapped | headers)

    return list(filter(is_alike, saved[:50]))


@transaction.atomic
def keep_answers(batch: Import, answers: Answers) -> None:
    """Add them to the import's mapping, and to the saved mapping that it used."""
    lock(batch.administration)
    batch.refresh_from_db(fields=["mapping", "saved_mapping"])
    if not batch.mapping or not answers:
        return
    holders: list[Import | SavedMapping | None] = [batch, batch.saved_mapping]
    for holder in filter(None, holders):
        mapping = Mapping.from_json(holder.mapping or {})
        holder.mapping = replace(mapping, answers=mapping.answers.followed_by(answers)).to_json()
        holder.save(update_fields=["mapping"])
