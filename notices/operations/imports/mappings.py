"""Remember how a register's columns were mapped, for the next time that it comes."""

from hashlib import sha256

from notices.models import Import, Membership, SavedMapping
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
