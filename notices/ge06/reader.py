"""Read the layout of a notice file: tags, and `key=value` lines between them.

>>> [section.values for section in Reader(b"<HEAD>\\nt_adm = SUI\\n</HEAD>")]
[{'t_adm': 'SUI'}]
"""

import re
from collections.abc import Iterator
from itertools import islice, zip_longest

from . import limits
from .encodings import decode
from .findings import ERROR, WARNING, Finding, Severity
from .messages import ExplainedError, Message, _, excerpt, grouped, ngettext
from .notice import Section
from .rulebook import ALIASES, HEAD, KNOWN_ITEMS, NOTICES, TAIL
from .schema import SectionSpec

_TAG = re.compile(r"< *(/?) *([A-Za-z][A-Za-z0-9_]{0,39}) *>")
_KEY = re.compile(r"[A-Za-z][A-Za-z0-9_@]{0,59}")
_AZIMUTH = re.compile(r"(?<=@azm)[0-9]{1,2}$")
_BLANK = " \t\f\v"
#: Small enough for its sections to stay in the processor's cache until they are checked.
_CHUNK = 1 << 11
#: Runs of lines stay short, so that adding to one never takes long.
_RUN_LINES = 100


def _depths(spec: SectionSpec, depth: int = 0) -> Iterator[tuple[str, int]]:
    yield spec.key, depth
    for section in spec.sections:
        yield from _depths(section, depth + 1)


_DEPTH = {name: depth for top in (HEAD, TAIL, *NOTICES.values()) for name, depth in _depths(top)}
_PLAIN_TAGS = {f"<{slash}{name}>": (name, bool(slash)) for name in _DEPTH for slash in ("", "/")}
_TAG_ENDS = {spelled[1:]: tag for spelled, tag in _PLAIN_TAGS.items()}
_KNOWN_KEYS = {key: key for key in KNOWN_ITEMS}


class Reader:
    """Yields the top-level sections one by one, so a large file is never held as a tree."""

    def __init__(self, content: bytes, administration: str = "") -> None:
        self.too_large = len(content) > limits.FILE_BYTES
        self.text, self.findings = decode(b"" if self.too_large else content, administration)
        self.notices = 0
        #: False once the file turned out to be cut short or past a limit.
        self.complete = True
        self._open: list[Section] = []
        #: Top-level sections, each with the number of its last line.
        self._finished: list[tuple[Section, int]] = []
        self._keys = dict(_KNOWN_KEYS)
        self._noted: set[str] = set()
        self._layout_errors = self._sections = 0
        self._has_tail = False
        self._yielded = range(0)
        self._source = enumerate((ln for chunk in self._chunks() for ln in chunk.split("\n")), 1)

    def __iter__(self) -> Iterator[Section]:
        number = 0
        try:
            if self.too_large:
                raise ExplainedError(limits.file_too_large())
            for chunk in self._chunks():
                number = self._read(chunk, number)
                finished, self._finished = self._finished, []
                for section, last in finished:
                    self._yielded = range(section.line or 1, last + 1)
                    yield section
            self._check_end()
        except ExplainedError as stop:
            self.complete = False
            self.findings.append(Finding(ERROR, "limit", stop.message))

    def source(self) -> list[str]:
        """The lines of the section that was last yielded. Ask once for each."""
        wanted = (line for number, line in self._source if number >= self._yielded.start)
        return list(islice(wanted, len(self._yielded)))

    def _check_end(self) -> None:
        if self._open:
            self.complete = False
            last = self._open[-1]
            message = _(
                "The file ends inside <%(name)s>. It may have been cut short.", name=last.name
            )
            self._report(ERROR, "cut-short", message, last.line, last.name)

    def _chunks(self) -> Iterator[str]:
        start, text = 0, self.text
        while start < len(text):
            end = text.find("\n<", start + _CHUNK, start + 2 * _CHUNK)
            end = text.find("\n", start + _CHUNK) if end < 0 else end
            end = len(text) if end < 0 else end
            yield text[start:end]
            start = end + 1

    def _read(self, chunk: str, number: int) -> int:
        """Takes the number of the line before the chunk, and returns that of its last."""
        stack = self._open
        _limit_lines((stack[0].line if stack else None) or number + 1, number)
        has_odd_blanks = "\t" in chunk or "\f" in chunk or "\v" in chunk
        head, *pieces = f"\n{chunk}".split("\n<")
        number = self._read_lines(head[1:], number) if head else number
        # A piece is a tag and the lines up to the next. Nearly all can be taken whole.
        for piece in pieces:
            spelled, line_end, body = piece.partition("\n")
            if (tag := _TAG_ENDS.get(spelled)) is None:
                number = self._read_lines(f"<{piece}", number)
                continue
            number += 1
            name, closing = tag
            if not closing:
                self._begin(name, number)
            elif len(stack) > 1 and stack[-1].name == name != "POINT":
                stack.pop()
            else:
                self._end(name, number)
            if line_end:
                taken = not (closing or has_odd_blanks) and _take_whole(stack[-1], body, number)
                number = taken or self._read_lines(body, number)
        return number

    def _read_lines(self, text: str, before: int) -> int:
        number = before
        for number, line in enumerate(text.split("\n"), before + 1):
            if len(line) > limits.LINE_LENGTH:
                raise _past_limit(number, _("characters in one line"), limits.LINE_LENGTH)
            spelled, equals, value = line.partition("=")
            if (key := self._keys.get(spelled)) and equals and self._open:
                self._store(key, value.strip(_BLANK), number)
            elif line:
                self._unusual(line, number)
        return number

    def _unusual(self, line: str, number: int) -> None:
        text = line.strip(_BLANK)
        if not text:
            return
        if line[0] in _BLANK:
            message = _("Lines are indented, from this one on. ITU's examples never are.")
            self._note_once("indented", message, number)
        spelled, equals, value = text.partition("=")
        spelled = spelled.rstrip(_BLANK)
        if tag := _TAG.fullmatch(text):
            name = self._cased(tag[2], tag[2].upper(), number)
            follow_tag = self._end if tag[1] else self._begin
            follow_tag("COORD" if name == "COORDINATION" else name, number)
        elif not (equals and _KEY.fullmatch(spelled)):
            self._unreadable(text, number)
        elif not self._open:
            message = _("%(key)s stands outside every section.", key=spelled)
            self._layout_error("outside", message, number)
        else:
            key = self._cased(spelled, spelled.lower(), number)
            key = _AZIMUTH.sub(lambda azimuth: azimuth[0].zfill(3), ALIASES.get(key, key))
            if key in KNOWN_ITEMS and len(self._keys) < 2000:
                self._keys[line.partition("=")[0]] = key
            self._store(key, value.strip(_BLANK), number)

    def _unreadable(self, text: str, number: int) -> None:
        # Half a last line is part of the cut, which the open section or missing TAIL reports.
        begins_tag = not self._has_tail and any(tag.startswith(text) for tag in _PLAIN_TAGS)
        if not ((self._open or begins_tag) and number > self.text.count("\n")):
            message = _("“%(text)s” is neither a tag nor key=value.", text=excerpt(text))
            self._layout_error("unreadable", message, number)

    def _store(self, key: str, value: str, number: int) -> None:
        section = self._open[-1]
        if key not in section.values and len(section.values) >= limits.KEYS_PER_SECTION:
            raise _past_limit(number, _("keys in one section"), limits.KEYS_PER_SECTION)
        if not key.startswith("t_"):
            message = _("%(key)s is not one of ITU's keys, which begin with t_.", key=key)
            repair = _("G11 to G14 notices are written without it.")
            self._report(WARNING, "foreign-key", message, number, key, repair)
            return
        if key in section.values:
            if section.values[key].count("\n") + 1 >= limits.VALUES_PER_KEY:
                raise _past_limit(number, _("values of one key"), limits.VALUES_PER_KEY)
            section.values[key] += "\n" + value
        else:
            section.values[key] = value
        if section.runs and number - section.runs[-1][0] < _RUN_LINES:
            first, text = section.runs[-1]
            gap = "\n" * (number - first - text.count("\n"))
            section.runs = (*section.runs[:-1], (first, f"{text}{gap}{key}="))
        else:
            section.runs += ((number, f"{key}="),)

    def _cased(self, spelled: str, proper: str, number: int) -> str:
        if spelled != proper:
            message = _(
                "Tags are in capitals and keys are not, unlike %(name)s and maybe more.",
                name=spelled,
            )
            self._note_once("letter-case", message, number)
        return proper

    def _end(self, name: str, number: int) -> None:
        stack = self._open
        if not (stack and stack[-1].name == name):
            if all(section.name != name for section in stack):
                message = _("</%(name)s> closes nothing.", name=name)
                self._layout_error("unopened", message, number, name)
                return
            while stack[-1].name != name:
                self._close_unclosed(number)
        self._close(number)

    def _begin(self, name: str, number: int) -> None:
        stack = self._open
        depth = _DEPTH.get(name, limits.NESTING)
        while stack and (depth == 0 or _DEPTH.get(stack[-1].name, -1) >= depth):
            self._close_unclosed(number)
        if stack:
            self._count_sections(1, number)
            if len(stack) >= limits.NESTING:
                raise _past_limit(number, _("levels of sections"), limits.NESTING)
            section = stack[-1].add(name)
        else:
            section, self._sections = Section(name), 0
            self.notices += name == "NOTICE"
            self._has_tail |= name == "TAIL"
            if self.notices > limits.NOTICES:
                raise ExplainedError(limits.too_many_notices())
        section.line = number
        stack.append(section)

    def _count_sections(self, added: int, number: int) -> None:
        self._sections += added
        if self._sections > limits.SECTIONS_PER_NOTICE:
            raise _past_limit(number, _("sections in one notice"), limits.SECTIONS_PER_NOTICE)

    def _close_unclosed(self, number: int) -> None:
        section = self._open[-1]
        message = _(
            "<%(name)s> is not closed before line %(line)s.", name=section.name, line=number
        )
        self._layout_error("unclosed", message, section.line, section.name)
        self._close(number - 1)

    def _close(self, number: int) -> None:
        section = self._open.pop()
        if not self._open:
            _limit_lines(section.line or 1, number)
            self._finished.append((section, number))
        elif section.name == "POINT" and "\n" in "".join(section.values.values()):
            self._count_sections(_one_pair_each(section, self._open[-1]), number)

    def _report(
        self,
        severity: Severity,
        code: str,
        message: Message,
        line: int | None,
        key: str | None = None,
        repair: Message | None = None,
    ) -> None:
        if len(self.findings) >= limits.FINDINGS:
            raise _past_limit(line or 1, _("findings"), limits.FINDINGS)
        notice = self.notices if self._open and self._open[0].name == "NOTICE" else None
        self.findings.append(Finding(severity, code, message, key, line, notice, repair=repair))

    def _note_once(self, code: str, message: Message, line: int) -> None:
        if code not in self._noted:
            self._noted.add(code)
            self._report(WARNING, code, message, line)

    def _layout_error(
        self, code: str, message: Message, line: int | None, key: str | None = None
    ) -> None:
        self._layout_errors += 1
        if self._layout_errors > limits.LAYOUT_ERRORS:
            raise ExplainedError(
                ngettext(
                    "Reading stopped after %(limit)s faulty line. Is this a notice file?",
                    "Reading stopped after %(limit)s faulty lines. Is this a notice file?",
                    limits.LAYOUT_ERRORS,
                    limit=limits.LAYOUT_ERRORS,
                )
            )
        self._report(ERROR, code, message, line, key)


def _take_whole(section: Section, body: str, before: int) -> int:
    """Fill a new section, if each line is a known key, `=` and a value with no blank around it.

    Returns the number of the last line; 0 if the lines need a look one by one.
    """
    lines, known = body.split("\n"), _KNOWN_KEYS
    values: dict[str, str] = {}
    if len(body) > limits.LINE_LENGTH or len(lines) > limits.VALUES_PER_KEY:
        return 0
    if " " in body and ("= " in body or " \n" in body or body.endswith(" ")):
        return 0
    try:
        for line in lines:
            spelled, value = line.split("=", 1)
            key = known[spelled]
            values[key] = f"{values[key]}\n{value}" if key in values else value
    except (KeyError, ValueError):
        return 0
    section.values, section.runs = values, ((before + 1, body),)
    return before + len(lines)


def _past_limit(line: int, what: Message, limit: int) -> ExplainedError:
    return ExplainedError(
        _(
            "Reading stopped at line %(line)s: the limit for %(what)s is %(limit)s.",
            line=line,
            what=what,
            limit=grouped(limit),
        )
    )


def _limit_lines(first: int, last: int) -> None:
    if last - first >= limits.LINES_PER_NOTICE:
        raise _past_limit(first, _("lines in one notice"), limits.LINES_PER_NOTICE)


def _one_pair_each(point: Section, station: Section) -> int:
    """Give each further pair of coordinates in a POINT a POINT of its own. Returns how many."""
    occurrence = 0
    columns = {
        key: point.values[key].split("\n") for key in ("t_long", "t_lat") if key in point.values
    }
    for occurrence, pair in enumerate(zip_longest(*columns.values())):
        corner = station.add("POINT") if occurrence else point
        corner.line = point.line
        for key, text in zip(columns, pair, strict=True):
            if text is not None:
                corner.values[key] = text
                if occurrence and (line := point.line_of(key, occurrence)):
                    corner.runs += ((line, f"{key}="),)
    return occurrence
