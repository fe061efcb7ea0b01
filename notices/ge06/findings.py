"""What a check has to say about a file, a notice or an item."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from .messages import Message, joined


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


ERROR, WARNING = Severity.ERROR, Severity.WARNING


@dataclass(frozen=True, slots=True)
class Finding:
    severity: Severity
    code: str
    message: Message
    key: str | None = None
    line: int | None = None
    notice: int | None = None
    #: Where the item stands inside its notice; see `notice.Section`.
    path: str = ""
    #: What conversion and import do about it, where they can mend it.
    repair: Message | None = None

    @property
    def is_error(self) -> bool:
        return self.severity is ERROR

    def repaired(self) -> "Finding":
        """This finding as it reads once its repair, if it has one, is made."""
        if self.repair is None:
            return self
        return replace(self, severity=WARNING, message=joined([self.message, self.repair]))


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding.severity is ERROR for finding in findings)
