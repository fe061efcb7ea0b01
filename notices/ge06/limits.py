"""Bounds on input, so that no file can exhaust time or memory. The manual lists them."""

from .messages import Message, _, grouped, ngettext

FILE_BYTES = 100_000_000
NOTICES = 50_000
#: In all sheets together. A register may take eight for a station with three sectors.
ROWS = 100_000
LINE_LENGTH = 10_000
NESTING = 8
#: Sub-sections of one kind inside one section, and all sections of one notice.
REPEATS = 100
SECTIONS_PER_NOTICE = 2_000
#: A spreadsheet's notices are all in memory at once, and one cell can ask for many sections.
SECTIONS_PER_SPREADSHEET = 600_000
LINES_PER_NOTICE = 20_000
KEYS_PER_SECTION = 200
VALUES_PER_KEY = 500
#: Past this many unreadable lines the file is taken to be something else.
LAYOUT_ERRORS = 100
FINDINGS = 250_000


def file_too_large() -> Message:
    return _(
        "The file is larger than the limit of %(limit)s MB, packed or unpacked. Split it.",
        limit=FILE_BYTES // 1_000_000,
    )


def too_many_sections() -> Message:
    return ngettext(
        "A notice cannot hold more than the limit of %(limit)s section.",
        "A notice cannot hold more than the limit of %(limit)s sections.",
        SECTIONS_PER_NOTICE,
        limit=grouped(SECTIONS_PER_NOTICE),
    )


def too_many_findings() -> Message:
    return ngettext(
        "Checking stopped at the limit of %(limit)s finding.",
        "Checking stopped at the limit of %(limit)s findings.",
        FINDINGS,
        limit=grouped(FINDINGS),
    )


def too_many_notices() -> Message:
    return ngettext(
        "The file holds more than the limit of %(limit)s notice. Split it.",
        "The file holds more than the limit of %(limit)s notices. Split it.",
        NOTICES,
        limit=grouped(NOTICES),
    )


def too_many_rows() -> Message:
    return ngettext(
        "The file holds more than the limit of %(limit)s row. Split it.",
        "The file holds more than the limit of %(limit)s rows. Split it.",
        ROWS,
        limit=grouped(ROWS),
    )
