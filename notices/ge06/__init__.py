"""ITU's G11 to G14 notice files, without Django.

The names below are the project's public Python API; see docs/command-line.md.
"""

from .allocation import Category
from .checked import CheckedNotice
from .checker import check_notice
from .files import Report, convert, read_file, validate
from .findings import Finding, Severity
from .notice import Section
from .writer import Spelling, write_file

__all__ = [
    "Category",
    "CheckedNotice",
    "Finding",
    "Report",
    "Section",
    "Severity",
    "Spelling",
    "check_notice",
    "convert",
    "read_file",
    "validate",
    "write_file",
]
