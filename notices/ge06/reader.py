"""Read the layout of a notice file: tags, and `key=value` lines between them.

>>> [section.values for section in Reader(b"<HEAD>\\nt_adm = SUI\\n</HEAD>")]
[{'t_adm': 'SUI'}]
"""

import re
from collections.abc import Iterator
from itertools import zip_longest

from . import limits
from .decoding import decode
from .findings import ERROR, WARNING, Finding, Severity
from .messages import ExplainedError, Message, _, excerpt
from .notice import Section
from .rulebook import ALIASES, HEAD, KNOWN_ITEMS, NOTICES, TAIL
from .schema import SectionSpec

_TAG = re.compile(r"< *(/?) *([A-Za-z][A-Za-z0-9_]{0,39}) *>")
_KEY = re.compile(r"[A-Za-z][A-Za-z0-9_@]{0,59}")
_AZIMUTH = re.compile(r"(?<=@azm)[0-9]{1,2}$")
_BLANK = " \t\f\v"
_CHUNK = 1 << 18


def _depths(spec: SectionSpec, depth: int = 0) -> Iterator[tuple[str, int]]:
    yield spec.key, depth
    for section in spec.sections:
        yield from _depths(section, depth + 1)


_DEPTH = {name: depth for top in (HEAD, TAIL, *NOTICES.values()) for name, depth in _depths(top)}
_PLAIN_TAGS = {f"<{slash}{name}>": (name, bool(slash)) for name in _DEPTH for slash in ("", "/")}


class Reader:
    """Yields the top-level sections one by one, so a large file is never held as a tree."""

    def __init__(self, content: bytes) -> None:
        self.too_large = len(content) > limits.FILE_BYTES
        self.text, self.findings = decode(b"" if self.too_large else content)
        self.notices = 0
        #: False once the file turned out to be cut short or past a limit.
        self.complete = True
        #: The lines of the top-level section that was last yielded.
        self.source: list[str] = []
        self._open: list[Section] = []
        self._finished: list[tuple[Section, list[str]]] = []
        self._keys = {key: key for key in KNOWN_ITEMS}
        self._noted: set[str] = set()
        self._layout_errors = self._sections = 0
        self._lines: list[str] = []
        self._first = 1
        self._has_tail = False

    def __iter__(self) -> Iterator[Section]:
        number = 0
        try:
            if self.too_large:
                raise ExplainedError(limits.file_too_large())
            for lines in self._chunks():
                number = self._read(lines, number)
                finished, self._finished = self._finished, []
                for section, self.source in finished:
                    yield section
            self._check_end()
        except ExplainedError as stop:
            self.complete = False
            self.findings.append(Finding(ERROR, "limit", stop.message))

    def _check_end(self) -> None:
        if self._open:
            self.complete = False
            last = self._open[-1]
            message = _(
                "The file ends inside <%(name)s>. It may have been cut short.", name=last.name
            )
            self._report(ERROR, "cut-short", message, last.line, last.name)

    def _chunks(self) -> Iterator[list[str]]:
        start, text = 0, self.text
        while start < len(text):
            end = text.find("\n", start + _CHUNK)
            end = len(text) if end < 0 else end
            yield text[start:end].split("\n")
            start = end + 1

    def _read(self, lines: list[str], before: int) -> int:
        self._keep(lines, before)
        keys, number = self._keys, before
        section = self._open[-1] if self._open else None
        for number, line in enumerate(lines, before + 1):
            spelled, equals, value = line.partition("=")
            key = keys.get(spelled)
            if key and equals and section is not None and key not in section.values:
                section.values[key] = value.strip(_BLANK)
                section.lines[key] = number
            else:
                if tag := _PLAIN_TAGS.get(line):
                    self._tag(*tag, number)
                elif line:
                    self._unusual(line, number)
                section = self._open[-1] if self._open else None
        return number

    def _keep(self, lines: list[str], before: int) -> None:
        """Hold the lines back to the start of the open top-level section, within the limits."""
        first = (self._open[0].line if self._open else None) or before + 1
        _limit_lines(first, before)
        if max(map(len, lines)) > limits.LINE_LENGTH:
            offset = next(n for n, line in enumerate(lines, 1) if len(line) > limits.LINE_LENGTH)
            raise _past_limit(before + offset, _("characters in one line"), limits.LINE_LENGTH)
        self._lines = self._lines[first - self._first :] + lines
        self._first = first

    def _unusual(self, line: str, number: int) -> None:
        text = line.strip(_BLANK)
        if not text:
            return
        if line[0] in _BLANK:
            self._note_once(
                "indented",
                _("Lines are indented, from this one on. ITU's examples never are."),
                number,
            )
        spelled, equals, value = text.partition("=")
        spelled = spelled.rstrip(_BLANK)
        if tag := _TAG.fullmatch(text):
            name = self._cased(tag[2], tag[2].upper(), number)
            self._tag("COORD" if name == "COORDINATION" else name, bool(tag[1]), number)
        elif not (equals and _KEY.fullmatch(spelled)):
            self._unreadable(text, number)
        elif not self._open:
            self._layout_error(
                "outside", _("%(key)s stands outside every section.", key=spelled), number
            )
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
        if not key.startswith("t_"):
            message = _("%(key)s is not one of ITU's keys, which begin with t_.", key=key)
            self._report(
                WARNING,
                "foreign-key",
                message,
                number,
                key,
                _("G11 to G14 notices are written without it."),
            )
        elif key in section.values:
            occurrence = section.values[key].count("\n") + 1
            if occurrence >= limits.VALUES_PER_KEY:
                raise _past_limit(number, _("values of one key"), limits.VALUES_PER_KEY)
            section.values[key] += "\n" + value
            section.lines[f"{key}#{occurrence}"] = number
        else:
            section.values[key], section.lines[key] = value, number

    def _cased(self, spelled: str, proper: str, number: int) -> str:
        if spelled != proper:
            message = _(
                "Tags are in capitals and keys are not, unlike %(name)s and maybe more.",
                name=spelled,
            )
            self._note_once("letter-case", message, number)
        return proper

    def _tag(self, name: str, closing: bool, number: int) -> None:
        stack = self._open
        if closing:
            if not (stack and stack[-1].name == name):
                if all(section.name != name for section in stack):
                    self._layout_error(
                        "unopened", _("</%(name)s> closes nothing.", name=name), number, name
                    )
                    return
                while stack[-1].name != name:
                    self._close_unclosed(number)
            self._close(number)
            return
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
            start = (section.line or 1) - self._first
            self._finished.append((section, self._lines[start : number - self._first + 1]))
        elif section.name == "POINT":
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
                _(
                    "Reading stopped after %(limit)s faulty lines. Is this a notice file?",
                    limit=limits.LAYOUT_ERRORS,
                )
            )
        self._report(ERROR, code, message, line, key)


def _past_limit(line: int, what: Message, limit: int) -> ExplainedError:
    return ExplainedError(
        _(
            "Reading stopped at line %(line)s: the limit for %(what)s is %(limit)s.",
            line=line,
            what=what,
            limit=f"{limit:,}",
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
                corner.lines[key] = point.lines.get(f"{key}#{occurrence}", point.lines[key])
    return occurrence
